import type { ErrorCode } from '../../error-codes.js';
import { InputError } from '../../errors.js';
import type { Suggestion } from '../../notices.js';
import { fault, locate, quoteAll, type Location } from '../messages.js';
import type { InputOptions } from '../schema.js';
import { isLogarithm, plainName, splitHeader, type ColumnRole } from '../vocabulary/column-names.js';
import { drugTitle } from '../vocabulary/drug-title.js';
import type { Column, DrugColumns, Header } from '../vocabulary/header.js';
import type { WellSource } from '../well.js';

export type Measurements = Pick<WellSource, 'drugs' | 'effects' | 'total'>;
export type Chosen = InputOptions['columns'];

const DESCRIPTIONS = {
  d1: "the first drug's dose",
  d2: "the second drug's dose",
  effect: 'the effect',
  drug1: "the first drug's name",
  drug2: "the second drug's name",
};

/** Columns that are missing or ambiguous, with configurations that may settle it. They are tried before one is shown. */
export class ColumnQuestion extends InputError {
  /** @param otherwise What to say if none of them works. */
  constructor(
    code: ErrorCode,
    readonly at: Location,
    readonly problem: string,
    readonly tries: Chosen[],
    readonly otherwise: string,
    readonly advice: Suggestion[] = [],
  ) {
    super(code, `${locate(at)}: ${problem}${otherwise}`, at, ...advice);
  }
}

export function whichColumn(header: Header, found: Column[], key: keyof Chosen, chosen: Chosen) {
  const replicates = key === 'effect' ? ' If they are replicates, give "effect" a list of them.' : '';
  const problem = `${quoteAll(found.map(({ name }) => name))} could each be ${DESCRIPTIONS[key]}.${replicates}`;
  const tries = found.map(({ name }) => ({ ...chosen, [key]: name }));
  return new ColumnQuestion('ambiguous-column', header.at, problem, tries, ` Name one in input.columns.${key}.`);
}

function only(header: Header, found: Column[], key: keyof Chosen | 'unit', chosen: Chosen) {
  if (found.length <= 1) return found[0] as Column | undefined;
  header.refuseTwins(found);
  if (key !== 'unit') throw whichColumn(header, found, key, chosen);
  const cause = `${quoteAll(found.map(({ name }) => name))} could each be a dose's unit. Rename or remove all but one.`;
  throw fault('ambiguous-column', header.at, cause);
}

/** Replicates share a name and count up from 0 or 1; `viability24` and `viability48` are something else. */
export function areReplicates(columns: Column[]) {
  const numbers = columns.map(({ meaning }) => (meaning?.tag ? Number(meaning.tag) : NaN)).sort((a, b) => a - b);
  const sameStem = columns.every(({ meaning }) => meaning?.stem === columns[0].meaning?.stem);
  return sameStem && numbers[0] <= 1 && numbers.every((number, i) => number === numbers[0] + i);
}

/** The columns that the configuration names. In a monotherapy file they may be absent. */
function givenColumns(header: Header, chosen: Chosen, monotherapy: boolean) {
  const named = (key: keyof Chosen) =>
    [chosen[key] ?? []]
      .flat()
      .flatMap((name) => (monotherapy ? header.find(name) : header.require(name, `input.columns.${key}`)) ?? []);
  const given = {
    d1: named('d1'),
    d2: named('d2'),
    effect: named('effect'),
    drug1: named('drug1'),
    drug2: named('drug2'),
  };
  const claimed = Object.values(given).flat();
  const twice = claimed.find((column, i) => claimed.indexOf(column) !== i);
  if (twice)
    throw fault('ambiguous-column', { ...header.at, column: twice.name }, 'input.columns names this column twice.');
  const free = (role: ColumnRole, side?: number) =>
    header.withRole(
      role,
      (column) => !claimed.includes(column) && (side === undefined || header.side(column) === side),
    );
  return { given, free };
}

/** The columns that the configuration gives as the effect, or else those with the clearest names for one. */
export function namedEffects(header: Header, chosen: Chosen, monotherapy: boolean) {
  const { given, free } = givenColumns(header, chosen, monotherapy);
  if (given.effect.length > 0) return { columns: given.effect, given: true };
  // A lone `y1` or `rep1` is as likely to be something else.
  const columns = free('effect').filter(
    ({ meaning }, _, all) => !(all.length === 1 && meaning?.vagueness && meaning.tag),
  );
  return { columns: columns.sort((a, b) => Number(a.meaning?.tag) - Number(b.meaning?.tag)), given: false };
}

/** `Taxol_Units`, beside `Taxol_Concentration`. */
function unitNamedLike({ columns }: Header, dose: Column) {
  const drug = plainName(drugTitle(dose.name).name);
  const isOwn = ({ name }: Column) =>
    /units?$/i.test(name) && plainName(drugTitle(name.replace(/units?$/i, '')).name) === drug;
  return drug && !dose.meaning ? columns.find(isOwn) : undefined;
}

/** Finds the doses, names and units by their headers. A dose that none shows is left undefined. */
export function findDrugs(header: Header, chosen: Chosen, monotherapy: boolean): DrugColumns[] {
  const { given, free } = givenColumns(header, chosen, monotherapy);
  // Names and units follow their dose, also where the configuration takes the file's second drug as d1.
  const [first, second] = [given.d1, given.d2].map(([column]) =>
    column?.meaning?.role === 'dose' ? header.side(column) : 0,
  );
  const sides = [first || (second === 1 ? 2 : 1), second || (first === 2 ? 1 : 2)];
  const single = monotherapy && given.d2.length + free('dose', sides[1]).length === 0;

  const drugs = ([0, 1] as const).map((i): DrugColumns => {
    if (single && i === 1) return { headerUnit: '' };
    const ofDrug = (role: ColumnRole, orUntagged: boolean) => {
      const tagged = free(role, sides[i]);
      return tagged.length === 0 && orUntagged ? free(role, 0) : tagged;
    };
    const [doseKey, nameKey] = [`d${i ? 2 : 1}`, `drug${i ? 2 : 1}`] as const;
    // gDR numbers only its second drug: `Concentration` and `Concentration_2`.
    const unnumbered = single || (free('dose', sides[i]).length === 0 && free('dose', sides[1 - i]).length > 0);
    const dose = given[doseKey][0] ?? only(header, ofDrug('dose', unnumbered), doseKey, chosen);
    const nameless =
      single || (dose?.meaning?.role === 'dose' && header.side(dose) === 0 && free('drug', sides[1 - i]).length > 0);
    return {
      dose,
      name: given[nameKey][0] ?? only(header, ofDrug('drug', nameless), nameKey, chosen),
      unit: only(header, ofDrug('unit', true), 'unit', chosen) ?? (dose && unitNamedLike(header, dose)),
      headerUnit: dose ? splitHeader(dose.name).unit : '',
    };
  });

  const doses = drugs.flatMap(({ dose }) => dose ?? []);
  const logged = doses.find(({ name }) => isLogarithm(name));
  if (logged) {
    const cause = 'the doses are logarithms. Give the doses themselves, with 0 for no drug.';
    throw fault('log-dose', { ...header.at, column: logged.name }, cause);
  }

  const vagueDoses = doses.some(({ meaning }) => meaning?.vagueness);
  const further = [1, 2, 3, 4, 5, 6, 7, 8, 9]
    .filter((side) => !sides.includes(side))
    .map((side) => {
      const dose = free('dose', side).find(({ meaning }) => vagueDoses || !meaning?.vagueness);
      const unit = free('unit', side).at(0) ?? free('unit', 0).at(0);
      return { dose, name: free('drug', side).at(0), unit, headerUnit: dose ? splitHeader(dose.name).unit : '' };
    })
    .filter(({ dose, name }) => dose ?? name);
  return [...drugs, ...further];
}

/** Finds the doses, names, units and effects by their headers alone. */
export function findMeasurements(header: Header, chosen: Chosen, monotherapy: boolean): Measurements {
  const drugs = findDrugs(header, chosen, monotherapy);
  const { columns: effects, given } = namedEffects(header, chosen, monotherapy);
  if (!given && !areReplicates(effects)) only(header, effects, 'effect', chosen);
  const found = { d1: drugs[0].dose, d2: drugs[1].dose ?? (monotherapy && drugs[0].dose), effect: effects.at(0) };
  const missing = (['d1', 'd2', 'effect'] as const).find((key) => !found[key]);
  if (!missing) return { drugs, effects };
  const cause = `no column is recognised as ${DESCRIPTIONS[missing]} (${missing}). ${header.listing()} Name it in input.columns.${missing}.`;
  throw fault('missing-column', header.at, cause);
}
