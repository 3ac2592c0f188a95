import * as Plot from '@observablehq/plot';
import { SCALE_ENDS } from '../../../../shared/model/scale.js';
import type { BlockReport } from '../../../../shared/report/block-schema.js';
import { Figure } from '../../controls/figure.js';
import { doseAxis, linearAxis } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { INK, levelColour } from '../../drawing/colours.js';
import { DASHES, withKeys } from '../../drawing/legend.js';
import type { Look } from '../../figures/look.js';
import { formatFixed, formatNumber, formatScore } from '../../numbers.js';
import { doseLabel, drugName, referenceOf, withUnit } from '../../wording.js';
import { doseOf, partnerOf, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { errorBarsOf, wellMarks } from './well-marks.js';

type Anchor = BlockReport['anchors'][number];

const TOGETHER = levelColour(0, 1, false);

function draw(study: Study, { drug, anchorDose, doses, curves, ic50 }: Anchor, width: number, look: Look) {
  const { block } = study;
  const at = (dose: number) => (well: Doses) => doseOf(well, partnerOf(drug)) === dose;
  const x = doseAxis(
    doseLabel(block, drug),
    [...block.cells, ...block.excluded].map((well) => doseOf(well, drug)),
  );
  const groups = [
    { holds: at(0), colour: INK },
    { holds: at(anchorDose), colour: TOGETHER },
  ];
  const wells = wellMarks(study, groups, (well) => x.at(doseOf(well, drug)), look);
  const lines = [
    { name: 'alone', label: `${drugName(block, drug)} alone`, colour: INK, shape: 'line' },
    { name: 'expected', label: referenceOf(block.overall).curve, colour: TOGETHER, shape: 'dashed' },
    { name: 'observed', label: 'Observed together', colour: TOGETHER, shape: 'line' },
  ] as const;
  // One range for every anchor of the block, so that their figures compare.
  const y = linearAxis(study.effect, [
    ...Object.values(SCALE_ENDS[block.scale] ?? {}),
    ...study.wells.map(({ effect }) => effect),
    ...wells.effects,
    ...Object.values(curves).flat().map(study.effectOf),
  ]);
  const marks = lines.flatMap(({ name, colour, shape }) => {
    const style = { stroke: colour, strokeDasharray: DASHES[shape], strokeLinecap: 'butt' };
    const [points, half] = [curves[name].map((value, i) => [x.at(doses[i]), study.effectOf(value)]), ic50[name]];
    const past = points.findIndex(([position]) => half !== null && position >= x.at(half));
    return [
      Plot.line(points, { ...style, strokeWidth: 2 }),
      half === null || past < 0
        ? null
        : Plot.ruleX([x.at(half)], { ...style, y1: y.domain[0], y2: points[past][1], strokeOpacity: 0.5 }),
    ];
  });
  return withKeys(drawChart({ width, x, y, marks: () => [...marks, ...wells.marks()] }), [...lines, ...wells.keys]);
}

function describeIc50({ block }: Study, { drug, ic50, ic50Shift }: Anchor): string {
  if (ic50.observed === null && ic50.expected === null) return 'No IC50 beside the fixed dose lies within the doses.';
  const [observed, expected] = [ic50.observed, ic50.expected].map((dose) =>
    dose === null ? 'one outside the doses' : withUnit(block, drug, formatNumber(dose, 2)),
  );
  const fold =
    ic50Shift && `: ${formatNumber(Math.max(ic50Shift, 1 / ic50Shift), 2)}-fold ${ic50Shift > 1 ? 'lower' : 'higher'}`;
  return `Upright lines mark the IC50s, which halve what the fixed dose leaves. The pair has ${observed}, against ${expected} expected${fold ?? ''}.`;
}

function describeGreatestEffect({ greatestEffect, effectShift }: Anchor): string {
  const [observed, expected] = [greatestEffect.observed, greatestEffect.expected].map((top) => formatFixed(top, 0));
  return `At the top dose the pair inhibits by ${observed}%, against ${expected}% expected: ${formatScore(effectShift, 0)} points.`;
}

/** One drug's curve beside a fixed dose of the other. */
export function AnchorCurves({ study, anchor }: { study: Study; anchor: Anchor }) {
  return (
    <Figure
      name="anchor-curves"
      wide={study.block.anchors.length === 1}
      title={`${drugName(study.block, anchor.drug)} with ${study.namedDose(partnerOf(anchor.drug), anchor.anchorDose)}`}
      follows={errorBarsOf(study)}
      caption={`${describeIc50(study, anchor)} ${describeGreatestEffect(anchor)}`}
      draw={(width, look) => draw(study, anchor, width, look)}
    />
  );
}
