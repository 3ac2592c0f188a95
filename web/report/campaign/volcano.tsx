import * as Plot from '@observablehq/plot';
import { useCallback } from 'preact/hooks';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { counted } from '../../../shared/text.js';
import { isDoubted } from '../controls/call-badge.js';
import { Figure } from '../controls/figure.js';
import { linearAxis } from '../drawing/axes.js';
import { drawChart } from '../drawing/chart.js';
import { MUTED } from '../drawing/colours.js';
import { DASHES, withKeys } from '../drawing/legend.js';
import type { Report } from '../report.js';
import { callDots, callKeys, openingBlocks, visiblePoints, type BlockPoint } from './call-dots.js';
import { excessLabel, referenceName } from './reference.js';

/** A few tiny q-values would otherwise press all the others onto the axis. */
const MAX_HEIGHT = 30;

const pointsOf = ({ rows }: Report): BlockPoint[] =>
  rows.flatMap((row) => {
    const x = meanExcess(row);
    return x === null || row.q === null ? [] : [{ row, x, y: Math.min(MAX_HEIGHT, -Math.log10(row.q)) }];
  });

function draw(report: Report, width: number) {
  const all = pointsOf(report);
  if (all.length === 0) return 'No block has both an excess and a q-value.';
  const { hits } = report;
  const [sizes, heights] = hits ? [[-hits.minExcess, hits.minExcess], [-Math.log10(hits.fdr)]] : [[], []];
  const x = linearAxis(excessLabel(report), [0, ...sizes, ...all.map((point) => point.x)]);
  const y = linearAxis({ name: 'Significance, −log₁₀ q' }, [0, ...heights, ...all.map((point) => point.y)], 0.03);
  const points = visiblePoints(all, x, y);

  const threshold = { stroke: MUTED, strokeDasharray: DASHES.dotted };
  const svg = drawChart({
    width,
    height: 300,
    x,
    y,
    marks: () => [
      Plot.ruleX(sizes, threshold),
      Plot.ruleY(heights, threshold),
      ...callDots(points, all.length > 2_000 ? 2 : 3.2),
    ],
  });
  return openingBlocks(
    withKeys(svg, [...callKeys(report.rows.some(isDoubted)), { label: 'Thresholds', shape: 'dotted', colour: MUTED }]),
  );
}

export function Volcano({ report }: { report: Report }) {
  const untested = report.rows.length - pointsOf(report).length;
  return (
    <Figure
      name="volcano"
      title="Excess against significance"
      hint="Click a point to open its block."
      caption={
        `Each point is a block: its mean excess over ${referenceName(report)}, and its q-value.` +
        (report.rows.some(
          (row) => row.call !== 'none' && Math.abs(meanExcess(row) ?? NaN) < (report.hits?.minExcess ?? 0),
        )
          ? ' Calls between the upright lines rest on their peak excess.'
          : '') +
        (report.rows.length < report.totalRows ? ' Shows only the blocks that this page lists.' : '') +
        (untested > 0 ? ` Leaves out ${counted(untested, 'block')} without an excess or a q-value.` : '') +
        (report.rows.some(({ q }) => q !== null && q < 10 ** -MAX_HEIGHT) ? ` Heights stop at ${MAX_HEIGHT}.` : '')
      }
      draw={useCallback((width) => draw(report, width), [report])}
    />
  );
}
