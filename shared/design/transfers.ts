import { positionAt, wellName } from '../input/plates/positions.js';
import type { Dispensing, PlannedPair, PlannedPlate } from './design-schema.js';
import { impossible } from './pairs.js';
import { clean } from './round-numbers.js';

type PlannedDrug = PlannedPair['drugs'][number];

/** Nanolitres. An Echo transfers whole droplets. */
export const DROPLET = 2.5;
/** A dose may be this share off what the map says. A fifth of what the analysis allows for a dilution step. */
const DOSE_TOLERANCE = 0.01;
/** A diluted source gives its highest dose in this many droplets, which a half, a fifth and a tenth all divide. */
const USUAL_DROPLETS = 40;
/** A 384-well polypropylene source plate works from 15 to 65 microlitres a well. These keep clear of both ends. */
const SOURCE = { rows: 16, columns: 24, left: 20, drawn: 40 };

/** A drug in solvent, or plain solvent. */
type Liquid = Pick<Dispensing['sources'][number], 'drug' | 'concentration' | 'unit' | 'dilution'>;

const PLAIN_SOLVENT: Liquid = { drug: null, concentration: null, unit: null, dilution: null };

/** The liquid and the droplets for each of a drug's doses: from the stock if that is exact, or else from a dilution. */
function portionsOf(drug: PlannedDrug, liquids: Liquid[], nanolitres: number, mostDroplets: number) {
  const { name, unit, dilutions } = drug;
  const stock = drug.stock as number;
  const liquidAt = (concentration: number) => ({
    drug: name,
    concentration,
    unit,
    dilution: Number((stock / concentration).toPrecision(4)),
  });
  const portions = new Map<number, { liquid: Liquid; droplets: number }>();
  for (const { dose } of dilutions) {
    const dropletsOf = (concentration: number) => (dose * nanolitres) / (concentration * DROPLET);
    const isExact = (concentration: number) => {
      const droplets = dropletsOf(concentration);
      return Math.round(droplets) <= mostDroplets && Math.abs(Math.round(droplets) / droplets - 1) <= DOSE_TOLERANCE;
    };
    const made = liquids.filter((liquid) => liquid.drug === name && liquid.unit === unit);
    const droplets = Math.max(Math.min(USUAL_DROPLETS, mostDroplets), Math.ceil(clean(dropletsOf(stock))));
    const concentration =
      [...made.map((liquid) => liquid.concentration as number), stock].find(isExact) ??
      clean((dose * nanolitres) / (droplets * DROPLET));
    const liquid = made.find((other) => other.concentration === concentration) ?? liquidAt(concentration);
    if (!liquids.includes(liquid)) liquids.push(liquid);
    portions.set(dose, { liquid, droplets: Math.round(dropletsOf(concentration)) });
  }
  return portions;
}

function sourceWell(index: number) {
  const [plate, place] = [Math.floor(index / (SOURCE.rows * SOURCE.columns)), index % (SOURCE.rows * SOURCE.columns)];
  return {
    plate: `Source${plate + 1}`,
    well: wellName(positionAt(Math.floor(place / SOURCE.columns), place % SOURCE.columns)),
  };
}

/**
 * The transfers that fill the plates, with solvent added until every well in use has the same. Every drug has a stock.
 * @param volume Microlitres in a well.
 * @param solvent The most percent of solvent.
 */
export function dispense(pairs: PlannedPair[], plates: PlannedPlate[], volume: number, solvent: number): Dispensing {
  const nanolitres = 1000 * volume;
  const mostDroplets = Math.floor(clean((nanolitres * solvent) / 200 / DROPLET));
  if (mostDroplets < 1) {
    const cause = `In ${volume} uL, a droplet of each drug is more than ${solvent}% of solvent`;
    throw impossible(`${cause}. Allow a larger volume or more solvent, or leave out the stocks.`);
  }
  const liquids: Liquid[] = [];
  const portions = pairs.map(({ drugs }) => drugs.map((drug) => portionsOf(drug, liquids, nanolitres, mostDroplets)));
  const filled = plates.flatMap(({ name: plate, wells }) =>
    wells
      .filter(({ role }) => role !== 'ignore')
      .map(({ well, pair, conc1, conc2 }) => {
        const own = pair === null ? [] : [conc1, conc2].flatMap((dose, drug) => portions[pair][drug].get(dose) ?? []);
        return { plate, well, own, droplets: own.reduce((total, { droplets }) => total + droplets, 0) };
      }),
  );
  const most = filled.reduce((most, { droplets }) => Math.max(most, droplets), 0);
  const wanted = filled.flatMap(({ plate, well, own, droplets }) =>
    [...own, { liquid: PLAIN_SOLVENT, droplets: most - droplets }]
      .filter((portion) => portion.droplets > 0)
      .map(({ liquid, droplets }) => ({ liquid, plate, well, volume: droplets * DROPLET })),
  );

  const sources: (Liquid & { drawn: number })[] = [];
  const open = new Map<Liquid, number>();
  const transfers = [...liquids, PLAIN_SOLVENT].flatMap((own) =>
    wanted
      .filter(({ liquid }) => liquid === own)
      .map(({ liquid, ...transfer }) => {
        let source = open.get(liquid);
        if (source === undefined || sources[source].drawn + transfer.volume > 1000 * SOURCE.drawn)
          open.set(liquid, (source = sources.push({ ...liquid, drawn: 0 }) - 1));
        sources[source].drawn += transfer.volume;
        return { source, ...transfer };
      }),
  );
  // A destination plate is loaded once.
  const order = new Map(plates.map(({ name }, i) => [name, i]));
  return {
    solvent: most * DROPLET,
    sources: sources.map(({ drawn, ...liquid }, i) => ({
      ...sourceWell(i),
      ...liquid,
      fill: SOURCE.left + 5 * Math.ceil(drawn / 5000),
    })),
    transfers: transfers.sort((a, b) => Number(order.get(a.plate)) - Number(order.get(b.plate))),
  };
}
