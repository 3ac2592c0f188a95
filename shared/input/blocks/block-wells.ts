import { groupBy } from '../../group-by.js';
import { LIMITS } from '../../limits.js';
import type { BlockList } from './block-list.js';
import { fault, quote, quoteAll } from '../messages.js';
import type { SharedWells } from './shared-wells.js';
import { convertDose, parseUnit, type Unit } from '../vocabulary/units.js';
import { wellName } from '../plates/positions.js';
import type { Origins } from './schema.js';
import { shownName } from '../well.js';
import { FIELD, POSITIONS, REPLICATES, UNIT_CODES, type Group, type WellStore } from './well-store.js';

/** The fewest doses that make a curve. */
const CURVE_DOSES = 3;

/** One block's wells, column by column. Its own come first, then the shared ones. */
export class BlockWells {
  readonly doses: [number[], number[]] = [[], []];
  readonly effect: number[] = [];
  readonly unitCodes: [number[], number[]] = [[], []];
  /** The stored rows that hold each well, and where in them it starts. */
  readonly rows: Float64Array[] = [];
  readonly starts: number[] = [];
  ownCount = 0;
  /** The groups that gave shared wells. */
  readonly pools = new Set<number>();
  borrowed = false;
  copied = false;
  otherPlates = false;
  /** Whether doses that differ by a hair were made one. */
  logged = false;

  /** @param swap 1 where the stored well has the drugs the other way round. */
  push(rows: Float64Array, start: number, swap: number) {
    const units = rows[start + FIELD.unit];
    this.doses[swap].push(rows[start + FIELD.dose]);
    this.doses[1 - swap].push(rows[start + FIELD.dose + 1]);
    this.unitCodes[swap].push(units % UNIT_CODES);
    this.unitCodes[1 - swap].push(Math.floor(units / UNIT_CODES));
    this.effect.push(rows[start + FIELD.effect]);
    this.rows.push(rows);
    this.starts.push(start);
  }

  remove(wells: Set<number>) {
    this.ownCount -= [...wells].filter((well) => well < this.ownCount).length;
    const columns: unknown[][] = [...this.doses, ...this.unitCodes, this.effect, this.rows, this.starts];
    for (const column of columns) {
      const kept = column.filter((_, well) => !wells.has(well));
      kept.forEach((value, well) => (column[well] = value));
      column.length = kept.length;
    }
  }

  field(field: number) {
    return this.rows.map((rows, i) => rows[this.starts[i] + field]);
  }

  hasAlone(side: number) {
    return this.doses[side].some((dose, i) => dose > 0 && this.doses[1 - side][i] === 0);
  }

  hasUntreated() {
    return this.doses[0].some((dose, i) => dose === 0 && this.doses[1][i] === 0);
  }
}

/** A shared well: its stored rows, where it starts, and its drug's side there, or -1 if it is untreated. */
type Single = [rows: Float64Array, start: number, side: number];

/** A drug with itself needs its curve twice. Wells are dealt between the two; only a dose's sole well serves both. */
function splitBetweenSides(block: BlockWells, singles: Single[]) {
  if (singles.some(([, , side]) => side !== singles[0][2])) {
    for (const [rows, start] of singles) block.push(rows, start, 0);
    return;
  }
  for (const replicates of groupBy(singles, doseOf).values()) {
    block.copied ||= replicates.length === 1;
    const dealt = replicates.length === 1 ? [replicates[0], replicates[0]] : replicates;
    dealt.forEach(([rows, start], i) => block.push(rows, start, i % 2));
  }
}

const doseOf = ([rows, start, side]: Single) => (side < 0 ? 0 : rows[start + FIELD.dose + side]);

/** Plates differ, and a difference between plates would read as an interaction. So a block's own plates come first. */
function preferOwnPlates(block: BlockWells, singles: Single[], plateField: number | undefined) {
  if (plateField === undefined) return singles;
  const plates = new Set(block.field(plateField).slice(0, block.ownCount));
  plates.delete(0);
  if (plates.size === 0) return singles;
  const own = singles.filter(([rows, start]) => plates.has(rows[start + plateField]));
  const doses = (some: Single[]) => new Set(some.map(doseOf)).size;
  if (doses(own) >= Math.min(CURVE_DOSES, doses(singles))) return own;
  block.otherPlates = true;
  return singles;
}

/** @param wanted The drugs whose wells to take; the empty name takes untreated wells. */
function joinShared(block: BlockWells, wells: WellStore, { drugs }: Group, pools: number[], wanted: string[]) {
  const lines = new Set(block.field(FIELD.cellLine).slice(0, block.ownCount));
  const byDrug = new Map(wanted.map((drug): [string, Single[]] => [drug, []]));
  for (const pool of pools) {
    const rows = wells.store.rows(pool);
    const names = wells.group(pool).drugs;
    for (let start = 0; start < rows.length; start += wells.store.width) {
      const side = rows[start + FIELD.dose] > 0 ? 0 : rows[start + FIELD.dose + 1] > 0 ? 1 : -1;
      const line = rows[start + FIELD.cellLine];
      if (line !== 0 && !lines.has(line)) continue;
      if (byDrug.get(side < 0 ? '' : names[side])?.push([rows, start, side])) block.pools.add(pool);
    }
  }
  for (const [drug, all] of byDrug) {
    const singles = preferOwnPlates(block, all, wells.plateField);
    if (drug !== '' && drugs[0] === drugs[1]) splitBetweenSides(block, singles);
    else for (const [rows, start, side] of singles) block.push(rows, start, side < 0 || drugs[side] === drug ? 0 : 1);
  }
}

export function gatherWells(file: string, wells: WellStore, list: BlockList, shared: SharedWells, number: number) {
  const { store } = wells;
  const group = wells.group(number);
  const block = new BlockWells();
  [number, list.reversed.get(number)].forEach((own, swap) => {
    const rows = own === undefined ? new Float64Array(0) : store.rows(own);
    for (let start = 0; start < rows.length; start += store.width) block.push(rows, start, swap);
  });
  block.ownCount = block.effect.length;
  const fits = (pools: number[]) =>
    pools.reduce((sum, pool) => sum + store.count(pool), block.effect.length) <= LIMITS.rowsInBlock;

  const everything = [...group.drugs, ''];
  const near = block.ownCount > 0 ? shared.near.find(everything, group.context) : [];
  if (near.length > 0) joinShared(block, wells, group, near, everything);
  if (!fits([])) throw wells.tooManyRows(number, { file, line: wells.firstLines[number] });

  if (block.ownCount > 0 && shared.far.blanks.size > 0) {
    const lacking = everything.filter((_, side) => !(side < 2 ? block.hasAlone(side) : block.hasUntreated()));
    const far = shared.far.find(lacking, group.context).filter((pool) => !block.pools.has(pool));
    const before = block.effect.length;
    if (fits(far)) joinShared(block, wells, group, far, lacking);
    block.borrowed = block.effect.length > before;
  }
  return block;
}

/**
 * Brings one drug's doses in a block to one unit: the smallest that the block's own wells use.
 * `assumed` says that some doses had no unit, and were taken to have the only one given.
 */
export function unifyUnits(block: BlockWells, side: number, wells: WellStore, file: string, number: number) {
  const doses = block.doses[side];
  const codes = block.unitCodes[side];
  const distinct = (count: number) => [...new Set(codes.filter((_, i) => i < count && doses[i] > 0))];
  const all = distinct(codes.length);
  const { texts } = wells.units;
  if (all.length <= 1) return { unit: texts[all[0] ?? 0] || null, assumed: false };

  const units = new Map(all.filter(Boolean).map((code) => [code, parseUnit(texts[code])]));
  const unitOf = (code: number) => units.get(code) as Unit;
  const own = distinct(block.ownCount).filter(Boolean);
  const [target] = (own.length > 0 ? own : [...units.keys()]).sort(
    (a, b) => unitOf(a).power - unitOf(b).power || (texts[a] < texts[b] ? -1 : 1),
  );
  const { kind, power } = unitOf(target);
  const assumed = all.includes(0);
  const converted = doses.map((dose, i) =>
    codes[i] === 0 ? dose : convertDose(dose, unitOf(codes[i]), unitOf(target)),
  );
  if (
    [...units.values()].some((unit) => unit.kind !== kind || (assumed && unit.power !== power)) ||
    !converted.every(Number.isFinite)
  ) {
    const name = shownName(wells.group(number).drugs[side]);
    const given = quoteAll([...units.keys()].map((code) => texts[code])) + (assumed ? ' and no unit' : '');
    const cause = `in the block that starts here, the doses of ${name ? quote(name) : `the ${side ? 'second' : 'first'} drug`} are in ${given}, which cannot be converted. Give them in one unit.`;
    throw fault('mixed-units', { file, line: wells.firstLines[number] }, cause);
  }
  block.doses[side] = converted;
  return { unit: texts[target], assumed };
}

/** The failed plates that held the only wells of some of a block's doses. Ask before the doses are converted. */
export function lostPlates({ doses: [d1, d2] }: BlockWells, wells: WellStore, number: number): string[] {
  const lost = wells.lost.get(number);
  if (!lost) return [];
  const kept = new Set(d1.map((dose, i) => `${dose} ${d2[i]}`));
  return [...new Set([...lost].flatMap(([doses, plate]) => (kept.has(doses) ? [] : plate)))];
}

export function originsOf(block: BlockWells, wells: WellStore): Origins {
  const [codes, places] = [block.field(FIELD.origin), block.field(FIELD.line)];
  const parts = new Map([...new Set(codes)].map((code) => [code, wells.origins.texts[code].split('\0')]));
  const once = <T>(values: T[], none: T) =>
    values.every((value) => value === values[0]) ? (values[0] ?? none) : values;
  const part = (i: number) => codes.map((code) => parts.get(code)?.[i] || null);
  return {
    file: once(part(0) as string[], ''),
    sheet: once(part(1), null),
    line: once(
      places.map((place) => Math.floor(place / POSITIONS / REPLICATES) || null),
      null,
    ),
    replicate: once(
      places.map((place) => Math.floor(place / POSITIONS) % REPLICATES || null),
      null,
    ),
    plate: once(part(2), null),
    well: once(
      places.map((place) => (place % POSITIONS > 0 ? wellName((place % POSITIONS) - 1) : null)),
      null,
    ),
  };
}
