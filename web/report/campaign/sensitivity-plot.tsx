import * as Plot from '@observablehq/plot';
import { useCallback, useState } from 'preact/hooks';
import { meanExcess } from '../../../shared/screen/calls/discoveries.js';
import { counted } from '../../../shared/text.js';
import { isDoubted } from '../controls/call-badge.js';
import { Choice, optionsOf } from '../controls/choice.js';
import { Figure } from '../controls/figure.js';
import { linearAxis } from '../drawing/axes.js';
import { drawChart } from '../drawing/chart.js';
import { MUTED } from '../drawing/colours.js';
import { DASHES, withKeys } from '../drawing/legend.js';
import type { Report } from '../report.js';
import { callDots, callKeys, openingBlocks, visiblePoints, type BlockPoint } from './call-dots.js';
import { excessLabel } from './reference.js';

const SENSITIVITIES = { css: 'CSS', maxInhibition: 'Greatest inhibition' };
type Sensitivity = keyof typeof SENSITIVITIES;

const pointsOf = ({ rows }: Report, measure: Sensitivity): BlockPoint[] =>
  rows.flatMap((row) => {
    const [x, y] = [row[measure], meanExcess(row)];
    return x === null || y === null ? [] : [{ row, x, y }];
  });

function draw(report: Report, measure: Sensitivity, width: number) {
  const all = pointsOf(report, measure);
  if (all.length === 0) return 'No block has both an excess and this measure of sensitivity.';
  const x = linearAxis({ name: SENSITIVITIES[measure], unit: '%' }, [0, 100, ...all.map((point) => point.x)], 0.03);
  const y = linearAxis(excessLabel(report), [-5, 5, ...all.map((point) => point.y)]);
  const svg = drawChart({
    width,
    height: 300,
    x,
    y,
    marks: () => [
      Plot.ruleY([0], { stroke: MUTED, strokeDasharray: DASHES.dotted }),
      ...callDots(visiblePoints(all, x, y), all.length > 2_000 ? 2 : 3.2),
    ],
  });
  return openingBlocks(withKeys(svg, callKeys(report.rows.some(isDoubted))));
}

/** A run of 1.0 has none. */
export const hasSensitivity = ({ rows }: Report) => rows.some(({ maxInhibition }) => maxInhibition !== null);

export function SensitivityPlot({ report }: { report: Report }) {
  const { rows, totalRows } = report;
  const [measure, setMeasure] = useState<Sensitivity>(() =>
    rows.some(({ css }) => css !== null) ? 'css' : 'maxInhibition',
  );
  const drawn = useCallback((width: number) => draw(report, measure, width), [report, measure]);
  if (!hasSensitivity(report)) return null;
  const missing = rows.length - pointsOf(report, measure).length;
  return (
    <Figure
      name="sensitivity"
      wide
      title="Synergy against sensitivity"
      controls={<Choice label="Sensitivity" options={optionsOf(SENSITIVITIES)} value={measure} onChange={setMeasure} />}
      hint="Click a point to open its block."
      caption={
        'Pairs at the top right are synergistic and strong; those at the top left are synergistic and weak.' +
        (rows.length < totalRows ? ' Shows only the blocks that this page lists.' : '') +
        (missing > 0 ? ` Leaves out ${counted(missing, 'block')} without both numbers.` : '')
      }
      draw={drawn}
    />
  );
}
