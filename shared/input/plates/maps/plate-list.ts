import { cleanText } from '../../formats/row.js';
import { readSheets } from '../../formats/sheets.js';
import { plainName, recognise } from '../../vocabulary/column-names.js';
import { Header } from '../../tables/columns.js';
import { isMissing } from '../../vocabulary/numbers.js';
import { fault, type Location, quote } from '../../messages.js';
import type { Source } from '../../types.js';
import type { WellRole } from '../types.js';
import { headedTables, isLayoutHeader } from './map-table.js';
import { isRoleHeader, parseRole } from '../../vocabulary/roles.js';

export interface ListedPlate {
  name: string;
  at: Location;
  /** Several, where they share one physical plate. */
  layouts: string[];
  cellLine: string;
  /** `day0` or `ignore`, for the whole plate. */
  role: WellRole | null;
  labels: Map<string, string>;
}

export interface PlateList {
  name: string;
  sha256: string;
  plates: ListedPlate[];
  /** The columns that split blocks. */
  keys: string[];
  cellLineColumn?: string;
  warnings: string[];
}

/** These describe a plate without making it another experiment. */
const REMARK = /^(?:notes?|comments?|remarks?|description|operator|user|file(?:name)?|(?:read|seed|seeding)?date)$/;

const isPlateHeader = (name: string) => recognise(name)?.role === 'plate' || /^file(?:name)?$/.test(plainName(name));

export async function readPlateList(source: Source): Promise<PlateList> {
  const file = await readSheets(source);
  const [table] = headedTables(file, (names) => names.some(isPlateHeader));
  if (!table) throw fault('missing-column', { file: file.name }, 'a list of plates needs a column "plate".');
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
      role: text(role) ? parseRole(text(role), () => roleAt) : null,
      labels: new Map(others.map((column) => [column.name, text(column)])),
    };
    if (listed.name === '') throw fault('missing-key', { ...at, column: plate?.name }, 'the row names no plate.');
    if (listed.role && listed.role !== 'day0' && listed.role !== 'ignore')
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
    warnings: file.warnings,
  };
}
