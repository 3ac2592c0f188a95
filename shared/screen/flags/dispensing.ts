// Signs that wells did not get the doses that the file says.

import { type Cells, combinationDoses, dosesOf, monotherapyCells } from '../../model/cells.js';
import { DRUGS } from '../../model/curves.js';
import { type Assay, drugAtDoses } from '../../model/marginals/assay.js';
import { extent } from '../../numerics/statistics.js';
import type { Flag } from '../results.js';

/** In percent inhibition: what each drug does alone, and what no combination does, where the drugs seem to be missing. */
const MISSING_DRUGS = { alone: 50, together: 20 };
/** A dose that inhibits this many points more than the next higher one is out of order. Noise seldom reaches it. */
const OUT_OF_ORDER = 40;

export function dosesInWords(cells: Cells, cell: number, assay: Assay): string {
  const given = DRUGS.filter((drug) => dosesOf(cells, drug)[cell] > 0);
  const words = given.map((drug) => drugAtDoses(assay, drug, [dosesOf(cells, drug)[cell]]));
  return words.length > 0 ? words.join(' and ') : 'neither drug';
}

/** @param observed Each cell's percent inhibition. */
export function noEffectInCombination(cells: Cells, observed: number[], { names }: Assay): Flag[] {
  const together = extent(observed.slice(cells.mono))[1];
  if (!(Math.abs(together) < Infinity && together < MISSING_DRUGS.together)) return [];
  const isStrongAlone = DRUGS.every((drug) => {
    // Single drugs often have doses of their own: those up to the first that covers the combinations' count.
    const own = monotherapyCells(cells, drug);
    const top = combinationDoses(cells, drug).at(-1) ?? 0;
    const covering = own.findIndex((cell) => dosesOf(cells, drug)[cell] >= top);
    return own.slice(0, covering + 1 || own.length).some((cell) => observed[cell] > MISSING_DRUGS.alone);
  });
  if (!isStrongAlone) return [];
  const message = `${names[1]} and ${names[2]} each inhibit by over ${MISSING_DRUGS.alone}% alone, but no combination does by ${MISSING_DRUGS.together}%. Check that the combinations' wells got their drugs.`;
  return [{ code: 'no-effect-in-combination', message }];
}

/**
 * A drug alone should not do far less at its next dose. A combination may, where one drug rescues from the other, so it
 * must also stand far above all that has lower doses.
 */
export function doseOutOfOrder(cells: Cells, observed: number[], assay: Assay): Flag[] {
  const { d1, d2, mono, size } = cells;
  const isBelow = (a: number, b: number) => a !== b && d1[a] <= d1[b] && d2[a] <= d2[b];
  const level = (cell: number) => Math.max(0, Math.min(100, observed[cell]));
  const series = [...DRUGS.map((drug) => monotherapyCells(cells, drug)), [...d1.keys()].slice(mono)];
  let worst = { cell: -1, points: OUT_OF_ORDER };
  for (const own of series) {
    for (const cell of own) {
      if (level(cell) <= worst.points) continue;
      let lower = 0;
      for (let other = 0; cell >= mono && other < size && level(cell) - lower > worst.points; other++)
        if (isBelow(other, cell)) lower = Math.max(lower, level(other));
      if (level(cell) - lower <= worst.points) continue;
      // Cells are sorted by dose, so one is next above unless an earlier next one lies below it.
      const next: number[] = [];
      for (const other of own) if (isBelow(cell, other) && !next.some((each) => isBelow(each, other))) next.push(other);
      const points = level(cell) - extent(next.map(level))[1];
      if (next.length > 0 && points > worst.points) worst = { cell, points };
    }
  }
  if (worst.cell < 0) return [];
  const message = `The wells with ${dosesInWords(cells, worst.cell, assay)} inhibit ${Math.round(worst.points)} points more than those of the next higher dose. Check the order of the dilutions, and the plate map.`;
  return [{ code: 'dose-out-of-order', message }];
}
