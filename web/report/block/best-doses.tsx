import { DRUGS, type Drug, hill } from '../../../shared/model/curves.js';
import type { Call } from '../../../shared/model/results.js';
import { scoreOf } from '../../../shared/screen/calls/discoveries.js';
import { isInRegion } from '../../../shared/screen/calls/region.js';
import type { Cell } from '../../../shared/screen/results.js';
import { extent } from '../lists.js';
import { formatScore } from '../numbers.js';
import { referenceOf } from '../wording.js';
import { alone, doseKey, doseOf, isCombination } from './geometry/wells.js';
import type { Study } from './study.js';

const HEADINGS: Record<Call, string> = {
  synergy: 'Best dose pair',
  antagonism: 'Worst dose pair',
  none: 'Strongest dose pair',
};

/**
 * The cell of a call's peak that departs most, and without a call the one that does most: its largest excess would
 * be noise. A cell with a flagged well is a last resort.
 */
export function bestCell({ block, flagged }: Study, call: Call): Cell | undefined {
  const score = scoreOf(block.overall.reference);
  const side = call === 'antagonism' ? -1 : 1;
  const peak = call === 'none' ? null : block.peak;
  const doubted = new Set(flagged.map(doseKey));
  const merit = (cell: Cell) => side * ((call === 'none' ? cell.inhibition : cell[score]) ?? NaN);
  return block.cells
    .filter(
      (cell) => isCombination(cell) && !Number.isNaN(merit(cell)) && (!peak || isInRegion(peak, cell.d1, cell.d2)),
    )
    .sort((a, b) => Number(doubted.has(doseKey(a))) - Number(doubted.has(doseKey(b))) || merit(b) - merit(a))[0];
}

/** What each drug does alone at the best doses, what they should do together, and what they did. */
export function BestDoses({ study, cell, call }: { study: Study; cell: Cell; call: Call }) {
  const { block, curves } = study;
  const single = (drug: Drug) => {
    const [dose, measured] = [doseOf(cell, drug), study.cellAt(alone(cell, drug))];
    const value = measured?.mean ?? (curves && hill(curves, drug, dose));
    return { name: `${study.namedDose(drug, dose)} alone${measured ? '' : ', from its curve'}`, value, look: 'alone' };
  };
  const excess = cell[scoreOf(block.overall.reference)];
  const bars = [
    ...DRUGS.map(single),
    { name: `Expected: ${referenceOf(block.overall).predictor}`, value: study.expected(cell), look: 'expected' },
    { name: `Together${excess === null ? '' : ` (${formatScore(excess, 0)} points)`}`, value: cell.mean, look: call },
  ].flatMap(({ value, ...bar }) => (value !== null && Number.isFinite(value) ? [{ ...bar, value }] : []));
  const longest = extent([...bars.map(({ value }) => value), ...[0, 100].map(study.effectOf)])[1];
  return (
    <div class="best-doses">
      <p>
        <strong>{HEADINGS[call]}</strong> <span class="lead">{study.effect.name}</span>
      </p>
      <dl>
        {bars.map(({ name, value, look }) => (
          <div>
            <dt>{name}</dt>
            <dd>
              <span
                class={`bar ${look}`}
                style={{ width: `${longest > 0 ? Math.max(0, (70 * value) / longest) : 0}%` }}
              />
              {study.response(value)}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
