import * as Plot from '@observablehq/plot';
import { useState } from 'preact/hooks';
import { DRUGS, type Drug } from '../../../../shared/model/curves.js';
import { SCALE_ENDS } from '../../../../shared/model/scale.js';
import type { Cell } from '../../../../shared/screen/results.js';
import { Choice } from '../../controls/choice.js';
import { Figure } from '../../controls/figure.js';
import { doseAxis, linearAxis } from '../../drawing/axes.js';
import { drawChart } from '../../drawing/chart.js';
import { INK, levelColour, MUTED } from '../../drawing/colours.js';
import { DASHES, withKeys, type Key } from '../../drawing/legend.js';
import type { Look } from '../../figures/look.js';
import { spread } from '../../lists.js';
import { doseLabel, drugName, referenceOf } from '../../wording.js';
import { alone, doseOf, partnerOf, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { doseSeries, type DoseSeries } from './dose-series.js';
import { errorBarsOf, wellMarks } from './well-marks.js';

/** More curves than this, beside the drug's own, hide one another. */
const MAX_CURVES = 4;
/** Scattered doses make a series of every well. */
const MAX_CHOICES = 40;

/** An even choice of the series, in which `compared` takes the place of the nearest. */
function seriesShown(all: DoseSeries[], compared: number): DoseSeries[] {
  const places = spread([...all.keys()], MAX_CURVES);
  const [nearest] = places.toSorted((a, b) => Math.abs(a - compared) - Math.abs(b - compared));
  return places.map((place) => all[place === nearest ? compared : place]);
}

type Line = Key & { shape: keyof typeof DASHES; points: { dose: number; effect: number | null }[]; bold?: boolean };

function draw(study: Study, drug: Drug, position: number, width: number, look: Look) {
  const { block, design } = study;
  const all = doseSeries(study, drug);
  const compared = all[position];
  if (!compared) return 'This block has no combinations.';
  const partner = partnerOf(drug);
  const shown = seriesShown(all, position);
  const groups = [
    { title: `${drugName(block, drug)} alone`, holds: (doses: Doses) => doseOf(doses, partner) === 0, colour: INK },
    ...shown.map((series, i) => ({ ...series, colour: levelColour(i, MAX_CURVES, false) })),
  ];
  const along = ({ holds }: DoseSeries, effectAt: (cell: Cell) => number | null) =>
    block.cells
      .filter(holds)
      .map((cell) => ({ dose: doseOf(cell, drug), effect: effectAt(cell) }))
      .sort((a, b) => a.dose - b.dose);

  const lines = groups.map((group): Line => ({
    label: group.title,
    colour: group.colour,
    shape: 'line',
    points: along(group, ({ mean }) => mean),
    bold: group.holds === compared.holds,
  }));
  const predictions: Line[] = [
    {
      label: `${referenceOf(block.overall).curve}${all.length > 1 ? `: ${compared.title}` : ''}`,
      colour: lines.find(({ bold }) => bold)?.colour,
      shape: 'dashed',
      points: along(compared, study.expected),
    },
  ];
  if (design.rays.length === 1) {
    predictions.push({
      label: `${drugName(block, partner)} alone, at its dose in the pair`,
      colour: MUTED,
      shape: 'dotted',
      points: along(compared, (cell) => study.cellAt(alone(cell, partner))?.mean ?? null),
    });
  }
  lines.push(...predictions.filter(({ points }) => points.some(({ dose, effect }) => dose > 0 && effect !== null)));

  const x = doseAxis(
    doseLabel(block, drug),
    [...block.cells, ...block.excluded].map((doses) => doseOf(doses, drug)),
  );
  const wells = wellMarks(study, groups, (doses) => x.at(doseOf(doses, drug)), look);
  const y = linearAxis(study.effect, [
    ...Object.values(SCALE_ENDS[block.scale] ?? {}),
    ...wells.effects,
    ...lines.flatMap(({ points }) => points.map(({ effect }) => effect)),
  ]);
  const curves = lines.map(({ points, colour, shape, bold }) =>
    Plot.line(points, {
      x: ({ dose }) => x.at(dose),
      y: 'effect',
      stroke: colour,
      strokeWidth: bold ? 2.6 : 1.5,
      strokeDasharray: DASHES[shape],
      strokeLinecap: 'butt',
    }),
  );
  return withKeys(drawChart({ width, x, y, marks: () => [...curves, ...wells.marks()] }), [...lines, ...wells.keys]);
}

interface Props {
  study: Study;
  drug: Drug;
  /** Whether the reader may turn to the other drug, which otherwise has a figure of its own. */
  either?: boolean;
  /** The doses whose curve is first compared with the reference. */
  through?: Doses;
}

export function ShiftedCurves({ study, drug: first, either, through }: Props) {
  const { block } = study;
  const [drug, setDrug] = useState(first);
  const [chosen, setChosen] = useState('');
  const all = doseSeries(study, drug);
  const position =
    [all.findIndex(({ title }) => title === chosen), all.findIndex(({ holds }) => through && holds(through))].find(
      (found) => found >= 0,
    ) ?? all.length - 1;
  const drugs = DRUGS.map((value) => ({ value, label: drugName(block, value) }));
  const offered = new Set([...spread(all, MAX_CHOICES), all[position]]);
  const series = all.filter((each) => offered.has(each)).map(({ title }) => ({ value: title, label: title }));
  return (
    <Figure
      name={either ? 'shifted-curves' : `shifted-curves-${drug}`}
      title={`${drugName(block, drug)}, alone and with ${drugName(block, partnerOf(drug))}`}
      follows={errorBarsOf(study)}
      controls={[
        either && <Choice label="Drug" options={drugs} value={drug} onChange={setDrug} />,
        all.length > 1 && <Choice label="Compare" options={series} value={all[position].title} onChange={setChosen} />,
      ]}
      caption={`Lines join the means. The dashed line is what ${referenceOf(block.overall).predictor} predicts for the thick one; a stronger effect than that is toward synergy.`}
      draw={(width, look) => draw(study, drug, position, width, look)}
    />
  );
}
