import { useCallback, useMemo } from 'preact/hooks';
import type { SelectivityRow } from '../../../shared/campaign/schema.js';
import { SELECTIVE } from '../../../shared/campaign/selectivity.js';
import { groupBy } from '../../../shared/group-by.js';
import { counted } from '../../../shared/text.js';
import { Estimate, scoreInterval } from '../campaign/estimates.js';
import { Figure } from '../controls/figure.js';
import { Section } from '../controls/section.js';
import { type Column, TableCard } from '../controls/table.js';
import { effectColour } from '../drawing/colours.js';
import { withRamp } from '../drawing/legend.js';
import { formatFixed, formatP, formatScore } from '../numbers.js';
import type { Report } from '../report.js';
import { drawDoseMaps } from './dose-maps.js';
import { PANEL_LINK_COLUMN } from './pair-columns.js';
import { dosesOf, isDiscovery, percent, selectiveOf, selectivityOf, selectivityText } from './findings.js';
import { drugsOf, isPanel, type Pair } from './pairs.js';

const SECTION = { id: 'selectivity', title: 'Tumour lines against normal ones' };

const columnsOf = (report: Report): Column<SelectivityRow>[] => [
  { heading: 'Doses', cell: (row) => <div class="phrase">{dosesOf(row)}</div> },
  {
    heading: 'Tumour lines',
    hint: 'inhibition',
    numeric: true,
    cell: (row) => <Estimate value={percent(row.tumour)} note={counted(row.tumourLines, 'line')} />,
  },
  {
    heading: 'Normal lines',
    hint: 'inhibition',
    numeric: true,
    cell: (row) => (
      <Estimate
        value={percent(row.normal)}
        note={`${counted(row.normalLines, 'line')}, worst ${percent(row.worstNormal)}`}
      />
    ),
  },
  {
    heading: 'Difference',
    hint: 'points',
    numeric: true,
    cell: (row) => (
      <Estimate value={formatScore(row.difference)} note={scoreInterval(row.differenceLower, row.differenceUpper)} />
    ),
  },
  {
    heading: 'q',
    hint: 'adjusted p',
    numeric: true,
    cell: (row) => <Estimate value={formatP(row.q)} note={!isDiscovery(report, row) && 'could be chance'} />,
  },
];

const RULE = `inhibit the tumour lines by ${SELECTIVE.kills}% or more, and the normal ones by ${SELECTIVE.spares}% or less`;
const NONE = `No doses ${RULE}.`;

/** Each pair that has selective doses, at its best. */
export function PanelSelectivity({ report }: { report: Report }) {
  const { selectivity } = report.summary;
  if (!selectivity) return null;
  const selective = selectiveOf(report.combined.selectivity);
  const best = [...groupBy(selective, ({ firstBlock }) => firstBlock).values()].map(([first]) => first);
  const some =
    selective.length < selectivity.found ? ' This page has only the first; selectivity.csv has them all.' : '';
  return (
    <Section {...SECTION} lead={selectivity.found === 0 ? NONE : `These pairs have doses that ${RULE}.${some}`}>
      {best.length > 0 && (
        <TableCard
          wide
          label="Each pair’s most selective doses"
          columns={[PANEL_LINK_COLUMN, ...columnsOf(report)]}
          rows={best}
        />
      )}
    </Section>
  );
}

function draw(rows: readonly SelectivityRow[], width: number) {
  const [first] = rows;
  const maps = (['tumour', 'normal'] as const).map((kind) => ({
    title: counted(first[`${kind}Lines`], `${kind} line`),
    unit1: first.unit1,
    unit2: first.unit2,
    tiles: rows.map((row) => ({
      ...row,
      fill: effectColour(row[kind] / 100),
      text: formatFixed(row[kind], 0),
      detail: `Tumour ${percent(row.tumour)}, normal ${percent(row.normal)}, q ${formatP(row.q)}`,
      outlined: row.selective,
    })),
  }));
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((position) => ({ position, label: `${100 * position}` }));
  return withRamp(drawDoseMaps(maps, drugsOf(first), width), {
    label: 'Inhibition (%)',
    colourAt: effectColour,
    ticks,
  });
}

const describeGap = (row: SelectivityRow) =>
  `The gap is ${formatScore(row.difference)} points (${scoreInterval(row.differenceLower, row.differenceUpper)}, q ${formatP(row.q)}), and the normal line that suffers most loses ${percent(row.worstNormal)}.`;

export function PairSelectivity({ report, pair }: { report: Report; pair: Pair }) {
  const all = report.combined.selectivity;
  const rows = useMemo(() => selectivityOf(all, pair), [all, pair]);
  const drawMaps = useCallback((width: number) => draw(rows, width), [rows]);
  const isWhole = all.length >= (report.summary.selectivity?.rows ?? 0);
  const partly = 'This page has only some of the doses; selectivity.csv has them all.';
  if (rows.length === 0)
    return isWhole || !isPanel(pair) ? null : <Section {...SECTION} lead={partly} children={null} />;
  const [best] = selectiveOf(rows);
  const finding = best ? `${selectivityText(report, best)} ${describeGap(best)}` : isWhole && NONE;
  return (
    <Section {...SECTION} lead={[finding, !isWhole && partly].filter(Boolean).join(' ')}>
      <Figure
        name="selectivity"
        wide
        title="Inhibition in tumour and normal lines"
        caption={`Mean inhibition at each pair of doses.${best ? ` Outlined doses ${RULE}.` : ''}`}
        draw={drawMaps}
      />
    </Section>
  );
}
