import { notice, type Notice } from '../../notices.js';
import { counted, printable } from '../../text.js';
import { fault, inBrackets } from '../messages.js';
import type { Content } from './bytes.js';
import { isFilled, type Row, type Sheet } from './row.js';
import { readXml } from './xml.js';

interface PrismColumn {
  title: string;
  subcolumns: string[][];
}

interface PrismTable {
  title: string;
  /** Otherwise a column's subcolumns are a mean and its spread. */
  hasReplicates: boolean;
  columns: PrismColumn[];
}

/** The table as Prism shows it: a column's title stands over the first of its replicates. */
function rowsOf({ hasReplicates, columns }: PrismTable, sheet: string): Row[] {
  const shown = columns.flatMap(({ title, subcolumns }) =>
    subcolumns.flat().some(isFilled)
      ? subcolumns.slice(0, hasReplicates ? undefined : 1).map((values, i) => [i === 0 ? title : '', ...values])
      : [],
  );
  const height = Math.max(0, ...shown.map(({ length }) => length));
  const rows = Array.from({ length: height }, (_, row) => ({
    line: row + 1,
    sheet,
    cells: shown.map((values) => values[row] ?? ''),
  }));
  return rows.filter(({ cells }) => cells.some(isFilled));
}

/** The data tables of a GraphPad Prism .pzfx file, each as a sheet. */
export async function readPrism(content: Content): Promise<{ sheets: Sheet[]; notices: Notice[] }> {
  const tables: PrismTable[] = [];
  let [table, column]: [PrismTable?, PrismColumn?] = [];
  let [text, isExcluded, excluded] = ['', false, 0];
  const isTable = (name: string) => name === 'Table' || name === 'HugeTable';
  const isColumn = (name: string) => ['RowTitlesColumn', 'XColumn', 'YColumn'].includes(name);
  async function* pieces() {
    yield* content.chunks();
  }
  await readXml(pieces(), {
    open(name, attribute) {
      if (isTable(name))
        tables.push(
          (table = { title: '', hasReplicates: (attribute('YFormat') ?? 'replicates') === 'replicates', columns: [] }),
        );
      else if (isColumn(name)) table?.columns.push((column = { title: '', subcolumns: [] }));
      else if (name === 'Subcolumn') column?.subcolumns.push([]);
      else if (name === 'd' || name === 'Title') [text, isExcluded] = ['', attribute('Excluded') === '1'];
    },
    text: (piece) => void (table && (text += piece)),
    close(name) {
      const titled = column ?? table;
      if (name === 'd') column?.subcolumns.at(-1)?.push(isExcluded ? '' : text.trim());
      if (name === 'd' && isExcluded && column) excluded++;
      if (name === 'Title' && titled) titled.title ||= text.replace(/\s+/g, ' ').trim();
      if (isColumn(name)) column = undefined;
      if (isTable(name)) table = undefined;
    },
  }).catch((error: Error) => {
    throw fault(
      'broken-workbook',
      { file: content.name },
      `the Prism file is damaged${inBrackets(error)}. Save it again.`,
    );
  });
  const sheets = tables.map((own, i) => {
    const name =
      own.title && tables.findIndex(({ title }) => title === own.title) === i
        ? own.title
        : `${own.title || 'Table'} ${i + 1}`;
    return { name, rows: () => [rowsOf(own, name)] };
  });
  const message = `${printable(content.name)}: ${counted(excluded, 'value')} that Prism marks as excluded went unused.`;
  return { sheets, notices: excluded > 0 ? [notice('excluded-in-prism', message)] : [] };
}
