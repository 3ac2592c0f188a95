import { useState } from 'preact/hooks';
import type { Cell } from '../../../../shared/screen/results.js';
import { counted } from '../../../../shared/text.js';
import { Choice, optionsOf } from '../../controls/choice.js';
import { Figure } from '../../controls/figure.js';
import { linearAxis } from '../../drawing/axes.js';
import { effectColour, NO_VALUE } from '../../drawing/colours.js';
import type { Look } from '../../figures/look.js';
import { SCALE_ENDS } from '../../../../shared/model/scale.js';
import { extent } from '../../lists.js';
import { formatNumber } from '../../numbers.js';
import { referenceOf } from '../../wording.js';
import { isCombination } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { drawDoseMap, isWideMap } from './dose-map.js';

type Quantity = 'observed' | 'expected';

/** The colour scale, which observed and expected values share so that they compare. */
export function responseRamp(study: Study, { responseRange }: Look) {
  const { block, curves } = study;
  const ends = SCALE_ENDS[block.scale];
  const values = block.cells.flatMap((cell) => [cell.mean, study.expected(cell)]);
  const [least, most] = extent([...values, ...(ends ? [ends.untreated, ends.full] : [])]);
  const untreated = curves?.b ?? block.cells[0].mean;
  const byValues = ends ? ends.full < ends.untreated : untreated - least >= most - untreated;
  const falls = block.readout ? block.readout.direction === 'falls' : byValues;

  const [low, high] = responseRange ?? [least, most];
  const positionOf = (value: number) => (high > low ? (value - low) / (high - low) : 0.5);
  const colourAt = (position: number) => effectColour(falls ? 1 - position : position);
  return {
    label: `${study.effect.name}; darker is a stronger effect`,
    colourAt,
    colourOf: (value: number | null) => (value === null ? NO_VALUE : colourAt(positionOf(value))),
    ticks: linearAxis(study.effect, [low, high], 0)
      .ticks(5)
      .map(({ position, label }) => ({ label, position: positionOf(position) })),
  };
}

function draw(study: Study, quantity: Quantity, width: number, look: Look) {
  const { cells } = study.block;
  const valueOf = (cell: Cell) => (quantity === 'observed' ? cell.mean : study.expected(cell));
  if (cells.every((cell) => valueOf(cell) === null)) return `This block has no ${quantity} response.`;
  const ramp = responseRamp(study, look);
  const values = cells.map((cell) => ({
    d1: cell.d1,
    d2: cell.d2,
    fill: ramp.colourOf(valueOf(cell)),
    lines: [study.response(valueOf(cell))],
    detail: `${formatNumber(valueOf(cell), 4)} ${quantity}, ${counted(cell.n, 'well')}`,
  }));
  return drawDoseMap(study, values, width, { ramp });
}

function describeWells({ block }: Study): string {
  const [fewest, most] = extent(block.cells.filter(isCombination).map(({ n }) => n));
  if (most <= 1) return 'Each combination is one well.';
  return `Each combination is the mean of ${fewest < most ? `${fewest} to ` : ''}${most} wells.`;
}

export function ResponseMap({ study }: { study: Study }) {
  const [quantity, setQuantity] = useState<Quantity>('observed');
  const reference = referenceOf(study.block.overall);
  const quantities = optionsOf({ observed: 'Observed', expected: reference.curve });
  const { doses1, doses2, rays } = study.design;
  const [grid1, grid2] = [new Set([0, ...doses1]), new Set([0, ...doses2])];
  const offGrid = study.block.cells.some(
    (cell) => !isCombination(cell) && (rays.length > 1 || !grid1.has(cell.d1) || !grid2.has(cell.d2)),
  );
  return (
    <Figure
      name="response-map"
      title={quantity === 'observed' ? 'Observed response' : `Response expected of ${reference.predictor}`}
      wide={isWideMap(study)}
      follows={['responseRange']}
      controls={<Choice label="Show" options={quantities} value={quantity} onChange={setQuantity} />}
      caption={quantity === 'observed' && doses1.length > 0 && describeWells(study)}
      hint={[
        study.pick && 'Click a cell to see its wells, or to leave one out.',
        offGrid && doses1.length > 0 && 'The other single doses are under “Each drug alone”.',
      ]
        .filter(Boolean)
        .join(' ')}
      draw={(width, look) => draw(study, quantity, width, look)}
    />
  );
}
