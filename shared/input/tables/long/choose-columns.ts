import { type Notice, SOME_FILE, type Suggestion } from '../../../notices.js';
import { noticeAt, quote, quoteAll, setting } from '../../messages.js';
import type { InputOptions } from '../../schema.js';
import { plainName, splitHeader } from '../../vocabulary/column-names.js';
import {
  ColumnQuestion,
  findDrugs,
  findMeasurements,
  namedEffects,
  whichColumn,
  type Chosen,
  type Measurements,
} from '../columns.js';
import { type Column, type Header } from '../../vocabulary/header.js';
import { isNumber, looksNumeric } from '../../vocabulary/numbers.js';
import type { Table } from '../table.js';
import { DoseSearch } from './dose-columns.js';
import { EffectSearch, findTotal } from './effect-columns.js';
import type { Sample } from './sample.js';

/** The columns that hold the measurements, and what the user should know of their choice. */
export interface ChosenColumns extends Measurements {
  notices: Notice[];
  doubtful: boolean;
}

const TABLE = 'a table with a row for each well, such as "conc1,conc2,viability" above "0,0,100" and "10,5,40"';
const GRID =
  'a grid with one drug\'s doses along the top and the other\'s down the side, such as ",0,5" above "0,100,80" and "10,70,40"';

/** Pairs of columns to try as the doses, each with the columns to try as its effect. */
function readings(header: Header, sample: Sample, search: DoseSearch, chosen: Chosen, effects: Column[]): Chosen[] {
  const named = search.candidates.filter((column) => search.isNamed(column));
  const pairs = [
    ...search.designs(1),
    ...named.flatMap((first, i) => named.slice(i + 1).map((second) => [first, second])),
  ];
  const given = [chosen.d1, chosen.d2].flatMap((name) => (name && header.find(name)) || []);
  return pairs
    .filter((pair) => given.every((column) => pair.includes(column)))
    .flatMap((pair) => {
      const [d1, d2] = pair.map(({ name }) => name);
      const doses = chosen.d1 === d2 || chosen.d2 === d1 ? { d1: d2, d2: d1 } : { d1, d2 };
      if (effects.length > 0) return [{ ...chosen, ...doses }];
      return new EffectSearch(header, sample, pair).candidates
        .slice(0, 3)
        .map(({ name }) => ({ ...chosen, ...doses, effect: name }));
    });
}

function missingDoses(
  header: Header,
  sample: Sample,
  search: DoseSearch,
  chosen: Chosen,
  found: (Column | undefined)[],
  effects: Column[],
) {
  const ask = (cause: string, tries: Chosen[] = [], layout = TABLE, ...advice: Suggestion[]) =>
    new ColumnQuestion(
      'missing-column',
      header.at,
      cause,
      tries,
      ` The nearest layout that can be read is ${layout}.`,
      advice,
    );
  const numeric = header.columns.filter(({ name }) => looksNumeric(name));
  if (numeric.length === header.columns.length) {
    const cause = 'the table has no header, and no row and column of doses.';
    return ask(cause, [], header.columns.length > 3 || header.columns[0]?.index > 0 ? GRID : TABLE);
  }
  if (header.columns.length < 2 ? sample.rows[0]?.length > 3 : numeric.length > header.columns.length / 2) {
    const cause = 'the doses were not found: no header names them, and no grid has one for every row and column.';
    return ask(cause, [], GRID);
  }
  const lone = header.withRole('dose');
  const tries = readings(header, sample, search, chosen, effects);
  const mixture = header.columns
    .flatMap((column) => sample.texts(column))
    .find((text) => /\p{L}.*[+&].*\p{L}/u.test(text));
  if (lone.length === 1 && mixture) {
    return ask(
      `${quote(mixture)} is a mixture, but ${quote(lone[0].name)} gives one dose for it. Give each drug's own dose in a column of its own, with 0 where it is absent: a total of 8 at 1:1 is 4 and 4.`,
      tries,
    );
  }
  if (lone.length === 1 && header.side(lone[0]) === 0 && !found.some(Boolean) && effects.length > 0) {
    return ask(
      `there is one dose column, ${quote(lone[0].name)}, where combinations need two (d1 and d2). A file of single drugs goes beside a file of combinations. ${header.listing()}`,
      tries,
      TABLE,
      setting({ monotherapy: SOME_FILE }),
    );
  }
  const lacking = found[0]
    ? "the second drug's dose (d2)"
    : found[1]
      ? "the first drug's dose (d1)"
      : 'a dose (d1 and d2)';
  const why = tries.length > 0 ? '' : ` No two columns of numbers form a grid or rays, with 0 for each drug alone.`;
  return ask(`no column is recognised as ${lacking}.${why} ${header.listing()}`, tries);
}

function chooseDoses(header: Header, sample: Sample, chosen: Chosen, monotherapy: boolean, effects: Column[]) {
  const first = findDrugs(header, chosen, monotherapy);
  const doses = first.slice(0, 2).map(({ dose }) => dose);
  const known = doses.flatMap((dose) => dose ?? []);
  const untagged = (column: Column) => ({ dose: column, headerUnit: splitHeader(column.name).unit });
  if (known.length === 2 && known.every(({ meaning }) => meaning)) return { drugs: first };
  if (monotherapy && known.length > 0) return { drugs: first };
  const search = new DoseSearch(header, sample, known, effects);
  if (known.length === 2) return { drugs: [...first, ...search.beside(known).map(untagged)] };

  // A row of data that stands where the header should may hold any word.
  if (header.columns.filter(({ name }) => isNumber(name)).length > header.columns.length / 2)
    throw missingDoses(header, sample, search, chosen, doses, effects);
  header.refuseTwins(header.withRole('dose'));
  const found = search.find();
  if (!found || !known.every((column) => found.columns.includes(column)))
    throw missingDoses(header, sample, search, chosen, doses, effects);
  const spare = found.columns.filter((column) => !known.includes(column));
  const [d1, d2] = doses.map((dose) => (dose ?? (spare.shift() as Column)).name);
  const drugs = findDrugs(header, { ...chosen, d1, d2 }, monotherapy);
  const more = spare.filter((column) => !drugs.some(({ dose }) => dose === column));
  const counting = found.columns.some((column) => search.counts(column))
    ? ' If 0, 1, 2 and so on only number the doses, tau is wrong.'
    : '';
  const guess = `No columns have known names for the doses. ${quoteAll(found.columns.map(({ name }) => name))} were taken, since they form a grid or rays with zeros.${counting}`;
  return { drugs: [...drugs, ...more.map(untagged)], guess: found.byValues ? guess : undefined };
}

function missingEffect(header: Header, chosen: Chosen, candidates: Column[]) {
  const why = candidates.length > 0 ? '' : ' No other column holds numbers that vary.';
  return new ColumnQuestion(
    'missing-column',
    header.at,
    `no column is recognised as the effect.${why} ${header.listing()}`,
    candidates.map(({ name }) => ({ ...chosen, effect: name })),
    candidates.length > 0 ? ' Name it in input.columns.effect.' : ` The nearest layout that can be read is ${TABLE}.`,
  );
}

/** gDR keeps the reading of empty wells in a column of its own. */
function unsubtracted(header: Header, sample: Sample, [effect]: Column[]) {
  const background = header.columns.find(({ name }) => plainName(name) === 'backgroundvalue');
  const matters = background && plainName(effect.name) === 'readoutvalue' && sample.distinct(background).some(Boolean);
  return matters
    ? `${quote(background.name)} was not subtracted from ${quote(effect.name)}, so inhibition is understated.`
    : undefined;
}

/**
 * Finds the doses, names, units and effects: by their names, and failing that by the table's structure.
 * In a monotherapy file one drug is enough, and chosen names may be absent.
 */
export function chooseColumns(
  table: Table,
  sample: Sample,
  options: InputOptions,
  monotherapy: boolean,
): ChosenColumns {
  const { header } = table;
  if (table.layout.unfolding) return { ...findMeasurements(header, {}, monotherapy), notices: [], doubtful: false };
  const chosen = options.columns;
  const named = namedEffects(header, chosen, monotherapy);
  const { guess, drugs } = chooseDoses(header, sample, chosen, monotherapy, named.columns);
  const doses = drugs.flatMap(({ dose }) => dose ?? []);
  header.refuseTwins(named.columns);
  const effects = named.given
    ? { columns: named.columns }
    : new EffectSearch(header, sample, doses).find(named.columns);
  if (Array.isArray(effects))
    throw named.columns.length > 0
      ? whichColumn(header, effects, 'effect', chosen)
      : missingEffect(header, chosen, effects);
  // `A`, `B` and `D1` may be a plate's rows or wells, so with an unknown effect they must look like doses too.
  if (!monotherapy && named.columns.length === 0 && doses.some(({ name }) => /^[A-Z]\d?$/.test(name))) {
    const isDesign = new DoseSearch(header, sample, doses, effects.columns).designs().length > 0;
    if (!isDesign) throw missingEffect(header, chosen, effects.columns);
  }
  const counts = options.scale === 'auto' ? findTotal(header, sample, effects.columns, doses) : undefined;
  const told = {
    'doses-guessed': guess,
    'effect-chosen': effects.warning,
    'counts-of-total': counts?.warning,
    'background-kept': unsubtracted(header, sample, effects.columns),
  };
  return {
    drugs,
    effects: effects.columns,
    total: counts?.total,
    notices: Object.entries(told).flatMap(([code, text]) => (text ? noticeAt(code, { file: table.name }, text) : [])),
    doubtful: Boolean(guess ?? effects.doubtful ?? counts),
  };
}
