import { clamp } from '../../../shared/numerics/statistics.js';
import * as Plot from '@observablehq/plot';
import { useMemo, useState } from 'preact/hooks';
import type { PageBlock } from '../../../shared/report/page-data.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { callDots, callKeys, openingBlocks } from '../campaign/call-dots.js';
import { isDoubted } from '../controls/call-badge.js';
import { Choice } from '../controls/choice.js';
import { Figure } from '../controls/figure.js';
import { Section } from '../controls/section.js';
import { type Axis, doseAxis, linearAxis, logAxis, markedAxis, TAU_REACH } from '../drawing/axes.js';
import { drawChart } from '../drawing/chart.js';
import { INK, MUTED, RULE } from '../drawing/colours.js';
import { DASHES, withKeys } from '../drawing/legend.js';
import { formatNumber } from '../numbers.js';
import type { Report } from '../report.js';
import { blockLink } from '../route.js';
import { blockContext, blockTitle, EXCESS_LABEL, type Label, referenceOf, TAU_LABEL } from '../wording.js';
import { type Series, seriesAlong } from './series.js';

/** Something that splits one pair's wells into blocks, along which its results can be drawn. */
interface Dimension {
  id: string;
  name: string;
  caution: string;
  axis: (label: Label, values: number[]) => Axis;
  /** The key that holds it, and the block's place along it. */
  of(block: PageBlock): (Label & { key: string; at: number }) | null;
}

const DIMENSIONS: Dimension[] = [
  {
    id: 'time',
    name: 'time',
    caution: 'Each time is analysed apart. Readings of the same wells are not independent repeats.',
    axis: markedAxis,
    of: ({ time }) => time && { name: 'Time', unit: time.unit, key: time.key, at: time.value },
  },
  {
    id: 'third-drug',
    name: 'the third drug',
    caution:
      'This is not a test of three-way interaction: each dose is analysed apart, and nothing tests the differences between them.',
    axis: doseAxis,
    of: ({ thirdDrug: drug }) =>
      drug && { name: drug.name ?? 'Third drug', unit: drug.unit ?? 'dose', key: drug.key, at: drug.dose },
  },
];

/** A value, then the ends of its bar where it has one. */
const QUANTITIES = {
  excess(row: ResultRow): number[] {
    const [excess, se] = [meanExcess(row), row.excessSe];
    return excess === null ? [] : se === null ? [excess] : [excess, excess - se, excess + se];
  },
  tau({ tau, tauLower, tauUpper }: ResultRow): number[] {
    if (tau === null || tau <= 0) return [];
    const within = (limit: number) => clamp(limit, Math.min(tau, 1 / TAU_REACH), Math.max(tau, TAU_REACH));
    return tauLower === null || tauUpper === null ? [tau] : [tau, within(tauLower), within(tauUpper)];
  },
};

function draw(series: Series, quantity: keyof typeof QUANTITIES, x: Axis, width: number, open?: ResultRow) {
  const known = series
    .map((member) => ({ ...member, values: QUANTITIES[quantity](member.row) }))
    .filter(({ values }) => values.length > 0);
  if (known.length === 0) return `No block of this series has ${quantity === 'tau' ? 'a tau' : 'an excess'}.`;
  const all = known.flatMap(({ values }) => values);
  const [y, none] =
    quantity === 'tau'
      ? [logAxis({ name: TAU_LABEL }, [0.5, 2, ...all]), 1]
      : [linearAxis({ name: EXCESS_LABEL }, [-5, 5, ...all]), 0];
  const points = known.map(({ at, row, values }) => {
    const [value, y1, y2] = values.map(y.at);
    return { row, x: x.at(at), y: value, y1, y2 };
  });
  const svg = drawChart({
    width,
    height: 230,
    x,
    y,
    marks: () => [
      Plot.ruleY([y.at(none)], { stroke: MUTED, strokeDasharray: DASHES.dotted }),
      Plot.line(points, { x: 'x', y: 'y', stroke: RULE, strokeWidth: 1.5 }),
      Plot.ruleX(
        points.filter(({ y1 }) => y1 !== undefined),
        { x: 'x', y1: 'y1', y2: 'y2', stroke: MUTED },
      ),
      Plot.dot(
        points.filter(({ row }) => row === open),
        { x: 'x', y: 'y', r: 8, stroke: INK },
      ),
      ...callDots(points, 4),
    ],
  });
  return openingBlocks(
    withKeys(svg, [
      ...callKeys(series.some(({ row }) => isDoubted(row))),
      { label: 'No interaction', shape: 'dotted', colour: MUTED },
    ]),
  );
}

function seriesName({ row }: Series[number], key: string): string {
  const keys = Object.fromEntries(Object.entries(row.keys).filter(([name]) => name !== key));
  return [blockTitle(row), blockContext({ ...row, keys })].filter(Boolean).join(' · ');
}

/** Places the series as its blocks describe themselves, where the page holds them: keys may differ in their units. */
function placed(report: Report, series: Series, dimension: Dimension) {
  const places = series.map(({ row }) => {
    const block = report.block(row.id);
    return block && dimension.of(block);
  });
  const members = series.map(({ at, row }, i) => ({ at: places[i]?.at ?? at, row })).sort((a, b) => a.at - b.at);
  return { members, label: places.find(Boolean) };
}

interface Props {
  report: Report;
  /** The block whose series is shown. Without one, the reader chooses. */
  open?: ResultRow;
}

function SeriesSection({
  report,
  open,
  dimension,
  along,
}: Props & { dimension: Dimension; along: Label & { key: string } }) {
  const all = useMemo(() => seriesAlong(report.rows, along.key), [report, along.key]);
  const [chosen, setChosen] = useState(0);
  const series = open ? all.find((members) => members.some(({ row }) => row === open)) : all[chosen];
  const shown = useMemo(() => series && placed(report, series, dimension), [report, series, dimension]);
  if (!shown) return null;

  const { members, label } = shown;
  const x = dimension.axis(
    label ?? along,
    members.map(({ at }) => at),
  );
  const options = open ? [] : all.map(([first], value) => ({ value, label: seriesName(first, along.key) }));
  const references = [...new Set(members.map(({ row }) => referenceOf(row).name))].join(' or ');
  const bars = members.some(({ row }) => row.excessSe !== null) ? ', with one standard error' : '';
  const links = members.map(({ at, row }) => (
    <a class="member" href={blockLink(row.id)} aria-current={row === open && 'page'}>
      {formatNumber(at)}
    </a>
  ));
  return (
    <Section
      id={dimension.id}
      title={`Along ${dimension.name}`}
      subject={options[chosen]?.label}
      lead={
        dimension.caution +
        (report.rows.length < report.totalRows ? ' Only the blocks that this page lists are shown.' : '')
      }
    >
      {options.length > 1 && (
        <div class="controls wide">
          <Choice label="Pair" options={options} value={chosen} onChange={setChosen} />
          <span>{options[chosen].label}</span>
        </div>
      )}
      <Figure
        name={`${dimension.id}-excess`}
        title={`Excess along ${dimension.name}`}
        caption={`The mean excess over ${references}${bars}.`}
        hint={<>Click a point, or open its block: {links}</>}
        draw={(width) => draw(members, 'excess', x, width, open)}
      />
      <Figure
        name={`${dimension.id}-tau`}
        title={`Tau along ${dimension.name}`}
        caption={`Bars are robust intervals, cut at 1/${TAU_REACH} and ${TAU_REACH}. A block without a tau has no point.`}
        draw={(width) => draw(members, 'tau', x, width, open)}
      />
    </Section>
  );
}

/** How a pair's excess and tau change with time, and with the dose of a third drug, where the run has these. */
export function SeriesSections({ report, open }: Props) {
  const sample = useMemo(() => (open && report.block(open.id)) ?? report.block(report.blockIds[0]), [report, open]);
  const sections = DIMENSIONS.map((dimension) => {
    const along = sample && dimension.of(sample);
    return along && <SeriesSection report={report} open={open} dimension={dimension} along={along} />;
  });
  return <>{sections}</>;
}
