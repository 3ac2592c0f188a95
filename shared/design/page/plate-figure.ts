import { columnLetter } from '../../input/messages.js';
import type { PlannedPlate, PlannedWell, Protocol } from '../design-schema.js';
import { formatOf } from '../layout.js';
import { pairTitle } from '../wording.js';
import { scrolling, type Tag, tag } from './markup.js';

const WELL = { width: 60, height: 42, gap: 3, font: 13 };
const MARGIN = 26;
/** The fewest pixels in which a well can be read. */
const LEAST_WIDTH = 36;

const CONTROLS = {
  vehicle: { fill: '#ffffff', label: 'vehicle' },
  blank: { fill: '#d5dbe2', label: 'blank' },
  killed: { fill: '#d5dbe2', label: 'killed' },
  ignore: { fill: '#f4f6f8', label: '' },
};

/** What each drug's highest dose takes from white: blue and orange, pale enough together for dark text. */
const TINTS = [
  [85, 42, 0],
  [0, 32, 85],
];

function fillOf({ pair, conc1, conc2 }: PlannedWell, { pairs }: Protocol): string {
  const [first, second] = [conc1, conc2].map((dose, i) => {
    const { dilutions } = pairs[pair as number].drugs[i];
    return dilutions.filter((step) => step.dose <= dose).length / dilutions.length;
  });
  return `rgb(${TINTS[0].map((own, channel) => Math.round(255 - first * own - second * TINTS[1][channel])).join()})`;
}

function wellMarks(well: PlannedWell, x: number, y: number, protocol: Protocol, numbered: boolean): Tag[] {
  const [width, height] = [WELL.width - WELL.gap, WELL.height - WELL.gap];
  const fill = well.role ? CONTROLS[well.role].fill : fillOf(well, protocol);
  const line = (text: string, down: number) => {
    const size = Math.min(WELL.font, Math.floor((1.65 * width) / text.length));
    return tag('text', { x: x + width / 2, y: y + down, ...(size < WELL.font && { 'font-size': size }) }, text);
  };
  const [first, second] = [well.conc1, well.conc2].map((dose) => (dose > 0 ? String(dose) : '–'));
  return [
    tag('rect', { x, y, width, height, rx: 5, fill, stroke: well.role === 'ignore' ? '#dde2e8' : '#8793a0' }),
    ...(well.role ? [line(CONTROLS[well.role].label, 24)] : [line(first, 17), line(second, 32)]),
    ...(numbered && well.pair !== null
      ? [
          tag(
            'text',
            { x: x + 3, y: y + 10, 'font-size': 9, 'font-weight': 700, 'text-anchor': 'start' },
            String(well.pair + 1),
          ),
        ]
      : []),
  ];
}

/** A plate with each well's doses. @param title Names the plates that are laid out like it. */
export function plateFigure({ wells }: PlannedPlate, title: string, protocol: Protocol): Tag[] {
  const { rows, columns } = formatOf(protocol.plan);
  const present = [...new Set(wells.flatMap(({ pair }) => pair ?? []))].sort((a, b) => a - b);
  const [xOf, yOf] = [(column: number) => MARGIN + column * WELL.width, (row: number) => MARGIN + row * WELL.height];
  const label = (text: string, x: number, y: number) => tag('text', { x, y, 'font-weight': 700 }, text);
  const picture = tag(
    'svg',
    {
      role: 'img',
      'aria-label': `${title}. The same doses are in map.csv.`,
      class: 'plate',
      viewBox: `0 0 ${xOf(columns)} ${yOf(rows)}`,
      style: `min-width:${LEAST_WIDTH * columns}px;max-width:${1.15 * xOf(columns)}px`,
      'font-size': WELL.font,
      'text-anchor': 'middle',
    },
    ...Array.from({ length: columns }, (_, column) => label(String(column + 1), xOf(column + 0.5), MARGIN - 8)),
    ...Array.from({ length: rows }, (_, row) => label(columnLetter(row), MARGIN / 2, yOf(row) + 24)),
    ...wells.flatMap((well, i) =>
      wellMarks(well, xOf(i % columns), yOf(Math.floor(i / columns)), protocol, present.length > 1),
    ),
  );
  const keys = present.map((index) => {
    const pair = protocol.pairs[index];
    const [above, below] = pair.drugs.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
    return `${present.length > 1 ? `Wells marked ${index + 1}, ${pairTitle({ drugs: pair.drugs })}: ` : ''}${above} above, ${below} below.`;
  });
  return [scrolling(title, picture), ...keys.map((key) => tag('p', { class: 'key' }, key))];
}
