// A map by rule: "the top dose here, and two-fold down".

import { groupBy } from '../../../group-by.js';
import { counted } from '../../../text.js';
import { fault, quote } from '../../messages.js';
import type { WellRole } from '../../vocabulary/roles.js';
import { parseWell, rowNumber } from '../../vocabulary/well-places.js';
import { type Dose, NO_DRUG } from '../../well.js';
import type { LayoutRule, Region, RuledDrug } from '../options.js';
import { type PlateWell, unreadWell } from '../plate.js';
import { columnOf, type Format, lastPosition, positionAt, rowOf, wellName } from '../positions.js';

export const RULE = 'input.plates.layout';

const ROLES: WellRole[] = ['vehicle', 'blank', 'killed', 'day0', 'ignore'];

const refuse = (cause: string) => fault('invalid-config', { file: RULE }, cause);

function offPlate(text: string, format: Format) {
  const plate = `${format.rows * format.columns} wells, A1 to ${wellName(lastPosition(format))}`;
  return fault('map-mismatch', { file: RULE }, `${quote(text)} goes beyond the plate, which has ${plate}.`);
}

const span = (from: number, to: number) =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => from + Math.sign(to - from) * i);

const rectangle = (from: number, to: number) =>
  span(rowOf(from), rowOf(to)).flatMap((row) =>
    span(columnOf(from), columnOf(to)).map((column) => positionAt(row, column)),
  );

/** The two ends of each range in a text such as `1-5, 7`. */
function endsIn(text: string, parse: (name: string) => number, example: string): [number, number][] {
  return text.split(/[,;]/).map((range) => {
    const [from, to = from, ...more] = range.split(/[-–:]/).map((name) => parse(name.trim()));
    if (from >= 0 && to >= 0 && more.length === 0) return [from, to];
    throw refuse(`${quote(text)} is not a range of ${example}.`);
  });
}

/** The wells of ranges such as `A12-H12`, each a rectangle between two corners. */
export function wellsIn(ranges: Region['wells'], format: Format): number[] {
  return [ranges ?? []].flat().flatMap((text) => {
    const wells = endsIn(text, parseWell, 'wells, such as "A12-H12"').flatMap(([from, to]) => rectangle(from, to));
    if (wells.some((well) => rowOf(well) >= format.rows || columnOf(well) >= format.columns))
      throw offPlate(text, format);
    return wells;
  });
}

const columnNumber = (name: string) => (/^\d{1,3}$/.test(name) ? Number(name) - 1 : -1);

/** The rows or columns that hold a drug. One that names neither has a single place: everywhere. */
function placesOf({ name, rows, columns }: RuledDrug, format: Format) {
  if (rows !== undefined && columns !== undefined)
    throw refuse(
      `${quote(name)} has both rows and columns. Give the ones that its doses run along, and bound its region with "wells".`,
    );
  if (rows === undefined && columns === undefined) return { places: [0], placeOf: () => 0 };
  const text = String(rows ?? columns);
  const ends =
    rows === undefined
      ? endsIn(text, columnNumber, 'columns, such as "1-10"')
      : endsIn(text, rowNumber, 'rows, such as "A-G"');
  if (Math.max(...ends.flat()) >= (rows === undefined ? format.columns : format.rows)) throw offPlate(text, format);
  return { places: ends.flatMap(([from, to]) => span(from, to)), placeOf: rows === undefined ? columnOf : rowOf };
}

function dosesOf({ name, top, fold, doses, dose, rows, columns }: RuledDrug, count: number): number[] {
  if (
    [top, doses, dose].filter((given) => given !== undefined).length !== 1 ||
    (top === undefined && fold !== undefined)
  )
    throw refuse(`give ${quote(name)} either "top" and "fold", or "doses", or one "dose".`);
  if ((rows ?? columns) === undefined && (fold !== undefined || (doses?.length ?? 0) > 1))
    throw refuse(`${quote(name)} has several doses, so it needs "rows" or "columns".`);
  if (doses && doses.length !== count)
    throw refuse(`${quote(name)} has ${counted(doses.length, 'dose')} for ${counted(count, rows ? 'row' : 'column')}.`);
  if (top !== undefined && fold === undefined && count > 1)
    throw refuse(`${quote(name)} has a top dose, so it needs "fold": 2 halves the dose at each step.`);
  return doses ?? span(0, count - 1).map((step) => dose ?? Number((Number(top) / (fold ?? 1) ** step).toPrecision(12)));
}

/** What gives each of a region's drugs in a well. A drug that is named twice along the rows, or the columns, is one. */
function dosers(drugs: RuledDrug[], format: Format): ((position: number) => Dose)[] {
  const alike = groupBy(drugs, ({ name, unit, rows, columns }) => JSON.stringify([name, unit, !rows, !columns]));
  return [...alike.values()].map((series) => {
    const [{ name, unit = '', rows }] = series;
    const byPlace = new Map<number, number>();
    for (const drug of series) {
      const { places } = placesOf(drug, format);
      dosesOf(drug, places.length).forEach((dose, i) => {
        if (byPlace.has(places[i])) throw refuse(`${quote(name)} is given twice in one ${rows ? 'row' : 'column'}.`);
        byPlace.set(places[i], dose);
      });
    }
    const { placeOf } = placesOf(series[0], format);
    return (position) => {
      const dose = byPlace.get(placeOf(position));
      return dose ? { name, unit, dose } : NO_DRUG;
    };
  });
}

function treatedWells(
  { drugs = [], wells, cellLine = '' }: Region,
  format: Format,
  wasRead: (position: number) => boolean,
) {
  const doses = dosers(drugs, format);
  const extent = wells === undefined ? rectangle(0, lastPosition(format)) : [...new Set(wellsIn(wells, format))];
  for (const drug of drugs) {
    const { places, placeOf } = placesOf(drug, format);
    const inside = new Set(extent.map(placeOf));
    if (!places.every((place) => inside.has(place)))
      throw refuse(`${quote(drug.name)} goes beyond the wells of its region, ${quote(String(wells))}.`);
  }
  return extent.flatMap((position) => {
    const all = doses.map((doseAt) => doseAt(position));
    const given = all.filter(({ dose }) => dose > 0);
    if (given.length > 3) throw refuse(`the well ${wellName(position)} would hold more than three drugs.`);
    // Nothing says that the rest of the plate was used.
    if (wells === undefined && given.length < 2 && !wasRead(position)) return [];
    const [first = NO_DRUG, second = NO_DRUG, ...third] = all.length > 3 ? given : all;
    return unreadWell({ drugs: [first, second, ...third], at: { file: RULE }, position, cellLine });
  });
}

/**
 * What a rule puts in each well of a plate, by position. A well with a role holds no drug. Throws an `InputError` if
 * the rule contradicts itself or does not fit.
 */
export function wellsByRule(rule: LayoutRule, format: Format, wasRead: (position: number) => boolean = () => true) {
  const regions = [rule].flat();
  const wells = new Map<number, PlateWell>();
  const twice = (position: number, how: string) =>
    fault('duplicate-well', { file: RULE }, `the well ${wellName(position)} ${how}.`);
  for (const { cellLine = '', ...region } of regions) {
    for (const role of ROLES) {
      for (const position of wellsIn(region[role], format)) {
        const earlier = wells.get(position);
        if (earlier && earlier.role !== role) throw twice(position, `is both ${earlier.role} and ${role}`);
        if (earlier && earlier.cellLine !== cellLine && role !== 'blank' && role !== 'ignore')
          throw twice(position, 'has two cell lines');
        wells.set(position, unreadWell({ drugs: [NO_DRUG, NO_DRUG], role, at: { file: RULE }, position, cellLine }));
      }
    }
  }
  const treated = regions.filter(({ drugs, wells }) => drugs?.length || wells !== undefined);
  if (!treated.some(({ drugs }) => drugs?.length)) throw refuse('it names no drugs.');
  if (treated.length > 1 && treated.some((region) => region.wells === undefined))
    throw refuse(
      'several regions share the plate, so each needs "wells", such as "A1-H6": its doses, with the row and the column that have none.',
    );
  for (const well of treated.flatMap((region) => treatedWells(region, format, wasRead))) {
    const earlier = wells.get(well.position);
    if (!earlier) wells.set(well.position, well);
    else if (!earlier.role) throw twice(well.position, 'lies in two regions');
  }
  return wells;
}
