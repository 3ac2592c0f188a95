import { clamp } from '../../../shared/numerics/statistics.js';
import type { Curves, Drug } from '../../../shared/model/curves.js';
import { SCALE_ENDS } from '../../../shared/model/scale.js';
import type { PageBlock } from '../../../shared/report/page-data.js';
import { scoreOf } from '../../../shared/screen/calls/discoveries.js';
import type { Cell } from '../../../shared/screen/results.js';
import { extent } from '../lists.js';
import { doseFormat, formatFixed, formatNumber } from '../numbers.js';
import { drugName, EFFECT_LABELS, withUnit, type Label } from '../wording.js';
import { designOf, type Design } from './geometry/design.js';
import { marginalCurves } from './geometry/surface.js';
import { doseKey, isCombination, wellsOf, type Doses, type Well } from './geometry/wells.js';

/** A block with what all its plots share. */
export interface Study {
  block: PageBlock;
  wells: Well[];
  /** The outlying wells, the worst first. */
  flagged: Well[];
  design: Design;
  curves: Curves | null;
  effect: Label;
  cellAt(doses: Doses): Cell | undefined;
  /** From percent inhibition to the input's scale. */
  effectOf(inhibition: number): number;
  /** What the block's reference predicts, on the input's scale. */
  expected(cell: Cell): number | null;
  /** An effect, with the digits that the block's range calls for. */
  response(effect: number | null): string;
  dose(drug: Drug, dose: number): string;
  /** Such as "Ibrutinib 50 nM". */
  namedDose(drug: Drug, dose: number): string;
  describe(doses: Doses): string;
  /** Shows the wells of a dose pair, on a page that can. */
  pick?(doses: Doses): void;
}

/** Inhibition is linear in the effect, so the two cells furthest apart give the way back. */
function effectScale({ cells, scale }: PageBlock): Study['effectOf'] {
  const known = cells.flatMap(({ mean, inhibition }) => (inhibition === null ? [] : [{ mean, inhibition }]));
  known.sort((a, b) => a.inhibition - b.inhibition);
  const { untreated = NaN, full = NaN } = SCALE_ENDS[scale] ?? {};
  const [from, to] = [known[0], known[known.length - 1]];
  if (!from || from.inhibition === to.inhibition) return (value) => untreated + ((full - untreated) * value) / 100;
  return (value) => from.mean + ((to.mean - from.mean) * (value - from.inhibition)) / (to.inhibition - from.inhibition);
}

function responseFormat({ cells, scale }: PageBlock): Study['response'] {
  const [low, high] = extent([...cells.map(({ mean }) => mean), ...Object.values(SCALE_ENDS[scale] ?? {})]);
  const decimals = clamp(Math.ceil(1.5 - Math.log10(high - low)), 0, 5);
  return (value) => (high - low < 0.01 ? formatNumber(value) : formatFixed(value, decimals));
}

export function studyOf(block: PageBlock): Study {
  const wells = wellsOf(block.observations);
  const formats = (['d1', 'd2'] as const).map((key) => doseFormat([...wells, ...block.excluded].map((at) => at[key])));
  const dose = (drug: Drug, value: number) => formats[drug - 1](value);
  const namedDose = (drug: Drug, value: number) => {
    const { name, unit } = block.drugs[drug - 1];
    return `${drugName(block, drug)}${name && unit ? ' ' : ' at '}${withUnit(block, drug, dose(drug, value))}`;
  };
  const cells = new Map(block.cells.map((cell) => [doseKey(cell), cell]));
  const effectOf = effectScale(block);
  const score = scoreOf(block.overall.reference);
  return {
    block,
    wells,
    flagged: block.outliers.map((index) => wells[index]),
    design: designOf(block.observations),
    curves: marginalCurves(block.marginals),
    effect: { name: block.readout?.growthRate ? 'Growth rate (GR)' : EFFECT_LABELS[block.scale] },
    cellAt: (doses) => cells.get(doseKey(doses)),
    effectOf,
    expected(cell) {
      const { additive, inhibition, mean, [score]: excess } = cell;
      if (!isCombination(cell)) return (score === 'excess' ? additive : null) ?? mean;
      if (score === 'excess' && additive !== null) return additive;
      return inhibition === null || excess === null ? null : effectOf(inhibition - excess);
    },
    response: responseFormat(block),
    dose,
    namedDose,
    describe: ({ d1, d2 }) => `${namedDose(1, d1)} + ${namedDose(2, d2)}`,
  };
}
