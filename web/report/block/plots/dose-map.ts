import * as Plot from '@observablehq/plot';
import { doseAxis } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { INK, MUTED, NO_VALUE } from '../../drawing/colours.js';
import { EXCLUDED_KEY, FLAGGED_KEY, withKeys, withRamp, type Key, type Ramp } from '../../drawing/legend.js';
import { drawTiles, type Tile, type TileGrid } from '../../drawing/tiles.js';
import { ascending, extent, spread } from '../../lists.js';
import { ABSENT } from '../../numbers.js';
import { doseLabel, drugName } from '../../wording.js';
import { doseKey, isCombination, MAX_POINTS, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { samplingNote } from './sampling.js';

export interface DoseValue extends Doses, Pick<Tile, 'fill' | 'lines' | 'badges' | 'region'> {
  /** What the pointer's tip says after the doses. */
  detail: string;
}

/** Past this many doses or rays a side, tiles give way to dots. */
const MAX_SIDE = 32;

const positions = <T>(levels: readonly T[]) => new Map(levels.map((level, position) => [level, position]));

const titleOf = (study: Study, value: DoseValue) => `${study.describe(value)}\n${value.detail}`;

type Grid = Omit<TileGrid, 'tiles' | 'onPick'> & { tiles: (Tile & Doses)[] };

const drawPickable = ({ pick }: Study, grid: Grid) =>
  drawTiles({ ...grid, onPick: pick && ((tile) => pick(grid.tiles[tile])) });

function drawGrid(study: Study, values: DoseValue[], width: number): SVGElement {
  const { block } = study;
  const combinations = [...block.cells, ...block.excluded].filter(isCombination);
  const design = {
    doses1: ascending(combinations.map(({ d1 }) => d1)),
    doses2: ascending(combinations.map(({ d2 }) => d2)),
  };
  const onGrid = values.filter(
    ({ d1, d2 }) => (d1 === 0 || design.doses1.includes(d1)) && (d2 === 0 || design.doses2.includes(d2)),
  );
  const apart = {
    column: onGrid.some(({ d1, d2 }) => d1 === 0 && d2 > 0),
    row: onGrid.some(({ d1, d2 }) => d2 === 0 && d1 > 0),
  };
  const doses1 = [...(apart.column ? [0] : []), ...design.doses1];
  const doses2 = [...(apart.row ? [0] : []), ...design.doses2];
  const [columns, rows] = [positions(doses1), positions(doses2)];
  return drawPickable(study, {
    width,
    apart,
    x: { label: doseLabel(block, 1), levels: doses1.map((dose) => study.dose(1, dose)) },
    y: { label: doseLabel(block, 2), levels: doses2.map((dose) => study.dose(2, dose)) },
    tiles: onGrid.flatMap((value) => {
      const [column, row] = [columns.get(value.d1), rows.get(value.d2)];
      return column === undefined || row === undefined ? [] : [{ ...value, column, row, title: titleOf(study, value) }];
    }),
  });
}

/** A row for each ray, since rays share no doses; each tile names its own. */
function drawRays(study: Study, values: DoseValue[], width: number): SVGElement {
  const { block, design } = study;
  const byCell = new Map(values.map((value) => [doseKey(value), value]));
  const longest = extent(design.rays.map(({ cells }) => cells.length))[1];
  const doses = ([1, 2] as const).map((drug) =>
    [drugName(block, drug), block.drugs[drug - 1].unit].filter(Boolean).join(' in '),
  );
  return drawPickable(study, {
    width,
    x: {
      label: { name: 'Step', unit: doses.join(' + ') },
      levels: Array.from({ length: longest }, (_, i) => `${i + 1}`),
    },
    y: { label: { name: design.namedRays ? 'Ray' : 'Ratio of doses' }, levels: design.rays.map(({ name }) => name) },
    tiles: design.rays.flatMap(({ cells }, row) =>
      cells.flatMap((cell, column) => {
        const value = byCell.get(doseKey(cell));
        if (!value) return [];
        const lines = [...value.lines, `${study.dose(1, cell.d1)} + ${study.dose(2, cell.d2)}`];
        return [{ ...value, column, row, lines, title: titleOf(study, value) }];
      }),
    ),
  });
}

function drawDots(study: Study, values: DoseValue[], width: number): SVGElement {
  const x = doseAxis(
    doseLabel(study.block, 1),
    values.map(({ d1 }) => d1),
  );
  const y = doseAxis(
    doseLabel(study.block, 2),
    values.map(({ d2 }) => d2),
  );
  const dots = Plot.dot(spread(values, MAX_POINTS), {
    x: ({ d1 }) => x.at(d1),
    y: ({ d2 }) => y.at(d2),
    fill: 'fill',
    stroke: ({ region }: DoseValue) => (region ? INK : MUTED),
    strokeWidth: ({ region }: DoseValue) => (region ? 1.6 : 0.4),
    r: 4,
    title: (value) => titleOf(study, value),
  });
  const note = samplingNote(values.length).trim();
  return withKeys(drawChart({ width, x, y, marks: () => [dots] }), note ? [{ label: note }] : []);
}

/** Badges the cells with a flagged or an excluded well. A cell that has lost every well keeps an empty tile. */
function withWellBadges({ block, flagged, cellAt }: Study, values: DoseValue[]): DoseValue[] {
  const [doubted, excluded] = [flagged, block.excluded].map((wells) => new Set(wells.map(doseKey)));
  const showsSingles = !values.every(isCombination);
  const emptied = [...new Map(block.excluded.map((well) => [doseKey(well), well])).values()]
    .filter((well) => !cellAt(well) && (showsSingles || isCombination(well)))
    .map(({ d1, d2, reason }): DoseValue => ({
      d1,
      d2,
      fill: NO_VALUE,
      lines: [ABSENT],
      detail: `Left out: ${reason}`,
    }));
  return [...values, ...emptied].map((value) => ({
    ...value,
    badges: [
      ...(value.badges ?? []),
      ...(doubted.has(doseKey(value)) ? (['triangle'] as const) : []),
      ...(excluded.has(doseKey(value)) ? (['cross'] as const) : []),
    ],
  }));
}

/** One ray is the diagonal of a grid, whose margins show the single drugs. */
const hasRows = ({ design }: Study) => design.rays.length > 1;

/** One value for each dose pair, laid out as suits the design. */
export function drawDoseMap(
  study: Study,
  given: DoseValue[],
  width: number,
  { ramp, keys = [] }: { ramp?: Ramp; keys?: Key[] } = {},
): SVGElement {
  const { doses1, doses2, rays } = study.design;
  const values = withWellBadges(study, given);
  const sides = hasRows(study)
    ? [rays.length, ...rays.map(({ cells }) => cells.length)]
    : [doses1.length, doses2.length];
  const draw = sides.some((side) => side === 0 || side > MAX_SIDE) ? drawDots : hasRows(study) ? drawRays : drawGrid;
  const map = draw(study, values, width);
  const badgeKeys = [FLAGGED_KEY, EXCLUDED_KEY].filter(({ shape }) => map.querySelector(`[data-badge=${shape}]`));
  return withKeys(ramp ? withRamp(map, ramp) : map, [...keys, ...badgeKeys]);
}

/** Whether a map needs the page's full width. */
export const isWideMap = (study: Study) =>
  hasRows(study) ? study.design.rays.some(({ cells }) => cells.length > 4) : study.design.doses1.length > 11;
