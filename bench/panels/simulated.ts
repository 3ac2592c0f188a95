import { groupBy } from '../../shared/group-by.js';
import type { PanelVerdict, RepeatVerdict } from '../../shared/campaign/schema.js';
import { Random } from '../../shared/numerics/random.js';
import type { BlockRow } from '../../shared/report/result-row.js';
import { combineRows, type Fit, percent, shareOf } from './fitting.js';
import { type Experiment, randomCurves, randomStocks, trueExcess, wellsOf } from './simulate.js';

type Shape = Pick<Experiment, 'tau' | 'patch'>;

const SHAPES: [name: string, pairs: number, Shape][] = [
  ['additive', 200, { tau: 1 }],
  ['tau 0.35', 60, { tau: 0.35 }],
  ['tau 0.15 in 2 x 2 cells', 40, { tau: 1, patch: { tau: 0.15, steps: [1, 2] } }],
];
const STOCK_SPREAD = 0.3;

const holds = (lower: number | null, upper: number | null, truth: number) =>
  lower !== null && upper !== null && lower <= truth && truth <= upper;

/** Pairs in three experiments, whose stocks differ by 30%: each pair as a run of its own, and all as one. */
export async function simulatedRepeats(fit: Fit, together: boolean, seed: string) {
  const truths = new Map<string | null, Experiment & { shape: string }>();
  const wells = SHAPES.flatMap(([shape, pairs, truth], kind) =>
    Array.from({ length: pairs }, (_, pair) => {
      const drug1 = `A${seed}-${kind}-${pair}`;
      const random = new Random('repeats', drug1);
      const own = { ...truth, curves: randomCurves(random), replicates: pair % 2 === 0 ? 1 : 3 };
      truths.set(drug1, { ...own, shape });
      return [1, 2, 3].flatMap((experiment) =>
        wellsOf(
          { ...own, stocks: randomStocks(random, STOCK_SPREAD, together) },
          { drug1, drug2: `B${drug1}`, experiment },
        ),
      );
    }).flat(),
  );
  const rows = await fit(`repeats ${together ? 'together' : 'apart'} ${seed}`, () => wells);
  const firstTwo = rows.filter(({ keys }) => keys.experiment !== '3');
  const alone = (some: BlockRow[]) =>
    [...groupBy(some, ({ drug1 }) => drug1).values()].flatMap((own) => combineRows(own).verdicts.repeats);
  const runs: [string, RepeatVerdict[]][] = [
    ['a lone pair, 2 experiments', alone(firstTwo)],
    ['a lone pair, 3 experiments', alone(rows)],
    ['300 pairs, 2 experiments', combineRows(firstTwo).verdicts.repeats],
    ['300 pairs, 3 experiments', combineRows(rows).verdicts.repeats],
  ];
  return Object.fromEntries(
    runs.map(([title, verdicts]) => {
      const judged = verdicts.flatMap((verdict) => {
        const truth = truths.get(verdict.drug1);
        return truth ? { ...verdict, truth } : [];
      });
      const called = SHAPES.map(([name, , { tau, patch }]) => {
        const own = judged.filter(({ truth }) => truth.shape === name);
        return [
          name,
          percent(shareOf(own, ({ call }) => (tau === 1 && !patch ? call !== 'none' : call === 'synergy'))),
        ];
      });
      const shifts = judged.filter(({ truth }) => !truth.patch);
      const rates = {
        'excess covered': percent(
          shareOf(judged, (row) => holds(row.excessLower, row.excessUpper, trueExcess(row.truth))),
        ),
        'tau covered': percent(shareOf(shifts, (row) => holds(row.tauLower, row.tauUpper, row.truth.tau))),
        disagree: percent(shareOf(judged, ({ agree }) => agree === false)),
      };
      return [title, { ...Object.fromEntries(called), ...rates }];
    }),
  );
}

const LINES = 12;
const PANEL_SHAPES: [name: string, pairs: number, (line: number) => Shape][] = [
  ['additive', 45, () => ({ tau: 1 })],
  ['tau 0.45 in all', 8, () => ({ tau: 0.45 })],
  ['tau 0.2 in 3', 8, (line) => ({ tau: line < 3 ? 0.2 : 1 })],
  ['local in all', 4, () => SHAPES[2][2]],
];

/** Pairs in twelve lines, each pair with one error of its stocks that all its lines share. */
export async function simulatedPanel(fit: Fit, spread: number, seed: string) {
  const wells = () =>
    PANEL_SHAPES.flatMap(([name, pairs, shapeIn]) =>
      Array.from({ length: pairs }, (_, pair) => {
        const drug1 = `${name}: ${seed} ${pair}`;
        const random = new Random('panel', drug1);
        const stocks = randomStocks(random, spread);
        return Array.from({ length: LINES }, (_, line) =>
          wellsOf(
            { ...shapeIn(line), curves: randomCurves(random), stocks },
            { drug1, drug2: `with ${drug1}`, cell_line: `L${line}` },
          ),
        ).flat();
      }).flat(),
    );
  const rows = await fit(`panel ${spread} ${seed}`, wells);
  const alone = [...groupBy(rows, ({ drug1 }) => drug1).values()].flatMap((own) => combineRows(own).verdicts.panel);
  const tally = (verdicts: PanelVerdict[]) =>
    Object.fromEntries(
      PANEL_SHAPES.map(([name, pairs]) => {
        const called = verdicts.filter(({ drug1, call }) => drug1?.startsWith(name) && call !== 'none');
        const breadths = Array.from(
          groupBy(called, ({ breadth }) => breadth),
          ([breadth, own]) => `${own.length} ${breadth}`,
        );
        return [name, `${called.length} of ${pairs}${called.length > 0 ? `: ${breadths.join(', ')}` : ''}`];
      }),
    );
  const stocks = `stocks ${100 * spread}% off`;
  return {
    [`${stocks}, one run`]: tally(combineRows(rows).verdicts.panel),
    [`${stocks}, each pair alone`]: tally(alone),
  };
}
