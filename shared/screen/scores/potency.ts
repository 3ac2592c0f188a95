import type { Drug } from '../../model/curves.js';
import type { Series } from './block-series.js';
import { type Measure, Unsupported } from './measure.js';
import type { ScoredBlock } from './score.js';

/** These narrow any series to under one percent of a dose, within which a line in log dose is good to five digits. */
const BISECTIONS = 12;

/** The dose at which a monotone curve gives `level`. It must lie among the tested doses, and a well must reach it. */
export function doseFor(level: number, at: (dose: number) => number, { doses, cells }: Omit<Series, 'curve'>) {
  let low = doses[0];
  let high = doses[doses.length - 1];
  if (at(low) > level)
    return new Unsupported(`The lowest dose already gives more than ${level}% inhibition.`, { below: low });
  if (!(at(high) >= level) || cells.every(({ inhibition }) => inhibition < level))
    return new Unsupported(`The tested doses do not reach ${level}% inhibition.`, { above: high });
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = low * Math.sqrt(high / low);
    if (at(middle) < level) low = middle;
    else high = middle;
  }
  const below = at(low);
  const above = at(high);
  return above > below ? low * (high / low) ** ((level - below) / (above - below)) : high;
}

/** The dose of one drug alone that gives `level`: on the monotherapy fit or, without one, on its own curve. */
export function doseAlone({ curve, series }: ScoredBlock, drug: Drug, level: number): number | Unsupported {
  if (series.alone[drug].doses.length === 0) return new Unsupported('The drug was not tested alone.');
  if (curve(drug, 0) === null) return doseAlong(series.alone[drug], level);
  return doseFor(level, (dose) => curve(drug, dose) ?? NaN, series.alone[drug]);
}

/** The dose that gives `level` along a row, a column or a ray, on its own curve. */
export function doseAlong(series: Series, level: number): number | Unsupported {
  const { curve } = series;
  if (!curve) return new Unsupported('There are too few doses for a curve.');
  if (curve.at(0) >= level) return new Unsupported(`The partner alone gives ${level}% inhibition.`);
  return doseFor(level, curve.at, series);
}

export const ic50 = (drug: Drug): Measure => ({
  label: 'IC50',
  meaning: `The dose of drug ${drug} alone that gives 50% inhibition.`,
  drug,
  unit: 'dose',
  of: (block) => doseAlone(block, drug, 50),
});
