import * as Plot from '@observablehq/plot';
import { useState } from 'preact/hooks';
import { groupBy } from '../../../../shared/group-by.js';
import { DRUGS, type Drug } from '../../../../shared/model/curves.js';
import { SCALE_ENDS } from '../../../../shared/model/scale.js';
import { Choice, optionsOf } from '../../controls/choice.js';
import { Figure } from '../../controls/figure.js';
import { doseAxis, linearAxis } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { INK } from '../../drawing/colours.js';
import { DASHES, withKeys } from '../../drawing/legend.js';
import type { Look } from '../../figures/look.js';
import { spread } from '../../lists.js';
import { doseLabel, drugName, totalDoseLabel } from '../../wording.js';
import { refine } from '../geometry/surface.js';
import { doseKey, doseOf, partnerOf, type Doses, type Well } from '../geometry/wells.js';
import { doseSeries } from './dose-series.js';
import { backToFront, styledSurfaces, type Fits } from './fits.js';
import { errorBarsOf, wellMarks } from './well-marks.js';

type Side = 'd1' | 'd2' | 'total';
type Slice = { title: string; wells: Well[]; holds: (doses: Doses) => boolean };

const MAX_SLICES = 24;

const doseAlong = (side: Side, doses: Doses) => (side === 'total' ? doses.d1 + doses.d2 : doses[side]);

/** Monotherapy, then one slice for each ray or each dose of the other drug. */
function slicesOf({ study, wells }: Fits, side: Side) {
  const { block, design } = study;
  const alone = (drug: Drug) => ({
    title: `${drugName(block, drug)} alone`,
    holds: (doses: Doses) => doseOf(doses, partnerOf(drug)) === 0,
  });
  const along = side === 'd2' ? 2 : 1;
  const singles = design.rays.length > 0 && side === 'total' ? DRUGS.map(alone) : [alone(along)];
  const all = [...singles, ...doseSeries(study, along)];
  const slices: Slice[] = spread(all, MAX_SLICES)
    .map((slice) => ({ ...slice, wells: wells.filter(slice.holds) }))
    .filter((slice) => slice.wells.some((well) => doseAlong(side, well) > 0));
  return { slices, total: all.length };
}

function draw(fits: Fits, side: Side, slices: Slice[], width: number, look: Look) {
  if (slices.length === 0) return 'This block has no doses to plot along this axis.';
  const { block, effect, design } = fits.study;
  const x = doseAxis(
    side === 'total' ? totalDoseLabel(block) : doseLabel(block, side === 'd1' ? 1 : 2),
    slices.flatMap(({ wells, holds }) =>
      [...wells, ...block.excluded.filter(holds)].map((well) => doseAlong(side, well)),
    ),
  );
  const points = wellMarks(
    { ...fits.study, wells: fits.wells },
    slices.map(({ holds }, panel) => ({ holds, panel, colour: INK })),
    (doses) => x.at(doseAlong(side, doses)),
    look,
  );

  const paths = slices.map(({ wells }) => {
    const cells = [...groupBy(wells, doseKey).values()]
      .map(([first]): Doses => first)
      .sort((a, b) => doseAlong(side, a) - doseAlong(side, b));
    return refine(spread(cells, 200), cells.length > 30 ? 1 : design.rays.length > 0 ? 5 : 8);
  });
  const surfaces = styledSurfaces(fits);
  const layers = surfaces.toSorted(backToFront);
  const curves = layers.map(({ surface }) =>
    paths.flatMap((path, panel) =>
      path
        .map((doses) => ({ panel, x: x.at(doseAlong(side, doses)), y: surface.responseAt(doses) }))
        .filter(({ y }) => Number.isFinite(y)),
    ),
  );
  const y = linearAxis(effect, [
    ...Object.values(SCALE_ENDS[block.scale] ?? {}),
    ...points.effects,
    ...curves.flat().map((point) => point.y),
  ]);

  const svg = drawChart({
    width,
    x,
    y,
    panels: slices.map(({ title }) => title),
    marks: (inPanel) => [
      ...points.marks(inPanel),
      ...layers.map(({ colour, shape }, i) =>
        Plot.line(curves[i], {
          ...inPanel,
          x: 'x',
          y: 'y',
          stroke: colour,
          strokeWidth: 1.8,
          strokeDasharray: DASHES[shape],
          strokeLinecap: 'butt',
        }),
      ),
    ],
  });
  return withKeys(svg, [{ label: 'Observed', shape: 'circle' }, ...surfaces, ...points.keys]);
}

export function Slices(fits: Fits) {
  const { block, design } = fits.study;
  const [side, setSide] = useState<Side>(design.rays.length > 0 ? 'total' : 'd1');
  const sides = optionsOf<Side>({ d1: drugName(block, 1), d2: drugName(block, 2), total: 'Total dose' });
  const { slices, total } = slicesOf(fits, side);
  return (
    <Figure
      name="slices"
      wide
      title={fits.fit ? 'Fitted slices' : 'Slices'}
      controls={<Choice label="Along" options={sides} value={side} onChange={setSide} />}
      caption={
        (fits.additive ? 'A stronger effect than the additive line is synergy. ' : '') +
        (fits.fit ? 'Between the tested doses, tau is interpolated.' : '') +
        (total > MAX_SLICES ? ` Shows ${slices.length} of ${total} slices.` : '')
      }
      follows={errorBarsOf(fits.study)}
      draw={(width, look) => draw(fits, side, slices, width, look)}
    />
  );
}
