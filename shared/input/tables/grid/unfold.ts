import { mean } from '../../../numerics/statistics.js';
import type { Row } from '../../formats/row.js';
import { columnLetter, fault, noticeAt, quote, quoteAll } from '../../messages.js';
import type { Unfolding } from '../layout.js';
import { isNumber, NumberReader, roughNumber } from '../../vocabulary/numbers.js';
import { captionsOf, controlColumns } from './captions.js';
import type { DoseSheet } from './dose-sheet.js';
import { doseLabel } from './dose-axis.js';
import type { Grid, Placed } from './find-grids.js';
import type { GridNumbers, Labels } from './labels.js';

/** Fewer numbers than this outside the grids are dates and notes, not data. */
const FEW_NUMBERS = 4;

/** Turns a sheet's grids into long rows, and says what it had to leave out. */
export class GridUnfolder {
  constructor(
    private readonly context: Unfolding,
    private readonly cells: DoseSheet,
  ) {}

  private at(row: number, column: number) {
    const { sheet, line } = this.cells.rows[row];
    const shift = this.cells.shifted.has(row) ? 1 : 0;
    return { file: this.context.file, sheet, line, column: columnLetter(Math.max(0, column - shift)) };
  }

  private warn(code: string, row: number, column: number, text: string) {
    this.context.warn(noticeAt(code, this.at(row, column), text));
  }

  private meanOf({ side }: Grid, columns: number[], read: (cell: string) => number = roughNumber) {
    return mean(
      side.flatMap(({ at }) => columns.map((column) => read(this.cells.text(at, column)))).filter(Number.isFinite),
    );
  }

  /** A mistyped dose ends its axis early, and would lose the lines beyond it. */
  private refuseBrokenAxis({ corner, side, top }: Grid) {
    const { cells } = this;
    const [row, column] = [side[side.length - 1].at + corner.down, top[top.length - 1].at + corner.right];
    const freeNumber = (at: number, i: number) => isNumber(cells.free(at, i));
    const [nextRow, nextColumn] = [row + corner.down, column + corner.right];
    const broken =
      freeNumber(row, top[0].at) && doseLabel(cells.free(nextRow, corner.column)) && freeNumber(nextRow, top[0].at)
        ? [row, corner.column]
        : freeNumber(side[0].at, column) &&
            doseLabel(cells.free(corner.row, nextColumn)) &&
            freeNumber(side[0].at, nextColumn)
          ? [corner.row, column]
          : undefined;
    if (!broken) return;
    const text = cells.text(broken[0], broken[1]);
    const cause = `${text ? `${quote(text)} is not a dose` : 'a dose is missing'}, but the grid goes on beyond it.`;
    throw fault('bad-matrix', this.at(broken[0], broken[1]), cause);
  }

  private refuseShortRows({ corner, side, top }: Grid) {
    const last = Math.max(top[0].at, top.findLast(({ subcolumn }) => subcolumn === 0)?.at ?? 0);
    const short = side.find(
      ({ at }) => this.cells.rows[at].sheet === undefined && this.cells.rows[at].cells.length <= last,
    );
    if (!short) return;
    const cause = `the row has fewer cells than the grid has doses on line ${this.cells.rows[corner.row].line}.`;
    throw fault('ragged-row', { ...this.at(short.at, 0), column: undefined }, cause);
  }

  /** Prism can also hold a mean, an SD and a count in a dose's subcolumns. */
  private refuseUnlikeSubcolumns(grid: Grid) {
    const size = (subcolumn: number) =>
      this.meanOf(
        grid,
        grid.top.flatMap((line) => (line.subcolumn === subcolumn ? line.at : [])),
        (cell) => Math.abs(roughNumber(cell)),
      );
    const second = grid.top.find(({ subcolumn }) => subcolumn === 1);
    if (!second || !(size(1) < size(0) / 3)) return;
    const cause =
      "each dose's second column is much smaller than its first, so they are not replicates. If it is an SD, keep only the means.";
    throw fault('bad-matrix', this.at(grid.side[0].at, second.at), cause);
  }

  /** Puts a MacSynergy plate's readings in percent of its own controls, as MacSynergy does. */
  private normaliser(grid: Grid) {
    const controls = controlColumns(grid);
    if (!controls) return undefined;
    const here = () => this.at(grid.corner.row, controls.untreated);
    const trial = new NumberReader(this.context.numbers, this.context.decimal);
    this.meanOf(grid, [controls.untreated, controls.full, ...grid.top.map(({ at }) => at)], (cell) =>
      trial.read(cell, here),
    );
    const numbers = new NumberReader(this.context.numbers, trial.settle().readAgain ?? this.context.decimal);
    const read = (cell: string) => numbers.read(cell, here);
    const [untreated, full] = [controls.untreated, controls.full].map((column) => this.meanOf(grid, [column], read));
    if (!(Math.abs(untreated - full) > 0)) return undefined;
    this.warn(
      'grid-normalised',
      grid.corner.row,
      controls.untreated,
      "each plate's readings were put in percent, with its VC wells at 100 and its CC wells at 0.",
    );
    return (cell: string) => {
      const percent = (100 * (read(cell) - full)) / (untreated - full);
      // Written without a decimal mark, which might not be the file's.
      return Number.isFinite(percent) ? `${Math.round(percent * 1e6)}e-6` : cell;
    };
  }

  private wells(grid: Grid, identity: string[]): Row[] {
    const { corner, side, top, asides } = grid;
    this.refuseBrokenAxis(grid);
    this.refuseShortRows(grid);
    this.refuseUnlikeSubcolumns(grid);
    const normalise = this.normaliser(grid);
    if (asides.length > 0 && !normalise) {
      const names = quoteAll([...new Set(asides.map(({ text }) => text))]);
      this.warn(
        'grid-asides',
        corner.row,
        corner.column,
        `the grid's rows or columns ${names} have no dose, and were not read.`,
      );
    }
    const counts = (lines: Placed[]) => lines.every(({ number, unit }, i) => Number(number) === i && !unit);
    if (counts(side) && counts(top) && top.length > 3)
      this.warn(
        'doses-count',
        corner.row,
        corner.column,
        'the doses are 0, 1, 2 and so on. If these only number the rows and columns, tau is wrong: write the doses there.',
      );

    const dose = ({ number, unit }: Placed) => (unit ? `${number} ${unit}` : number);
    const origin = (row: number, column: number) => {
      const { line, column: letter } = this.at(row, column);
      return { line, column: letter };
    };
    const lead = identity.map(() => undefined);
    return side.flatMap((down) =>
      top.map((across) => {
        const { line, sheet } = this.cells.rows[down.at];
        const effect = this.cells.text(down.at, across.at);
        return {
          line,
          sheet,
          cells: [...identity, dose(down), dose(across), normalise?.(effect) ?? effect],
          origins: [...lead, origin(down.at, corner.column), origin(corner.row, across.at), origin(down.at, across.at)],
        };
      }),
    );
  }

  /** @param given What rows of labels say of all these grids, if they have any. */
  *rows(all: Grid[], numbers: GridNumbers, given?: Labels): Generator<Row[]> {
    let previous: Labels = {};
    const plates = all.filter(controlColumns);
    const grids = plates.length > 0 ? plates : all;
    const derived = all.find((grid) => !grids.includes(grid))?.corner;
    if (derived)
      this.warn(
        'derived-grids',
        derived.row,
        derived.column,
        'grids without VC and CC wells were taken for results of the plates, and not read.',
      );
    for (const grid of grids) {
      const captions = captionsOf(this.cells, grid, given, grids.length > 1);
      // MacSynergy names the drugs once, above the first plate.
      previous = controlColumns(grid) && !captions.labels.drug2 ? { ...captions.labels, ...previous } : captions.labels;
      yield this.wells(grid, numbers.identity(previous, captions.replicate && grids.length > 1));
    }
    const left = this.cells.leftOver();
    const touches = ({ row, column }: (typeof left)[number]) =>
      this.cells.isTaken(row, column - 1) || this.cells.isTaken(row - 1, column);
    if (left.length >= FEW_NUMBERS || left.some(touches))
      this.warn(
        'numbers-unread',
        left[0].row,
        left[0].column,
        'this number and any others outside the dose grids were not read.',
      );
  }
}
