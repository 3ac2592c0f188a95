import { cleanText } from '../../formats/row.js';
import { readSheets } from '../../formats/sheets.js';
import { plainName, recognise } from '../../vocabulary/column-names.js';
import { Header } from '../../vocabulary/header.js';
import { isMissing } from '../../vocabulary/numbers.js';
import { fault, type Location, quote, quoteAll } from '../../messages.js';
import type { Source } from '../../types.js';
import { notice, type Notice } from '../../../notices.js';
import { counted } from '../../../text.js';
import { isTimeColumn } from '../../vocabulary/times.js';
import { isSample } from '../../well.js';
import { type Experiment, makeDay0 } from '../plate.js';
import { NameIndex } from '../readings/name-index.js';
import { parseRole } from './contents.js';
import { headedTables, isLayoutHeader } from './map-table.js';
import { isRoleHeader, type RoleWord } from '../../vocabulary/roles.js';

export interface ListedPlate {
  name: string;
  at: Location;
  /** Several, where they share one physical plate. */
  layouts: string[];
  cellLine: string;
  /** `day0` or `ignore`, for the whole plate. */
  role: RoleWord;
  labels: Map<string, string>;
}

export interface PlateList {
  name: string;
  sha256: string;
  plates: ListedPlate[];
  /** The columns that split blocks. */
  keys: string[];
  cellLineColumn?: string;
  notices: Notice[];
}

/** These describe a plate without making it another experiment. */
const REMARK = /^(?:notes?|comments?|remarks?|description|operator|user|file(?:name)?|(?:read|seed|seeding)?date)$/;

const isPlateHeader = (name: string) => recognise(name)?.role === 'plate' || /^file(?:name)?$/.test(plainName(name));

export async function readPlateList(source: Source): Promise<PlateList> {
  const file = await readSheets(source);
  const [table] = headedTables(file, (names) => names.some(isPlateHeader));
  if (!table) throw fault('missing-column', { file: file.name }, 'a list of plates needs a column "plate".');
  // Spaces do not divide a list of one column.
  if (file.separator === ' ' && table.names.length === 1)
    for (const row of table.rows) row.cells = [row.cells.join(' ')];
  const header = new Header(table.names, table.at);
  header.refuseTwins(header.columns);
  const plate = header.withRole('plate').at(0) ?? header.columns.find(({ name }) => isPlateHeader(name));
  const [layout, role] = [isLayoutHeader, isRoleHeader].map((test) => header.columns.find(({ name }) => test(name)));
  const cellLine = header.withRole('cellLine').at(0);
  const others = header.columns.filter((column) => ![plate, layout, role, cellLine].includes(column));

  const plates = new Map<string, ListedPlate>();
  for (const { cells, line } of table.rows) {
    const text = (column = { index: -1 }) =>
      isMissing(cells[column.index] ?? '') ? '' : cleanText(cells[column.index]);
    const at = { ...table.at, line };
    const roleAt = { ...at, column: role?.name };
    const listed: ListedPlate = {
      name: text(plate),
      at,
      layouts: text(layout) ? [text(layout)] : [],
      cellLine: text(cellLine),
      role: text(role) ? parseRole(text(role), roleAt) : 'sample',
      labels: new Map(others.map((column) => [column.name, text(column)])),
    };
    if (listed.name === '') throw fault('missing-key', { ...at, column: plate?.name }, 'the row names no plate.');
    if (!['sample', 'day0', 'ignore'].includes(listed.role))
      throw fault('bad-value', roleAt, 'the role of a whole plate can only be day0 or ignore.');
    const earlier = plates.get(listed.name);
    const rest = (entry: ListedPlate) => JSON.stringify([entry.cellLine, entry.role, ...entry.labels]);
    if (!earlier) plates.set(listed.name, listed);
    else if (text(layout) && !earlier.layouts.includes(text(layout)) && rest(earlier) === rest(listed))
      earlier.layouts.push(text(layout));
    else
      throw fault(
        'duplicate-well',
        at,
        `the plate ${quote(listed.name)} is listed twice, here and on line ${earlier.at.line}.`,
      );
  }
  const isKey = ({ name, meaning }: (typeof others)[number]) =>
    !REMARK.test(plainName(name)) && meaning?.role !== 'replicate' && meaning?.role !== 'plate';
  return {
    name: file.name,
    sha256: file.sha256,
    plates: [...plates.values()],
    keys: others.filter(isKey).map(({ name }) => name),
    cellLineColumn: cellLine?.name,
    notices: file.notices,
  };
}

/** Gives each plate what the list says of it, and leaves out the others. A well's own values come first. */
export function withList(experiment: Experiment, list: PlateList): Experiment {
  const index = new NameIndex(list.plates.map((listed) => ({ ...listed, aliases: [] })));
  const unlisted = experiment.plates.map(({ name }) => name).filter((name) => !index.find(name));
  if (unlisted.length === experiment.plates.length)
    throw fault(
      'map-mismatch',
      { file: list.name },
      `it names none of the plates, which are ${quoteAll(unlisted, 8)}.`,
    );
  const labels = [...new Set([...list.plates[0].labels.keys(), ...experiment.labels])];
  const places = labels.map((name) => experiment.labels.indexOf(name));
  const plates = experiment.plates.filter(({ name }) => (index.find(name)?.role ?? 'ignore') !== 'ignore');
  const keys = new Set(list.keys.toSorted((a, b) => Number(isTimeColumn(a)) - Number(isTimeColumn(b))));
  for (const { name, wells } of [...plates, { name: '', wells: experiment.singles }]) {
    const listed = index.find(name);
    const given = labels.map((label) => listed?.labels.get(label) ?? '');
    for (const well of wells) {
      well.cellLine ||= listed?.cellLine ?? '';
      well.labels = well.labels.length === 0 ? given : given.map((value, i) => well.labels[places[i]] || value);
    }
    if (listed?.role === 'day0') makeDay0(wells);
    // A column splits blocks if every plate with treated wells has a value in it.
    for (const key of listed && wells.some(isSample) ? keys : []) if (!listed?.labels.get(key)) keys.delete(key);
  }
  const unused = `The list does not name ${counted(unlisted.length, 'plate')}, which went unused: ${quoteAll(unlisted, 8)}.`;
  return {
    ...experiment,
    origin: { ...experiment.origin, list: { name: list.name, sha256: list.sha256 } },
    plates,
    labels,
    keys: [...new Set([...experiment.keys, ...keys])],
    renamed: list.cellLineColumn
      ? new Map(experiment.renamed).set(list.cellLineColumn, 'cell_line')
      : experiment.renamed,
    notices: [
      ...list.notices,
      ...experiment.notices,
      ...(unlisted.length > 0 ? [notice('plates-unmatched', unused)] : []),
    ],
  };
}
