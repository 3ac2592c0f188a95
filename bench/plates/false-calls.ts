import { checkerboardWell, type SimulatedLayout, simulateSignals } from '../../examples/plates/simulate.js';
import { analyseCampaign } from '../../shared/analysis/campaign.js';
import { positionAt, wellName } from '../../shared/input/plates/positions.js';

const FORMAT = { rows: 16, columns: 24 };
const NOISE = 0.05;

/** Which of two plates a well of the checkerboard goes on, given its row and its two dose steps. */
export const DESIGNS = {
  'one plate': () => 0,
  'a replicate on each': (row: number) => Number(row > 7),
  'single drugs on one, combinations on the other': (_: number, steps: number[]) => Number(steps.every(Boolean)),
};

/** An additive checkerboard in duplicate, with 14 vehicle and 14 killed wells on each plate. The second reads 30% lower. */
function additivePair(pair: number, plateOf: (row: number, steps: number[]) => number): object[] {
  const names = [`Alpha${pair}`, `Beta${pair}`];
  return [0, 1].flatMap((plate) => {
    const layout: SimulatedLayout = (row, column) => {
      const steps = [(row - 1) % 7, column - 3];
      if (row === 0 || row === 15 || column === 0 || column > 9) return undefined;
      if (column < 3) return column === 1 ? { role: 'killed', survival: 0 } : { survival: 1 };
      return plateOf(row, steps) === plate ? checkerboardWell(names, steps, 1) : undefined;
    };
    const name = `${pair}-${plate}`;
    const signals = simulateSignals(layout, { name, level: plate ? 280_000 : 400_000, noise: NOISE }, FORMAT);
    const rows = signals.flatMap((values, row) =>
      values.flatMap((signal, column) => {
        const { drugs = [], role } = layout(row, column) ?? { role: 'absent' };
        const [conc1, conc2] = names.map((drug) => drugs.find(([own]) => own === drug)?.[1] ?? 0);
        const well = wellName(positionAt(row, column));
        return role === 'absent'
          ? []
          : [{ plate: name, well, role, drug1: names[0], drug2: names[1], conc1, conc2, signal }];
      }),
    );
    return rows.some(({ conc1 }) => conc1 > 0) ? rows : [];
  });
}

/** How many additive pairs are called, and how many have an interval of tau that misses 1. */
export async function falseCalls(pairs: number, design: keyof typeof DESIGNS, normalised: boolean) {
  const rows = Array.from({ length: pairs }, (_, pair) => additivePair(pair, DESIGNS[design])).flat();
  const { results } = await analyseCampaign(normalised ? rows : rows.filter((row) => !Reflect.get(row, 'role')), {
    input: normalised ? { plates: {} } : {},
    models: [],
    bootstrap: { replicates: 0 },
  });
  return {
    called: results.filter(({ call }) => call !== 'none').length,
    missed: results.filter(({ tauLower, tauUpper }) => (tauLower ?? 1) > 1 || (tauUpper ?? 1) < 1).length,
  };
}
