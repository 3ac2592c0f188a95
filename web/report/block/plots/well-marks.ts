import * as Plot from '@observablehq/plot';
import { groupBy } from '../../../../shared/group-by.js';
import { mean } from '../../../../shared/numerics/statistics.js';
import type { InPanel } from '../../drawing/chart.js';
import { FLAGGED, INK } from '../../drawing/colours.js';
import { EXCLUDED_KEY, FLAGGED_KEY } from '../../drawing/legend.js';
import type { Look } from '../../figures/look.js';
import { spread } from '../../lists.js';
import { doseKey, MAX_POINTS, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { samplingNote } from './sampling.js';

/** Some of a block's wells, in one colour and one panel. */
export interface WellGroup {
  holds: (doses: Doses) => boolean;
  colour: string;
  panel?: number;
}

interface Point extends Doses, Omit<WellGroup, 'holds'> {
  effect: number;
  /** Half the length of its error bar. */
  error?: number;
  reason?: string;
}

function summarise(replicates: Point[], bars: Look['errorBars']): Point {
  const { length } = replicates;
  const effect = mean(replicates.map((well) => well.effect));
  const variance = replicates.reduce((sum, well) => sum + (well.effect - effect) ** 2, 0) / (length - 1);
  return { ...replicates[0], effect, error: length > 1 ? Math.sqrt(bars === 'sem' ? variance / length : variance) : 0 };
}

/** What of the look a plot of wells follows: without replicates of treated wells, there are no error bars to offer. */
export const errorBarsOf = ({ block }: Study): (keyof Look)[] =>
  block.cells.some(({ d1, d2, n }) => d1 + d2 > 0 && n > 1) ? ['errorBars'] : [];

/** The wells of a dose-response plot, singly or as means with error bars. Flagged and excluded wells always show. */
export function wellMarks(study: Study, groups: readonly WellGroup[], x: (doses: Doses) => number, look: Look) {
  const pointsOf = (wells: readonly (Doses & { effect: number })[]) =>
    groups.map(({ holds, colour, panel }) => wells.filter(holds).map((well): Point => ({ ...well, colour, panel })));
  const all = pointsOf(study.wells).flatMap((wells) =>
    look.errorBars === 'wells'
      ? wells
      : [...groupBy(wells, doseKey).values()].map((at) => summarise(at, look.errorBars)),
  );
  const points = spread(all, MAX_POINTS);
  const [flagged, excluded] = [study.flagged, study.block.excluded].map((wells) => pointsOf(wells).flat());
  const barred = points.filter(({ error }) => error);
  const end = (side: number) => (point: Point) => point.effect + side * (point.error ?? 0);
  const note = samplingNote(all.length).trim();

  const dots = (data: Point[], options: Plot.DotOptions) =>
    data.length === 0
      ? null
      : Plot.dot(data, {
          x,
          y: 'effect',
          title: (point: Point) =>
            `${study.describe(point)}\n${study.response(point.effect)}${point.reason ? `, left out: ${point.reason}` : ''}`,
          render(index, scales, values, dimensions, context, next) {
            const group = next?.(index, scales, values, dimensions, context) ?? null;
            [...(study.pick && group ? group.children : [])].forEach((dot, i) => {
              dot.setAttribute('cursor', 'pointer');
              dot.addEventListener('click', () => study.pick?.(data[index[i]]));
            });
            return group;
          },
          ...options,
        });
  return {
    effects: [...points.map(end(-1)), ...points.map(end(1)), ...[...flagged, ...excluded].map(({ effect }) => effect)],
    keys: [
      ...(flagged.length ? [FLAGGED_KEY] : []),
      ...(excluded.length ? [EXCLUDED_KEY] : []),
      ...(note ? [{ label: note }] : []),
    ],
    marks: (inPanel: InPanel = {}): Plot.Markish[] => [
      barred.length > 0
        ? Plot.ruleX(barred, {
            ...inPanel,
            x,
            y1: end(-1),
            y2: end(1),
            stroke: 'colour',
            marker: 'tick',
            className: 'error-bars',
          })
        : null,
      dots(points, { ...inPanel, fill: 'colour', fillOpacity: look.errorBars === 'wells' ? 0.65 : 1, r: 2.9 }),
      dots(flagged, {
        ...inPanel,
        symbol: 'triangle',
        fill: FLAGGED,
        stroke: '#fff',
        strokeWidth: 1,
        r: 4.5,
        className: 'flagged',
      }),
      dots(excluded, { ...inPanel, symbol: 'times', stroke: INK, r: 4, className: 'excluded' }),
    ],
  };
}
