import { fault, quote, quoteAll, setting } from '../../messages.js';
import { notice, type Notice, SOME_FILE } from '../../../notices.js';
import { counted } from '../../../text.js';
import { splitListedReads } from '../readings/choose-read.js';
import { NameIndex } from '../readings/name-index.js';
import type { ReadPlate } from '../readings/read-plates.js';
import type { ListedPlate, PlateList } from './plate-list.js';
import type { PlateLayout, PlateMap } from './read-map.js';

export interface Assignment {
  plate: ReadPlate;
  layouts: PlateLayout[];
  listed?: ListedPlate;
}

interface Assigned {
  assignments: Assignment[];
  notices: Notice[];
}

const GIVE_LIST = setting({ plates: { list: SOME_FILE } });

const namesOf = (items: readonly { name: string }[]) =>
  quoteAll(
    items.map(({ name }) => name),
    8,
  );

/** Pairs each plate that a file names with its readings, and says what is left over on either side. */
function pair<T extends { name: string }>(read: ReadPlate[], named: T[], file: string) {
  const plates = splitListedReads(
    read,
    named.map(({ name }) => name),
  );
  const index = new NameIndex(plates);
  const pairs = new Map<ReadPlate, T>();
  for (const entry of named) {
    const plate = index.find(entry.name);
    const earlier = plate && pairs.get(plate);
    if (earlier)
      throw fault('duplicate-well', { file }, `${namesOf([earlier, entry])} both name the plate ${quote(plate.name)}.`);
    if (plate) pairs.set(plate, entry);
  }
  if (pairs.size === 0) {
    const grids = plates[0].reads.length > 1 ? `, with the grids ${namesOf(plates[0].reads)}` : '';
    const cause = `it fits no plate. It names ${namesOf(named)}, but the readings have ${namesOf(plates)}${grids}. Use those names, or pair them in a list of plates with the columns "plate" and "layout".`;
    throw fault('map-mismatch', { file }, cause);
  }
  const unnamed = plates.filter((plate) => !pairs.has(plate));
  const unread = named.filter(({ name }) => !index.find(name));
  const messages = [
    unnamed.length > 0 &&
      `${quote(file)} does not name ${counted(unnamed.length, 'plate')} of the readings, which went unused: ${namesOf(unnamed)}.`,
    unread.length > 0 &&
      `There are no readings for ${counted(unread.length, 'plate')} of ${quote(file)}: ${namesOf(unread)}.`,
  ];
  return {
    pairs: [...pairs],
    notices: messages.flatMap((message) => (message ? notice('plates-unmatched', message) : [])),
  };
}

function byList(read: ReadPlate[], map: PlateMap, list: PlateList): Assigned {
  const { pairs, notices } = pair(read, list.plates, list.name);
  const index = new NameIndex(map.layouts);
  const layoutsOf = (plate: ReadPlate, { name, layouts, at }: ListedPlate) => {
    if (layouts.length === 0 && map.layouts.length === 1 && map.namedBy !== 'plate') return map.layouts;
    if (
      map.layouts.length === 1 &&
      map.layouts[0].name === '' &&
      new Set(list.plates.flatMap((p) => p.layouts)).size === 1
    )
      return map.layouts;
    const byOwnName = () =>
      map.namedBy === 'plate' ? (index.find(name) ?? index.find(plate.name)) : sameName(plate, index);
    const found = layouts.length > 0 ? layouts.map((layout) => index.find(layout)) : [byOwnName()];
    if (found.every((layout) => layout !== undefined)) return found;
    const wanted = layouts.length > 0 ? `no layout ${quote(layouts[found.indexOf(undefined)])}` : 'nothing';
    const has =
      map.layouts[0].name === ''
        ? 'It has no column "layout".'
        : `It has ${namesOf(map.layouts)}. Name one in the column "layout".`;
    throw fault('map-mismatch', at, `${quote(map.name)} has ${wanted} for the plate ${quote(name)}. ${has}`);
  };
  const assignments = pairs
    .filter(([, listed]) => listed.role !== 'ignore')
    .map(([plate, listed]) => ({ plate, listed, layouts: layoutsOf(plate, listed) }));
  return { assignments, notices };
}

/** A layout called what the plate is called. A mere number, such as "Plate 2", proves nothing. */
function sameName({ name, aliases }: ReadPlate, index: NameIndex<PlateLayout>): PlateLayout | undefined {
  const telling = [name, ...aliases].filter((alias) => !/^(?:plate|sheet)?[\W_]*\d{1,3}$/i.test(alias));
  return telling.map((alias) => index.find(alias)).find(Boolean);
}

/** Whether layouts could be parts of one plate: no well is in two of them, and each has wells that were read. */
function fitTogether(layouts: PlateLayout[], { scans }: ReadPlate): boolean {
  const filled = layouts.map(({ wells }) => [...wells].flatMap(([position, { note }]) => (note ? [] : [position])));
  const read = new Set(scans.flatMap(({ positions }) => [...positions]));
  const all = filled.flat();
  return new Set(all).size === all.length && filled.every((own) => own.some((position) => read.has(position)));
}

function withoutList(plates: ReadPlate[], map: PlateMap): Assigned {
  const { layouts } = map;
  const index = new NameIndex(layouts);
  const named = plates.flatMap((plate) => sameName(plate, index) ?? []);
  if (named.length === plates.length && layouts[0].name !== '') {
    const spare = layouts.filter((layout) => !named.includes(layout));
    return {
      assignments: plates.map((plate, i) => ({ plate, layouts: [named[i]] })),
      notices:
        spare.length > 0
          ? [notice('plates-unmatched', `No plate has the name of ${namesOf(spare)} in ${quote(map.name)}.`)]
          : [],
    };
  }
  const assignments = plates.map((plate) => ({ plate, layouts }));
  if (layouts.length === 1) {
    const warning = `${quote(map.name)} reports one dispensed plate, which was taken as the layout of all ${plates.length} plates.`;
    return {
      assignments,
      notices: map.namedBy === 'dispenser' && plates.length > 1 ? [notice('one-layout', warning)] : [],
    };
  }
  const advice = 'a list of plates with the columns "plate" and "layout"';
  if (plates.length === 1 && fitTogether(layouts, plates[0])) {
    const warning = `The plates ${namesOf(layouts)} of ${quote(map.name)} share no well, and only ${namesOf(plates)} was read, so they were taken as parts of that one plate. If they are not, give ${advice}.`;
    return { assignments, notices: [notice('layouts-joined', warning, GIVE_LIST)] };
  }
  const cause = `it has ${counted(layouts.length, 'layout')}, ${namesOf(layouts)}, and nothing says which is on ${namesOf(plates)}. Give ${advice}.`;
  throw fault('map-mismatch', { file: map.name }, cause, GIVE_LIST);
}

/** Settles which layout is on which plate. Numbers are never matched unless the user wrote them as the plates' names. */
export function assignLayouts(plates: ReadPlate[], map: PlateMap, list?: PlateList): Assigned {
  if (list) return byList(plates, map, list);
  if (map.namedBy !== 'plate') return withoutList(plates, map);
  const { pairs, notices } = pair(plates, map.layouts, map.name);
  return { assignments: pairs.map(([plate, layout]) => ({ plate, layouts: [layout] })), notices };
}
