import { loeweResponse } from '../../shared/model/loewe.js';
import { Random } from '../../shared/numerics/random.js';

/** Doses in nM, and percent viability. The pair needs 0.35 of the additive doses. */
const CURVES = { h1: 1.4, h2: 1.1, b: 100, m1: 5, m2: 12, e1: Math.log(110), e2: Math.log(30) };
const TAU = 0.35;

/** The standard deviations, on the log scale, of what differs from day to day. */
const BETWEEN_DAYS = { stock: 0.2, tau: 0.12, brightness: 0.15 };

const BACKGROUND = 900;
const COLUMNS = Array.from({ length: 12 }, (_, column) => column + 1);

/**
 * A reader's export of one of the tutorial's experiments. Compound A falls 3-fold from 1,000 nM in rows A to G, and
 * Compound B 2-fold from 300 nM in columns 1 to 9. Column 11 is vehicle, and column 12 has no cells.
 */
export function tutorialPlate(day: number): string {
  const random = new Random('tutorial plate', day);
  const [stock1, stock2, tau, brightness] = (['stock', 'stock', 'tau', 'brightness'] as const).map((what) =>
    Math.exp(BETWEEN_DAYS[what] * random.normal()),
  );
  function signal(row: number, column: number): number {
    const d1 = row < 7 && column <= 10 ? (stock1 * 1000) / 3 ** row : 0;
    const d2 = column <= 9 ? (stock2 * 300) / 2 ** (column - 1) : 0;
    const viability = column === 12 ? 0 : loeweResponse(CURVES, d1, d2, TAU * tau);
    return Math.round(BACKGROUND + 800 * brightness * (viability + (0.2 + 0.04 * viability) * random.normal()));
  }
  const rows = [...'ABCDEFGH'].map((letter, row) => [letter, ...COLUMNS.map((column) => signal(row, column))]);
  return [['Simulated reader'], [], ['Luminescence'], ['', ...COLUMNS], ...rows]
    .map((cells) => `${cells.join('\t')}\n`)
    .join('');
}
