import type { Notice } from '../../../notices.js';
import type { RawFile } from '../../formats/sheets.js';
import { fault, noticeAt } from '../../messages.js';
import { PlateSheet, type Grid, holdsReadings } from './plate-sheet.js';
import { labelGrids } from './labels.js';
import { letteredGrids } from './lettered.js';
import { bareGrids, numberedGrids } from './unlettered.js';
import { listsAcross } from './wells-across.js';
import { listsDown } from './wells-down.js';

export interface SheetGrid extends Grid {
  sheet?: string;
}

/** Whether a list has only some of a grid's wells, or has its values but for rounding. */
function repeats(list: Grid, grid: Grid): boolean {
  const partial = !list.plate && list.positions.length < grid.positions.length;
  const values = new Map(grid.positions.map((position, i) => [position, parseFloat(grid.texts[i].replace(',', '.'))]));
  return list.positions.every((position, i) => {
    const [value, own] = [values.get(position), parseFloat(list.texts[i].replace(',', '.'))];
    return value !== undefined && (partial || !(Math.abs(own - value) > 0.005 * Math.abs(value)));
  });
}

/** Spaces cannot show where a well is empty, so the cells after it would slide into its place. */
function refuseUnevenLines(cells: PlateSheet, grids: Grid[], file: string) {
  for (const { rows, right } of grids) {
    const short = rows.find((row) => cells.row(row).length <= right);
    if (short === undefined) continue;
    const cause =
      'this row of the plate lacks some wells, and spaces do not show which. Export it with tabs or commas.';
    throw fault('ragged-row', { file, line: short + 1 }, cause);
  }
}

/** Every grid of readings in a file, in order, found by its shape alone. */
export function findGrids({ name: file, sheets, separator }: RawFile): { grids: SheetGrid[]; notices: Notice[] } {
  const notices: Notice[] = [];
  const found = sheets.map(({ name: sheet, rows }) => {
    const cells = new PlateSheet(rows);
    const headed = [...letteredGrids(cells), ...listsAcross(cells), ...numberedGrids(cells)].filter(holdsReadings);
    if (separator === ' ') refuseUnevenLines(cells, headed, file);
    const lists = listsDown(cells, { file, sheet });
    const bare = bareGrids(cells);
    for (const { top, bottom } of headed.length > 0 || lists.some(({ moment }) => moment) ? [] : bare.unplaced) {
      const cause = `${bottom - top + 1} lines of numbers are as wide as a plate, but were not read: without row letters, it is not clear which rows they are.`;
      notices.push(noticeAt('lines-unplaced', { file, sheet, line: top + 1 }, cause));
    }
    return { sheet, cells, lists, shaped: [...headed, ...bare.grids.filter(holdsReadings)] };
  });

  // Such a table is the reader's report on that grid, and its other columns are derived.
  const shaped = found.flatMap((sheet) => sheet.shaped);
  const grids = found.flatMap(({ sheet, cells, lists, shaped: own }) => {
    const reports = new Set(
      lists
        .filter((list) => !list.moment?.isListed && shaped.some((grid) => repeats(list, grid)))
        .map(({ top }) => top),
    );
    const kept = [...own, ...lists.filter(({ top }) => !reports.has(top))];
    kept.sort((a, b) => a.top - b.top || a.left - b.left);
    labelGrids(cells, kept);
    return kept.map((grid) => ({ ...grid, sheet }));
  });
  return { grids, notices };
}
