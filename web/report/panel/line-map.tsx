import { clamp } from '../../../shared/numerics/statistics.js';
import { useCallback, useState } from 'preact/hooks';
import { CALL_MARK_KEYS, callMark, flagNames } from '../campaign/call-marks.js';
import { excessLabel, referenceName } from '../campaign/reference.js';
import { callName } from '../controls/call-badge.js';
import { Choice } from '../controls/choice.js';
import { Figure } from '../controls/figure.js';
import { inkOn, MUTED, NO_VALUE } from '../drawing/colours.js';
import { withKeys, withRamp } from '../drawing/legend.js';
import { scoreRamp } from '../drawing/score-ramp.js';
import { fitEnds, fitText, svgElement, svgText, widest } from '../drawing/svg.js';
import type { Look } from '../figures/look.js';
import { compareLevels } from '../lists.js';
import { formatScore } from '../numbers.js';
import type { Report } from '../report.js';
import { pairId, inDoubt, memberLink, type Pair, pairInDoubt, pairName } from './pairs.js';
import { pairLink } from '../route.js';
import { GroupChoice, type Grouping, groupOfLine } from './line-groups.js';
import { leadingTo, picture, tile } from './picture.js';

/** Some of the map's rows, under a heading. */
export interface Band {
  title: string;
  pairs: readonly Pair[];
}

const ROW = 19;
/** Below the first width a tile has no room for its call, and below the second none for its number. */
const TILE = { mark: 9, number: 38, most: 70 };
/** The height of a line's name when it is turned on its side, as it is where tiles are narrow. */
const NAME_ROOM = 11;
const SMALL = 11;

function draw(report: Report, bands: readonly Band[], grouping: Grouping, width: number, look: Look) {
  const pairs = bands.flatMap((band) => band.pairs);
  if (pairs.length === 0) return 'No pair is listed.';
  const groupOf = grouping === null ? () => '' : groupOfLine(report, grouping);
  const lines = [...new Set(pairs.flatMap(({ members }) => members.map(({ label }) => label)))].sort(
    (a, b) => compareLevels(groupOf(a), groupOf(b)) || compareLevels(a, b),
  );
  const columnOf = new Map(lines.map((line, column) => [line, column]));
  const ramp = scoreRamp(
    `${excessLabel(report).name}, points (blue is synergy)`,
    pairs.flatMap(({ members }) => members.map(({ excess }) => excess)),
    look.scoreRange,
  );

  const nameOf = (pair: Pair) => fitEnds(pairName(pair) + (pairInDoubt(pair) ? ' (in doubt)' : ''), 0.36 * width);
  const left = 12 + widest([...pairs.map(nameOf), ...bands.map(({ title }) => `${title}__`)]);
  const step = clamp((width - left - 4) / lines.length, 0.5, TILE.most);
  const names = lines.map((line) => fitText(grouping === null ? line : `${groupOf(line)}: ${line}`, 130));
  const level = widest(names, SMALL) + 6 <= step;
  const named = step >= NAME_ROOM;
  const top = level || !named ? 20 : 10 + widest(names, SMALL);
  const parts: SVGElement[] = named
    ? names.map((name, column) => {
        const x = left + (column + 0.5) * step;
        const place: Record<string, string> = level
          ? { 'text-anchor': 'middle' }
          : { transform: `rotate(-90 ${x} ${top - 6})` };
        return svgText(name, x, top - (level ? 10 : 6), { ...place, fill: MUTED, 'font-size': SMALL });
      })
    : [svgText(`${lines.length} lines`, left, top - 10, { fill: MUTED })];

  let y = top;
  for (const { title, pairs } of bands) {
    if (title) {
      parts.push(svgText(title, left - 8, y + ROW / 2, { 'text-anchor': 'end', 'font-weight': 700 }));
      y += ROW;
    }
    for (const pair of pairs) {
      const middle = y + ROW / 2;
      parts.push(
        leadingTo(() => pairLink(pairId(pair)), svgText(nameOf(pair), left - 8, middle, { 'text-anchor': 'end' })),
        svgElement('rect', { x: left, y, width: step * lines.length, height: ROW, fill: NO_VALUE }),
      );
      for (const member of pair.members) {
        const { label, excess, call, doubts } = member;
        if (excess === null) continue;
        const [x, fill] = [left + Number(columnOf.get(label)) * step, ramp.colourOf(excess)];
        const told = [
          `${pairName(pair)} in ${label}`,
          `${callName(call, inDoubt(member))}: ${formatScore(excess)}`,
          flagNames(doubts),
        ];
        const text = `${step >= TILE.number ? formatScore(excess, 0) : ''} ${callMark(call, inDoubt(member))}`.trim();
        parts.push(
          leadingTo(() => memberLink(report, pair, member), tile(x, y, step, ROW, fill, told.join('\n').trim())),
        );
        if (text && step >= TILE.mark) {
          const style = { 'text-anchor': 'middle', fill: inkOn(fill), 'font-size': SMALL, 'pointer-events': 'none' };
          parts.push(svgText(text, x + step / 2, middle, style));
        }
      }
      y += ROW;
    }
  }
  const svg = picture(Math.max(Math.min(width, 360), left + step * lines.length + 4), y + 6, parts);
  return withKeys(withRamp(svg, ramp), step >= TILE.mark ? CALL_MARK_KEYS : []);
}

interface Props {
  report: Report;
  /** Null where the map is to follow the ranked list. */
  leading: readonly Band[] | null;
  listed: readonly Pair[];
}

const SOURCES = [
  { value: false, label: 'The leading ones' },
  { value: true, label: 'Those listed below' },
];

/** Pairs by lines: a row that is blue throughout works everywhere, and one with a few dark tiles in a few. */
export function LineMap({ report, leading, listed }: Props) {
  const [grouping, setGrouping] = useState<Grouping>(null);
  const [followsList, setFollowsList] = useState(false);
  const source = (!followsList && leading) || null;
  const followed = source ? null : listed;
  const drawMap = useCallback(
    (width: number, look: Look) =>
      draw(report, source ?? [{ title: '', pairs: followed ?? [] }], grouping, width, look),
    [report, source, followed, grouping],
  );
  return (
    <Figure
      name="line-map"
      wide
      title="Each pair in each line"
      follows={['scoreRange']}
      controls={
        <>
          {leading && <Choice label="Pairs" options={SOURCES} value={followsList} onChange={setFollowsList} />}
          <GroupChoice report={report} value={grouping} onChange={setGrouping} />
        </>
      }
      caption={`Mean excess over ${referenceName(report)}, with each line’s own call. Grey was not tested.`}
      hint={`${source ? '' : 'The map follows the ranked list. '}Click a name for its pair, or a tile for that line.`}
      draw={drawMap}
    />
  );
}
