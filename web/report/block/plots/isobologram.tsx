import * as Plot from '@observablehq/plot';
import { useState } from 'preact/hooks';
import { Choice } from '../../controls/choice.js';
import { Figure } from '../../controls/figure.js';
import { linearAxis, roundValues } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { INK } from '../../drawing/colours.js';
import { DASHES, withKeys } from '../../drawing/legend.js';
import { extent } from '../../lists.js';
import { formatNumber } from '../../numbers.js';
import { doseLabel } from '../../wording.js';
import { equivalentDoses, isobole, observedIsobole } from '../geometry/isobole.js';
import { additiveSurface, type Surface } from '../geometry/surface.js';
import type { Doses } from '../geometry/wells.js';
import { backToFront, styledSurfaces, type Fits } from './fits.js';

const topDoses = ({ wells }: Fits): Doses => ({
  d1: extent(wells.map(({ d1 }) => d1))[1],
  d2: extent(wells.map(({ d2 }) => d2))[1],
});

/** Round responses that the tested doses reach. The usual one is half the effect of the weaker active drug. */
function responseLevels(surface: Surface, top: Doses, near?: number) {
  const { b } = surface.curves;
  const effects = [{ ...top, d2: 0 }, { ...top, d1: 0 }, top].map((doses) => surface.responseAt(doses) - b);
  const [strongest] = effects.filter(Number.isFinite).toSorted((p, q) => Math.abs(q) - Math.abs(p));
  if (!strongest) return { levels: [], usual: NaN };
  const levels = roundValues(...extent([b + 0.04 * strongest, b + 0.96 * strongest]), 14);
  const weaker = Math.min(1, ...effects.map((effect) => effect / strongest).filter((share) => share > 0.2));
  const distance = (level: number) => Math.abs(level - (near ?? b + (weaker * strongest) / 2));
  return { levels, usual: levels.toSorted((p, q) => distance(p) - distance(q))[0] };
}

function draw(fits: Fits, additive: Surface, level: number, width: number) {
  const { block, design, effect } = fits.study;
  const top = topDoses(fits);
  const alone = equivalentDoses(additive, level, top);
  const surfaces = styledSurfaces({ ...fits, additive }).map((styled) =>
    styled.surface === additive ? { ...styled, label: 'Additive' } : styled,
  );

  // Wide enough for the additive line and for a curve that bows out beyond it.
  const near = { d1: Math.min(top.d1, 4 * (alone.d1 ?? Infinity)), d2: Math.min(top.d2, 4 * (alone.d2 ?? Infinity)) };
  const crossings = observedIsobole(block.cells, design, level, additive.curves.b);
  const reached = [
    ...surfaces.flatMap(({ surface }) => isobole(surface, level, near)).filter((doses) => doses !== null),
    ...(fits.fit ? [] : crossings),
  ];
  const edge = (dose: keyof Doses) =>
    Math.min(top[dose], 1.25 * extent([alone[dose] ?? top[dose], ...reached.map((doses) => doses[dose])])[1]);
  const box = { d1: edge('d1'), d2: edge('d2') };

  const angle = ({ d1, d2 }: Doses) => Math.atan2(d2 / box.d2, d1 / box.d1);
  const observed = crossings.filter(({ d1, d2 }) => d1 <= box.d1 && d2 <= box.d2).sort((a, b) => angle(a) - angle(b));
  const svg = drawChart({
    width,
    x: linearAxis(doseLabel(block, 1), [0, box.d1], 0.015),
    y: linearAxis(doseLabel(block, 2), [0, box.d2], 0.015),
    marks: () => [
      ...surfaces.toSorted(backToFront).map(({ surface, colour, shape }) =>
        Plot.line(
          isobole(surface, level, box).map((doses) => (doses ? [doses.d1, doses.d2] : [NaN, NaN])),
          { stroke: colour, strokeWidth: 2, strokeDasharray: DASHES[shape], strokeLinecap: 'butt' },
        ),
      ),
      fits.fit ? null : Plot.line(observed, { x: 'd1', y: 'd2', stroke: INK, strokeWidth: 1.2 }),
      Plot.dot(observed, { x: 'd1', y: 'd2', fill: INK, fillOpacity: 0.7, r: 3.2 }),
    ],
  });
  return withKeys(svg, [
    { label: `${effect.name} = ${formatNumber(level, 5)}:` },
    ...surfaces.map((key, i) => ({ ...key, newLine: i === 0 })),
    { label: 'Observed, interpolated', shape: 'circle' },
  ]);
}

interface Props extends Fits {
  name?: string;
  /** The response to open on, in place of the usual one. */
  near?: number;
}

export function Isobologram({ name = 'isobologram', near, ...fits }: Props) {
  // On the fit's own curves, so that the gap between the lines is the fit's tau and nothing else.
  const additive = fits.fit ? additiveSurface(fits.fit.curves) : fits.additive;
  const top = topDoses(fits);
  const { levels, usual } =
    additive && top.d1 > 0 && top.d2 > 0 ? responseLevels(fits.fit ?? additive, top, near) : { levels: [], usual: NaN };
  const [chosen, setLevel] = useState(NaN);
  const level = levels.includes(chosen) ? chosen : usual;
  const options = levels.map((value) => ({ value, label: formatNumber(value, 5) }));
  return (
    <Figure
      name={name}
      title="Isobologram"
      controls={
        levels.length > 0 && (
          <Choice label={fits.study.effect.name} options={options} value={level} onChange={setLevel} />
        )
      }
      caption="Doses that give the same response. Nearer the origin than the straight line of Loewe additivity is synergy."
      draw={(width) =>
        additive && levels.length > 0
          ? draw(fits, additive, level, width)
          : 'An isobologram needs an active drug, and curves that go the same way.'
      }
    />
  );
}
