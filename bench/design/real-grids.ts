import { analyseCampaign } from '../../shared/analysis/campaign.js';
import { chooseDoses } from '../../shared/design/doses.js';
import { planRepeat } from '../../shared/design/from-run.js';
import { pairsOf } from '../../shared/design/pairs.js';
import { planSchema } from '../../shared/design/plan-schema.js';
import { cheapest } from '../../shared/design/round-numbers.js';
import { InputError } from '../../shared/errors.js';
import { combinationDoses, collapse } from '../../shared/model/cells.js';
import type { BlockReport } from '../../shared/report/block-schema.js';
import type { ResultRow } from '../../shared/report/result-schema.js';

const COUNT = 4;
/** Points of peak excess in the full grid. */
const STRONG = 20;

type Choice = (block: BlockReport) => number[][];

const testedDoses = (block: BlockReport) =>
  ([1, 2] as const).map((drug) => combinationDoses(collapse(block.observations), drug));

/** Evenly through the tested doses: from the lowest to the highest, or the highest of each quarter. */
const evenly =
  (place: (i: number, count: number) => number): Choice =>
  (block) =>
    testedDoses(block).map((doses) =>
      Array.from({ length: COUNT }, (_, i) => doses[Math.round(place(i, doses.length))]),
    );

const EVEN = {
  'Even, lowest to highest': evenly((i, count) => (i * (count - 1)) / (COUNT - 1)),
  'Even, top of each quarter': evenly((i, count) => ((i + 1) * count) / COUNT - 1),
};

/** The tested doses nearest to those of a design. Without its peak, a block's plan has only its single drugs' curves. */
const designed: Choice = (block) => {
  let pair;
  try {
    [pair] = pairsOf(planSchema.parse(planRepeat([{ ...block, peak: null, oppositePeak: null, region: null }]).plan));
  } catch (error) {
    if (error instanceof InputError) return EVEN['Even, top of each quarter'](block);
    throw error;
  }
  return testedDoses(block).map((tested, drug) => {
    const free = [...tested];
    return chooseDoses(pair.drugs[drug], COUNT, 0.5).map((dose) => {
      const nearest = cheapest(free, (own) => Math.abs(Math.log(own / dose)));
      free.splice(free.indexOf(nearest), 1);
      return nearest;
    });
  });
};

async function callsOn(blocks: BlockReport[], choose: Choice): Promise<ResultRow['call'][]> {
  const rows = blocks.flatMap((block, i) => {
    const [first, second] = choose(block).map((doses) => [0, ...doses]);
    const { d1, d2, effect } = block.observations;
    return effect.flatMap((value, well) =>
      first.includes(d1[well]) && second.includes(d2[well])
        ? { grid: `g${i}`, d1: d1[well], d2: d2[well], effect: value }
        : [],
    );
  });
  const config = { input: { scale: blocks[0].scale, blockBy: ['grid'] }, models: [], bootstrap: { replicates: 0 } };
  const { results } = await analyseCampaign(rows, config);
  const calls = new Map(results.map(({ keys, call }) => [keys.grid, call]));
  return blocks.map((_, i) => calls.get(`g${i}`) ?? 'none');
}

/** How each choice of 4 x 4 doses, with the single drugs at those doses alone, agrees with the full grids' calls. */
export async function compareChoices(full: ResultRow[], blocks: BlockReport[]) {
  const count = (test: (row: ResultRow, i: number) => boolean) => full.filter(test).length;
  const isCalled = ({ call }: ResultRow) => call !== 'none';
  const isStrong = (row: ResultRow) => isCalled(row) && Math.abs(row.peakExcess ?? 0) >= STRONG;
  const isSham = ({ drug1, drug2 }: ResultRow) => drug1 !== null && drug1 === drug2;
  const table = [];
  for (const [doses, choose] of Object.entries({ Designed: designed, ...EVEN })) {
    const calls = await callsOn(blocks, choose);
    const among = (kind: (row: ResultRow) => boolean, test: (row: ResultRow, i: number) => boolean) =>
      `${count((row, i) => kind(row) && test(row, i))} of ${count(kind)}`;
    table.push({
      doses,
      synergy: among(
        ({ call }) => call === 'synergy',
        (row, i) => calls[i] === row.call,
      ),
      antagonism: among(
        ({ call }) => call === 'antagonism',
        (row, i) => calls[i] === row.call,
      ),
      strong: among(isStrong, (row, i) => calls[i] === row.call),
      reversed: count((row, i) => isCalled(row) && calls[i] !== 'none' && calls[i] !== row.call),
      'only here': count((row, i) => !isCalled(row) && calls[i] !== 'none'),
      shams: among(isSham, (_, i) => calls[i] !== 'none'),
    });
  }
  return table;
}
