import { groupBy } from '../../../group-by.js';
import { cleanText, isFilled, type Row } from '../../formats/row.js';
import type { RawFile } from '../../formats/sheets.js';
import { HEAD_ROWS } from '../../formats/text.js';
import { plainName } from '../../vocabulary/column-names.js';
import { fault, type Location, quote } from '../../messages.js';
import { splitTreatments } from '../../tables/long/treatment-column.js';
import { readTreatment } from '../../vocabulary/treatment-label.js';
import { PlateSheet, type Grid } from '../readings/plate-sheet.js';
import { labelGrids } from '../readings/labels.js';
import { letteredGrids } from '../readings/lettered.js';
import { wellName } from '../positions.js';
import { findWellColumns } from '../../vocabulary/well-places.js';

/** A map as one row a well, whatever form it came in. */
export interface MapTable {
  names: string[];
  at: Location;
  rows: Row[];
}

export const isLayoutHeader = (name: string) =>
  /^(?:plate)?(?:layout|map|template)(?:id|name|no|number)?$/.test(plainName(name));

const isComment = ({ cells }: Row) => /^#(?: |$)/.test(cells[0]);

/** Each sheet that has a header that passes the test, with the rows below it. */
export function headedTables({ name: file, sheets }: RawFile, isHeader: (names: string[]) => boolean): MapTable[] {
  return sheets.flatMap(({ name: sheet, rows }) => {
    const top = rows.slice(0, HEAD_ROWS).findIndex(({ cells }) => isHeader(cells.map(cleanText)));
    if (top < 0) return [];
    const names = rows[top].cells.map(cleanText);
    const repeatsHeader = ({ cells }: Row) => names.every((name, i) => name === cleanText(cells[i]));
    const body = rows.slice(top + 1).filter((row) => !isComment(row) && !repeatsHeader(row));
    return [
      {
        names,
        at: { file, sheet, line: rows[top].line },
        rows: sheet === undefined ? body : body.map((row) => ({ ...row, sheet })),
      },
    ];
  });
}

/** Sheets with the same header are one table. Unless a column tells them apart, each is a layout. */
export function longMap(file: RawFile): MapTable | undefined {
  const tables = headedTables(file, (names) => names.filter(isFilled).length > 2 && !!findWellColumns(names));
  const [first] = tables;
  const alike = tables.filter(({ names }) => names.join() === first.names.join());
  if (alike.length < 2) return first;
  const rows = alike.flatMap((table) => table.rows);
  if (first.names.some((name) => isLayoutHeader(name) || /^plate|barcode/i.test(name))) return { ...first, rows };
  const withSheet = (row: Row) => [...first.names.map((_, i) => row.cells[i] ?? ''), row.sheet ?? ''];
  return { ...first, names: [...first.names, 'layout'], rows: rows.map((row) => ({ ...row, cells: withSheet(row) })) };
}

type Stacked = Grid & { sheet?: string };

function rowsOfLayout(layout: string, grids: Stacked[], names: string[], file: string): Row[] {
  const rows = new Map<number, Required<Pick<Row, 'origins'>> & Row>();
  for (const [title, [grid, twin]] of groupBy(grids, ({ title }) => title)) {
    if (twin) {
      const cause = `the grid ${quote(title)} comes twice, so its wells are given twice. Put each layout on a sheet of its own, or under a line such as "Plate 2".`;
      throw fault('duplicate-well', { file, sheet: twin.sheet, line: twin.top + 1 }, cause);
    }
    const index = names.indexOf(title);
    grid.positions.forEach((position, i) => {
      const line = grid.rows[i] + 1;
      const row = rows.get(position) ?? { line, sheet: grid.sheet, cells: [wellName(position), layout], origins: [] };
      rows.set(position, row);
      row.cells[index] = grid.texts[i];
      row.origins[index] = { line, column: `${title}, ${wellName(position)}` };
    });
  }
  return [...rows.values()];
}

/** Lettered grids, one for each column of a long map, with that column's name in the corner or above. */
export function stackedMap({ name: file, sheets }: RawFile): MapTable | undefined {
  const grids = sheets.flatMap(({ name: sheet, rows }): Stacked[] => {
    const cells = new PlateSheet(rows);
    const found = letteredGrids(cells);
    labelGrids(cells, found);
    const ownTitle = ({ texts }: Grid) =>
      texts.some((text) => (readTreatment(text)?.length ?? 0) > 1) ? 'treatment' : '';
    return found.map((grid) => ({
      ...grid,
      sheet,
      title: ownTitle(grid) || grid.title || (found.length === 1 ? (sheet ?? '') : ''),
    }));
  });
  if (grids.length === 0) return undefined;
  const untitled = grids.find(({ title }) => title === '');
  if (untitled) {
    const cause = 'this grid has no name. Write what it holds, such as drug1 or conc1, in its top left corner.';
    throw fault('missing-column', { file, sheet: untitled.sheet, line: untitled.top + 1 }, cause);
  }
  const titles = [...new Set(grids.map(({ title }) => title))];
  const names = ['well', 'layout', ...titles];
  // Sheets are layouts where they repeat each other's grids.
  const layoutOf = ({ plate, sheet }: Stacked) => (titles.length < grids.length ? (plate?.name ?? sheet ?? '') : '');
  const rows = [...groupBy(grids, layoutOf)].flatMap(([layout, own]) => rowsOfLayout(layout, own, names, file));
  return { names, at: { file, sheet: grids[0].sheet, line: grids[0].top + 1 }, rows };
}

/** A column of labels such as `Alpha 5 nM + Beta 1 uM` becomes columns of drugs and doses. */
export function withDoseColumns(table?: MapTable): MapTable | undefined {
  const split =
    table &&
    splitTreatments(
      table.names,
      table.rows.map(({ cells }) => Array.from(cells, cleanText)),
    );
  if (!split) return table;
  const rows = table.rows.map(({ line, sheet, cells }) => ({
    line,
    sheet,
    cells: split.cells(Array.from(cells, cleanText)),
  }));
  return { ...table, names: split.names, rows };
}
