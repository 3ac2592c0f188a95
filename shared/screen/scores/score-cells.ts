import type { Cells } from '../../model/cells.js';
import { curvesFrom, hill } from '../../model/curves.js';
import { loeweResponse } from '../../model/loewe.js';
import type { Marginals } from '../../model/marginals/marginals.js';
import type { Readout } from '../../model/readout.js';
import { finiteOrNull, mean } from '../../numerics/statistics.js';
import type { Cell } from '../results.js';
import { blockSeries, isCombination } from './block-series.js';
import { type Inhibition, percent } from './inhibition.js';
import type { ScoredBlock } from './score.js';
import type { SingleEffect } from './scored-cell.js';
import { byScore, type ScoreName, SCORES } from './table.js';

/** Adds what the scores share: the single effects, and the curves of the rows and columns. */
export function scoredBlock(block: Omit<ScoredBlock, 'single' | 'series'>): ScoredBlock {
  const { cells, bounded } = block;
  const curve: SingleEffect = (drug, dose) => finiteOrNull(block.curve(drug, dose) ?? NaN);
  const observed = { 1: new Map<number, number>(), 2: new Map<number, number>() };
  for (const { d1, d2, inhibition } of cells) {
    if (d2 === 0) observed[1].set(d1, inhibition);
    if (d1 === 0) observed[2].set(d2, inhibition);
  }
  const single: SingleEffect = (drug, dose) => observed[drug].get(dose) ?? curve(drug, dose);
  const series = blockSeries(cells, (drug, dose) => curve(drug, dose) ?? single(drug, dose), bounded);
  return Object.assign({ single, series }, block, { curve });
}

/** Every score of each cell. `standIn`: the fitted curve replaced a missing monotherapy well. */
export function applyScores(block: ScoredBlock) {
  const { cells, single, series } = block;
  const values = byScore((name) => SCORES[name].cells(block));
  const combined = cells.map(isCombination);
  return {
    cells: cells.map((_, cell) => byScore((name) => (combined[cell] ? finiteOrNull(values[name][cell] ?? NaN) : null))),
    standIn: cells.some(
      ({ d1, d2 }, cell) =>
        combined[cell] &&
        !(series.alone[1].doses.includes(d1) && series.alone[2].doses.includes(d2)) &&
        single(1, d1) !== null &&
        single(2, d2) !== null,
    ),
  };
}

/**
 * A block's cells, with whichever scores can be computed.
 * @param plausible In a small block, each cell's additive percent inhibition by its plausible curves.
 */
export function scoreCells(
  cells: Cells,
  marginals: Marginals,
  inhibition: Inhibition | null,
  { growthRate }: Readout,
  plausible?: number[],
): { scored: Cell[]; standIn: boolean; block: ScoredBlock | null } {
  const curves = marginals.fit && curvesFrom(marginals.fit.optimum.values);
  const inPercent = (effect: number) => (inhibition ? percent(inhibition, effect) : NaN);
  const observed = cells.mean.map((value, cell) => ({
    d1: cells.d1[cell],
    d2: cells.d2[cell],
    n: cells.count[cell],
    inhibition: inPercent(value),
  }));
  const additive = observed.map(({ d1, d2 }, cell) => {
    if (plausible && inhibition) return inhibition.zero + plausible[cell] / inhibition.points;
    return curves && !(cell >= cells.mono && marginals.status === 'opposed') ? loeweResponse(curves, d1, d2, 1) : NaN;
  });
  const block =
    inhibition &&
    scoredBlock({
      cells: observed,
      bounded: inhibition.bounded,
      growthRate,
      curve: (drug, dose) => curves && inPercent(hill(curves, drug, dose)),
      additive: additive.map(inPercent),
    });
  const scores = block && applyScores(block);

  const scored = observed.map(({ d1, d2, n, inhibition: level }, cell): Cell => ({
    d1,
    d2,
    n,
    mean: cells.mean[cell],
    additive: finiteOrNull(additive[cell]),
    inhibition: finiteOrNull(level),
    expected: null,
    excessLower: null,
    excessUpper: null,
    grows: null,
    fic: null,
    ...(scores?.cells[cell] ?? byScore(() => null)),
  }));
  return { scored, standIn: scores?.standIn ?? false, block };
}

/** A block's score is the mean over the cells that have one. */
export function blockScores(scored: readonly Cell[]): Record<ScoreName, number | null> {
  return byScore((name) => finiteOrNull(mean(scored.map((cell) => cell[name]).filter((score) => score !== null))));
}
