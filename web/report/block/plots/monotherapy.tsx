import * as Plot from '@observablehq/plot';
import { hill, type Drug } from '../../../../shared/model/curves.js';
import { SCALE_ENDS } from '../../../../shared/model/scale.js';
import { Figure } from '../../controls/figure.js';
import { doseAxis, linearAxis } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { FIT, INK, MUTED } from '../../drawing/colours.js';
import { DASHES, withKeys, type Key } from '../../drawing/legend.js';
import type { Look } from '../../figures/look.js';
import { extent, steps } from '../../lists.js';
import { formatNumber } from '../../numbers.js';
import { doseLabel, drugName, withUnit } from '../../wording.js';
import { doseOf, isCombination, partnerOf, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { errorBarsOf, wellMarks } from './well-marks.js';

function draw(study: Study, drug: Drug, width: number, look: Look) {
  const { block, curves, wells } = study;
  const isAlone = (doses: Doses) => doseOf(doses, partnerOf(drug)) === 0;
  if (!wells.some((well) => isAlone(well) && doseOf(well, drug) > 0))
    return `No well has ${drugName(block, drug)} alone.`;

  const x = doseAxis(doseLabel(block, drug), [0, ...[...wells, ...block.excluded].map((well) => doseOf(well, drug))]);
  const [lowest, highest] = extent(wells.map((well) => Math.log10(doseOf(well, drug))));
  const curve = curves
    ? [0, ...steps(lowest, highest, 80).map((at) => 10 ** at)].map((dose) => [x.at(dose), hill(curves, drug, dose)])
    : [];
  const points = wellMarks(study, [{ holds: isAlone, colour: INK }], (doses) => x.at(doseOf(doses, drug)), look);
  // One range for both drugs, and the whole scale, so that a flat drug looks flat.
  const effects = wells.filter((well) => !isCombination(well)).map(({ effect }) => effect);
  const y = linearAxis(study.effect, [
    ...effects,
    ...points.effects,
    ...curve.map(([, at]) => at),
    ...Object.values(SCALE_ENDS[block.scale] ?? {}),
  ]);

  const logEc50 = (block.marginals.parameters[`e${drug}`]?.estimate ?? NaN) / Math.LN10;
  const marksEc50 = curves !== null && logEc50 >= lowest && logEc50 <= highest;
  const svg = drawChart({
    width,
    height: 220,
    x,
    y,
    marks: () => [
      marksEc50 ? Plot.ruleX([logEc50], { stroke: MUTED, strokeDasharray: DASHES.dotted }) : null,
      Plot.line(curve.slice(0, 2), { stroke: FIT, strokeOpacity: 0.35, strokeWidth: 2 }),
      Plot.line(curve.slice(1), { stroke: FIT, strokeWidth: 2 }),
      ...points.marks(),
    ],
  });
  const keys: Key[] = [{ label: 'Observed', shape: 'circle' }];
  if (curves) keys.push({ label: 'Monotherapy fit', shape: 'line', colour: FIT });
  if (marksEc50) keys.push({ label: 'EC50', shape: 'dotted', colour: MUTED });
  return withKeys(svg, [...keys, ...points.keys]);
}

function describeCurve({ block, curves }: Study, drug: Drug): string {
  const { inactive, parameters, reason } = block.marginals;
  if (inactive.includes(drug)) return 'Treated as inactive: it has no curve of its own.';
  if (!curves) return `No curve was fitted${reason ? `: ${reason}` : '.'}`;
  const part = (name: string, key: string, format: (value: number) => string) => {
    const { estimate = null, atBound, unidentified, fixed } = parameters[`${key}${drug}`] ?? {};
    const doubt = fixed ? ' (fixed)' : atBound ? ' (at a bound)' : unidentified ? ' (not identified)' : '';
    return estimate === null ? [] : [`${name} ${format(estimate)}${doubt}`];
  };
  return (
    [
      ...part('EC50', 'e', (e) => withUnit(block, drug, formatNumber(Math.exp(e)))),
      ...part('slope', 'h', formatNumber),
      ...part('plateau', 'm', formatNumber),
    ].join(', ') + '.'
  );
}

export function Monotherapy({ study, drug }: { study: Study; drug: Drug }) {
  return (
    <Figure
      name={`monotherapy-${drug}`}
      title={`${drugName(study.block, drug)} alone`}
      caption={describeCurve(study, drug)}
      follows={errorBarsOf(study)}
      draw={(width, look) => draw(study, drug, width, look)}
    />
  );
}
