import { clamp } from '../../../shared/numerics/statistics.js';
import * as Plot from '@observablehq/plot';
import { useCallback, useState } from 'preact/hooks';
import type { Member } from '../../../shared/campaign/schema.js';
import { groupBy } from '../../../shared/group-by.js';
import { callKeys, callMarks } from '../campaign/call-dots.js';
import { excessName } from '../campaign/reference.js';
import { Choice, optionsOf } from '../controls/choice.js';
import { Figure } from '../controls/figure.js';
import { levelAxis, linearAxis, logAxis, TAU_REACH } from '../drawing/axes.js';
import { drawChart } from '../drawing/chart.js';
import { CALL_COLOURS, INK, MUTED } from '../drawing/colours.js';
import { DASHES, withKeys } from '../drawing/legend.js';
import { fitEnds } from '../drawing/svg.js';
import { compareLevels } from '../lists.js';
import { formatPercent } from '../numbers.js';
import { levelOfIntervals, type Report } from '../report.js';
import { referenceOf, TAU_LABEL } from '../wording.js';
import { contrastsOf, isDiscovery } from './findings.js';
import { GroupChoice, type Grouping, groupOfLine } from './line-groups.js';
import { inDoubt, isLocal, isPanel, memberLink, memberNoun, type Pair, pairInDoubt, rankedMembers } from './pairs.js';

const QUANTITIES = { excess: 'Excess', tau: 'Tau' };
type Quantity = keyof typeof QUANTITIES;

/** Rows close up to keep within this height, but a name needs the least of them. */
const HEIGHT = { plot: 600, row: 34, namedRow: 13.5 };
/** More lines than this go unnamed, and the table has their names. */
const MOST_NAMED = 70;

/** A member, or a group's heading. */
type Entry = { label: string; member?: Member };

function entriesOf(report: Report, pair: Pair, grouping: Grouping): Entry[] {
  const members = isPanel(pair) ? rankedMembers(pair) : pair.members.filter(({ used }) => used);
  const entries = members.map((member) => ({ label: member.label, member }));
  if (grouping === null) return entries;
  const groupOf = groupOfLine(report, grouping);
  const groups = [...groupBy(entries, ({ label }) => groupOf(label))].sort(([a], [b]) => compareLevels(a, b));
  // Headings over single lines would take more room than the lines do.
  const singles = groups.flatMap(([, some]) => (some.length === 1 ? some : []));
  const shown: typeof groups =
    singles.length > 1
      ? [
          ...groups.filter(([, some]) => some.length > 1),
          ['one line each', entries.filter((entry) => singles.includes(entry))],
        ]
      : groups;
  return shown.flatMap(([group, some]) => [{ label: `${grouping}: ${group}` }, ...some]);
}

function draw(report: Report, pair: Pair, quantity: Quantity, grouping: Grouping, width: number) {
  const entries = entriesOf(report, pair, grouping);
  const within = (value: number) => (quantity === 'tau' ? clamp(value, 1 / TAU_REACH, TAU_REACH) : value);
  const valuesOf = (source: Member | Pair) => {
    const value = source[quantity];
    return value === null
      ? []
      : [value, source[`${quantity}Lower`] ?? value, source[`${quantity}Upper`] ?? value].map(within);
  };
  const values = [pair, ...pair.members].flatMap(valuesOf);
  if (values.length === 0) return `No ${memberNoun(pair)} has ${quantity === 'tau' ? 'a tau' : 'an excess'}.`;
  const [x, none] =
    quantity === 'tau'
      ? [logAxis({ name: TAU_LABEL }, [0.5, 2, ...values]), 1]
      : [linearAxis({ name: excessName(pair.reference), unit: 'points' }, [-5, 5, ...values]), 0];

  // Rows count from the bottom, where the pair's own estimate stands.
  const placed = entries.map((entry, i) => ({ ...entry, y: entries.length - i }));
  const points = placed.flatMap(({ member, y }) => {
    const [at, lower, upper] = member ? valuesOf(member).map(x.at) : [];
    return member && at !== undefined
      ? [{ member, call: member.call, doubted: inDoubt(member), x: at, lower, upper, y }]
      : [];
  });
  const named = entries.length <= MOST_NAMED;
  const rowHeight = clamp(HEIGHT.plot / (entries.length + 1), named ? HEIGHT.namedRow : 0, HEIGHT.row);
  const nameWidth = 0.4 * width;
  const names = placed.map(({ label, member }) => (named && member ? fitEnds(label, nameWidth) : '')).reverse();
  const y = levelAxis({ name: '' }, ['Mean', ...names]);
  const [middle, lower, upper] = valuesOf(pair).map(x.at);
  const half = Math.min(7, rowHeight / 2 + 1) / rowHeight;
  const diamond =
    middle === undefined
      ? []
      : [
          [lower, 0],
          [middle, half],
          [upper, 0],
          [middle, -half],
        ];
  const colour = pair.call === 'none' ? MUTED : CALL_COLOURS[pair.call];

  const svg = drawChart({
    width,
    height: rowHeight * (entries.length + 1),
    nameWidth,
    x,
    y: { ...y, domain: [-0.3 - half, y.domain[1]], ticks: (count) => y.ticks(count).filter(({ label }) => label) },
    marks: () => [
      Plot.ruleX([x.at(none)], { stroke: MUTED, strokeDasharray: DASHES.dotted }),
      Plot.text(
        placed.filter(({ member }) => !member),
        {
          y: 'y',
          text: ({ label }: Entry) => fitEnds(label, width / 2),
          frameAnchor: 'left',
          fontWeight: 700,
          fill: INK,
          stroke: '#fff',
        },
      ),
      Plot.ruleY(points, { y: 'y', x1: 'lower', x2: 'upper', stroke: MUTED, className: 'intervals' }),
      ...callMarks(points, Math.min(4, Math.max(1.5, rowHeight / 3.5))),
      Plot.line(diamond, {
        curve: 'linear-closed',
        fill: pairInDoubt(pair) ? '#fff' : colour,
        stroke: colour,
        className: 'pooled',
      }),
      Plot.tip(points, Plot.pointerY({ x: 'x', y: 'y', title: ({ member }: { member: Member }) => member.label })),
    ],
  });
  svg.addEventListener('click', () => {
    const pointed = (svg as SVGElement & { value?: { member: Member } | null }).value;
    if (pointed) location.hash = memberLink(report, pair, pointed.member);
  });
  return withKeys(svg, callKeys(points.some(({ doubted }) => doubted)));
}

export function Forest({ report, pair }: { report: Report; pair: Pair }) {
  const [quantity, setQuantity] = useState<Quantity>('excess');
  // Lines start grouped only by a column that is a discovery: any other grouping would suggest a marker.
  const [grouping, setGrouping] = useState<Grouping>(
    () => contrastsOf(report, pair).find((row) => row.measure === 'excess' && isDiscovery(report, row))?.column ?? null,
  );
  const noun = memberNoun(pair);
  const what =
    quantity === 'tau'
      ? `Tau, cut at 1/${TAU_REACH} and ${TAU_REACH},`
      : `Mean inhibition beyond ${referenceOf(pair).name}`;
  return (
    <Figure
      name="forest"
      title={`Each ${noun}, and their mean`}
      controls={
        <>
          <Choice label="Show" options={optionsOf(QUANTITIES)} value={quantity} onChange={setQuantity} />
          {isPanel(pair) && <GroupChoice report={report} value={grouping} onChange={setGrouping} />}
        </>
      }
      caption={`${what} in each ${noun}, with its ${formatPercent(levelOfIntervals(report))} interval and its own call. The long diamond spans the interval of their mean, which allows for what differs between ${noun}s.${isLocal(pair) ? ' The call rests on part of the dose range, which this mean dilutes.' : ''}`}
      hint={`Click ${isPanel(pair) ? 'a line' : 'an experiment'} to open it.`}
      draw={useCallback((width) => draw(report, pair, quantity, grouping, width), [report, pair, quantity, grouping])}
    />
  );
}
