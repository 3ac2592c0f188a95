import * as Plot from '@observablehq/plot';
import { useCallback } from 'preact/hooks';
import { strength } from '../../../shared/report/ranking.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { isDoubted } from '../controls/call-badge.js';
import { Figure } from '../controls/figure.js';
import { levelAxis, linearAxis } from '../drawing/axes.js';
import { drawChart } from '../drawing/chart.js';
import { CALL_COLOURS, INK, MUTED } from '../drawing/colours.js';
import { withKeys } from '../drawing/legend.js';
import { fitEnds, fitText, textWidth } from '../drawing/svg.js';
import type { Report } from '../report.js';
import { blockContext, blockTitle } from '../wording.js';
import { callDots, callKeys, openingBlocks } from './call-dots.js';
import { sortRows } from './query.js';
import { excessLabel, referenceName } from './reference.js';

const SHOWN = 15;
/** In less room, each name goes above its bar. */
const SIDE_BY_SIDE = 460;

/** Leaves out a drug or cell line that every block shares, so that the room goes to what differs. */
function shortNames(all: ResultRow[], rows: ResultRow[], width: number): string[] {
  const varying = (['drug1', 'drug2', 'cellLine'] as const).filter((key) =>
    all.some((row) => row[key] !== all[0][key]),
  );
  const drugs = (row: ResultRow) =>
    varying.includes('drug1') === varying.includes('drug2') ? blockTitle(row) : (row[varying[0]] ?? row.id);
  const names = rows.map((row) => [drugs(row), varying.includes('cellLine') ? (row.cellLine ?? '') : '']);
  return names.map(([name, cellLine], i) => {
    const repeated = names.some((other, j) => j !== i && other[0] === name && other[1] === cellLine);
    const context = repeated ? blockContext(rows[i]) : cellLine;
    const suffix = context && `, ${fitText(context, width / 2)}`;
    return fitEnds(name, width - textWidth(suffix) - 2) + suffix;
  });
}

function draw(report: Report, width: number) {
  const all = report.rows;
  const rows = sortRows(
    all.filter((row) => strength(row) !== null),
    null,
  )
    .slice(0, SHOWN)
    .reverse();
  if (rows.length === 0) return 'No block has an excess.';
  const points = rows.map((row, y) => ({
    row,
    x: row.peakExcess ?? meanExcess(row) ?? 0,
    mean: meanExcess(row) ?? 0,
    y,
  }));
  const stacked = width < SIDE_BY_SIDE;
  const nameWidth = stacked ? width - 40 : 0.52 * width;
  const names = shortNames(all, rows, nameWidth);
  const svg = drawChart({
    width,
    height: Math.min(stacked ? Infinity : 300, 34 * rows.length),
    nameWidth,
    x: linearAxis(excessLabel(report), [0, ...points.flatMap(({ x, mean }) => [x, mean])]),
    y: levelAxis({ name: '' }, stacked ? names.map(() => '') : names),
    marks: () => [
      Plot.ruleX([0], { stroke: MUTED }),
      stacked ? Plot.text(names, { y: (_, y) => y, frameAnchor: 'left', dy: -13, fill: INK, stroke: '#fff' }) : null,
      Plot.ruleY(points, {
        y: 'y',
        x1: 0,
        x2: 'mean',
        stroke: ({ row }: { row: ResultRow }) => CALL_COLOURS[row.call],
        strokeWidth: 6,
        strokeOpacity: ({ row }: { row: ResultRow }) => (isDoubted(row) ? 0.18 : 0.55),
      }),
      Plot.ruleY(points, { y: 'y', x1: 'mean', x2: 'x', stroke: MUTED, strokeOpacity: 0.5 }),
      ...callDots(points, 4.5, Plot.pointerY),
    ],
  });
  return openingBlocks(withKeys(svg, callKeys(rows.some(isDoubted))));
}

export function Ranking({ report }: { report: Report }) {
  return (
    <Figure
      name="ranking"
      title="Top of the ranking"
      caption={
        `The excess is the effect beyond ${referenceName(report)}, in points of inhibition. The bar is its mean` +
        (report.rows.some(({ peakExcess }) => peakExcess !== null) ? ', and the dot its peak.' : '.')
      }
      draw={useCallback((width) => draw(report, width), [report])}
    />
  );
}
