import { quote, quoteAll } from '../input/messages.js';
import { QUALITY_LIMITS } from '../input/plates/quality/judge-plate.js';
import { type Notice, notice } from '../notices.js';
import { Random } from '../numerics/random.js';
import { shareBudget } from './budget.js';
import type { PlannedPair, PlannedPlate, Protocol } from './design-schema.js';
import { pipettingFor, serialDilution } from './dilutions.js';
import { fillPlate, layoutReasons, type Placed, placePairs } from './layout.js';
import { type Pair, pairsOf } from './pairs.js';
import type { Plan } from './plan-schema.js';
import { reasonsFor } from './schemes.js';
import { dispense } from './transfers.js';
import { amount, pairTitle } from './wording.js';

type Laid = Placed & { plates: string[] };

function layOut(pairs: Pair[], plan: Plan) {
  const [plates, laid]: [PlannedPlate[], Laid[]] = [[], []];
  for (const set of shareBudget(pairs, plan)) {
    const placed = placePairs(set.pairs, plan);
    const names = Array.from({ length: set.plates }, (_, i) => `P${plates.length + i + 1}`);
    const { cellLine = null, condition = null } = set.pairs[0];
    for (const name of names) {
      const wells = fillPlate(placed, (pair) => pairs.indexOf(pair), plan, new Random(plan.seed, name));
      plates.push({ name, cellLine, condition, wells });
    }
    for (const own of placed) laid[pairs.indexOf(own.pair)] = { ...own, plates: names };
  }
  return { plates, laid };
}

function plannedPair({ pair, shape, grid, plates }: Laid, pipetting: Protocol['pipetting'], plan: Plan): PlannedPair {
  const cells = grid.flat();
  const drugAt = (i: number) => {
    const { name, unit, stock } = pair.drugs[i];
    const wells = new Map<number, number>();
    for (const { [i]: dose } of cells.filter((cell) => cell[i] > 0))
      wells.set(dose, (wells.get(dose) ?? 0) + shape.replicates * plates.length);
    const alone = cells.filter((cell) => cell[i] > 0 && cell[1 - i] === 0).map((cell) => cell[i]);
    return { name, unit: unit || null, doses: alone.sort((a, b) => a - b), stock, ...serialDilution(wells, pipetting) };
  };
  const drugs: PlannedPair['drugs'] = [drugAt(0), drugAt(1)];
  const { cellLine = null, condition = null, block = null } = pair;
  const reasons = reasonsFor(pair, shape, [drugs[0].doses, drugs[1].doses], plates.length, plan);
  return { drugs, cellLine, condition, block, scheme: shape.scheme, replicates: shape.replicates, plates, reasons };
}

function planNotices(pairs: Pair[]): Notice[] {
  const drugs = pairs.flatMap((pair) => pair.drugs);
  const notices = drugs
    .filter(({ limit, ec50, plateau, isCoverCut }) => isCoverCut || (limit < ec50 && plateau < 100))
    .map((drug) => {
      const cause = `${quote(drug.name)} may not pass ${amount(drug.limit, drug)}`;
      const missed = drug.isCoverCut ? 'the top of its peak' : 'its EC50';
      return notice('dose-out-of-reach', `${cause}, which is below ${missed}. If it dissolves, allow a higher dose.`);
    });
  for (const pair of pairs.filter(({ excess }) => excess)) {
    const target = `Its power is that of finding ${pair.excess} points of excess, whatever tau is shown`;
    notices.push(notice('no-tau', `Neither drug of ${pairTitle(pair)} acts alone, so it has no tau. ${target}.`));
  }
  const unstocked = [...new Set(drugs.filter(({ stock }) => stock === null).map(({ name }) => name))];
  if (unstocked.length > 0 && drugs.some(({ stock }) => stock !== null))
    notices.push(notice('missing-stock', `For a transfer list, give a stock for ${quoteAll(unstocked, 8)} too.`));
  const noise = Math.max(...pairs.map((pair) => pair.noise));
  const zPrime = 1 - (6 * noise) / 100;
  if (zPrime < QUALITY_LIMITS.zPrime) {
    const cause = `If the controls too have a noise of ${noise} points, Z' will be about ${zPrime.toFixed(2)}`;
    const limits = `A plate is doubtful below ${QUALITY_LIMITS.zPrime} and fails below ${QUALITY_LIMITS.failedZPrime}`;
    notices.push(notice('noisy-assay', `${cause}. ${limits}, so quieten the assay if you can.`));
  }
  return [...new Map(notices.map((own) => [own.message, own])).values()];
}

/** The doses, the plates and the liquids of a plan. Throws an `InputError` if there can be none. */
export function protocolOf(plan: Plan): Protocol {
  const given = pairsOf(plan);
  const { plates, laid } = layOut(given, plan);
  const tops = laid.flatMap(({ pair, grid }) =>
    pair.drugs.map(({ stock }, i) => ({ stock, top: Math.max(...grid.flat().map((cell) => cell[i])) })),
  );
  const pipetting = pipettingFor(plan, tops);
  const pairs = laid.map((own) => plannedPair(own, pipetting, plan));
  const hasStocks = tops.every(({ stock }) => stock !== null);
  return {
    plan: { ...plan, plates: plates.length },
    pairs,
    plates,
    reasons: layoutReasons(plan, laid),
    pipetting,
    dispensing: hasStocks ? dispense(pairs, plates, pipetting.volume, plan.solvent) : null,
    notices: planNotices(given),
  };
}
