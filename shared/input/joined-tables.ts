import { counted } from '../text.js';
import { isFilled, type Row } from './formats/row.js';
import { fault, quote } from './messages.js';
import { copies, digestOf, fileKeys } from './several-files.js';
import type { Table } from './tables/table.js';
import { placesIn, plainName } from './vocabulary/column-names.js';
import { Header } from './vocabulary/header.js';

/**
 * Tables with the same columns as one.
 * @param roles What each file is. Its name becomes the value of such a column, or goes before that of its own.
 */
export function joinTables(name: string, tables: Table[], roles: ('plate' | 'experiment')[]): Table {
  const [first] = tables;
  const form = ({ names, sheets }: Table) => `${sheets} ${names.map(plainName).filter(Boolean).sort()}`;
  const other = tables.find((table) => form(table) !== form(first));
  if (other) {
    const cause = `files of plates must be laid out alike, but this one has other columns or sheets than ${quote(first.name)}.`;
    throw fault('missing-column', other.header.at, cause);
  }
  const own = roles.flatMap((role) => first.header.withRole(role).at(0)?.index ?? []);
  const added = roles.filter((role) => first.header.withRole(role).length === 0);
  // Any column of sheets stays last.
  const end = first.names.length - Number(first.sheets);
  const names = first.names.toSpliced(end, 0, ...added);

  function rowReader(table: Table, label: string) {
    const theirs = table.names.map(plainName);
    const order = placesIn(table.names, first.names);
    const width = theirs.findLastIndex(Boolean) + 1;
    return (row: Row): Row => {
      // A row of another shape is a note, or is refused.
      const fits =
        row.cells.length >= width &&
        row.cells.filter(isFilled).length > 1 &&
        !row.cells.slice(theirs.length).some(isFilled);
      const cells = order.map((from, i) =>
        own.includes(i) && row.cells[from] ? `${label} ${row.cells[from]}` : (row.cells[from] ?? ''),
      );
      return { ...row, file: table.name, cells: fits ? cells.toSpliced(end, 0, ...added.map(() => label)) : row.cells };
    };
  }
  return {
    ...first,
    name,
    sha256: digestOf(tables),
    format: counted(tables.length, 'file'),
    names,
    header: new Header(names, first.header.at),
    get notices() {
      return [...copies(tables), ...tables.flatMap(({ notices }) => notices)];
    },
    async *rows() {
      for (const [i, { label }] of fileKeys(tables).entries()) {
        const read = rowReader(tables[i], label);
        for await (const batch of tables[i].rows()) yield batch.map(read);
      }
    },
  };
}
