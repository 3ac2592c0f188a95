import type { ComponentChildren } from 'preact';
import { useCallback, useState } from 'preact/hooks';
import type { PlateReport, PlateStatus } from '../../../shared/input/plates/schema.js';
import { Choice, optionsOf } from '../controls/choice.js';
import { Figure } from '../controls/figure.js';
import { formatFixed, formatScore } from '../numbers.js';
import { asSentence } from '../wording.js';
import { describeMarks, drawHeatMap, type WellSigns } from './heat-map.js';

export const PLATE_STATUS_NAMES: Record<PlateStatus, string> = { failed: 'Failed', doubtful: 'Doubtful', ok: 'OK' };

const VIEWS = optionsOf({ measured: 'As measured', corrected: 'Corrected' });

export const StatusBadge = ({ status }: { status: PlateStatus }) => (
  <span class={`badge plate-${status}`}>{PLATE_STATUS_NAMES[status]}</span>
);

export function describePlate({ status, reason, wellsUsed, corrected, cellLine }: PlateReport): string {
  return [
    reason && asSentence(reason[0].toUpperCase() + reason.slice(1)),
    status === 'failed' && (wellsUsed === 0 ? 'It was left out.' : 'It was used all the same.'),
    corrected && 'Its spatial pattern was corrected.',
    cellLine && `Cell line: ${cellLine}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function measuresOf({ zPrime, vehicleCv, outerToInner, rowGradient, columnGradient }: PlateReport): string {
  return [
    zPrime !== null && `Z′ ${formatFixed(zPrime, 2)}`,
    vehicleCv !== null && `vehicle CV ${formatFixed(vehicleCv, 1)}%`,
    outerToInner !== null && `outer / inner ${formatFixed(outerToInner, 2)}`,
    rowGradient !== null && `down ${formatScore(rowGradient, 0)}%`,
    columnGradient !== null && `across ${formatScore(columnGradient, 0)}%`,
  ]
    .filter(Boolean)
    .join(' · ');
}

interface Props {
  plate: PlateReport;
  wide?: boolean;
  /** The wells of the block being read. */
  signs?: WellSigns;
  children?: ComponentChildren;
}

/** A plate's status, its measures and its heat map. */
export function PlateCard({ plate, wide, signs, children }: Props) {
  const [view, setView] = useState<'measured' | 'corrected'>('measured');
  const { heatMap, curves } = plate;
  const draw = useCallback(
    (width: number) =>
      heatMap
        ? drawHeatMap(heatMap, heatMap[view] ?? heatMap.measured, width, { signs, curves })
        : 'There is no heat map: the data do not name the wells, or the page has no room for it.',
    [heatMap, view, signs, curves],
  );
  return (
    <Figure
      name="plate"
      title={plate.plate}
      wide={wide}
      draw={draw}
      controls={
        <div class="plate-facts">
          <p>
            <StatusBadge status={plate.status} /> {describePlate(plate)}
          </p>
          <p class="note">
            {measuresOf(plate)} {children}
          </p>
          {heatMap?.corrected && <Choice label="Wells" options={VIEWS} value={view} onChange={setView} />}
        </div>
      }
      caption={
        heatMap &&
        [describeMarks(heatMap), signs && 'This block’s treated wells are outlined.'].filter(Boolean).join('. ')
      }
    />
  );
}
