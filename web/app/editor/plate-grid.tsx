import { clamp } from '../../../shared/numerics/statistics.js';
import { useRef, useState } from 'preact/hooks';
import { columnLetter } from '../../../shared/input/messages.js';
import { columnOf, positionAt, rowOf, wellName } from '../../../shared/input/plates/positions.js';
import { effectColour, NO_VALUE } from '../../report/drawing/colours.js';
import type { PlateSignals } from '../finding.js';
import { range } from '../../../shared/range.js';
import { CONTROLS, type WellContents } from './draft.js';
import { type Stroke, wellsOf } from './strokes.js';

const STEPS: Record<string, [down: number, across: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** Dark text stays readable on shades up to this. */
const DARKEST = 0.6;

const short = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const plain = new Intl.NumberFormat('en', { maximumSignificantDigits: 3, useGrouping: false });
const doseText = (dose: number) => (Number.isNaN(dose) ? '?' : plain.format(dose));

function describe(position: number, signal: number | undefined, { control, doses }: WellContents = {}): string {
  const drugs = doses?.map(({ name, dose, unit }) => `${name} ${doseText(dose)} ${unit}`.trim()).join(' + ');
  const held = control ? CONTROLS[control].name : drugs === '' ? 'No drug' : drugs;
  return `${wellName(position)}: ${held ? `${held}; ` : ''}${signal === undefined ? 'no reading' : `reads ${signal}`}`;
}

function mark(signal: number | undefined, { control, doses }: WellContents = {}) {
  if (control) return <strong>{CONTROLS[control].mark}</strong>;
  if (doses) return doses.length > 0 ? doses.map(({ dose }) => <span>{doseText(dose)}</span>) : '·';
  return signal !== undefined && <em>{short.format(signal)}</em>;
}

interface Props {
  plate: PlateSignals;
  contents: Map<number, WellContents>;
  /** The wells of the region that is being edited. */
  area: ReadonlySet<number>;
  onStroke: (stroke: Stroke) => void;
}

/** A plate shaded by its readings. Wells are marked by dragging, or with Shift and the arrows and then Enter. */
export function PlateGrid({ plate: { format, signals }, contents, area, onStroke }: Props) {
  const table = useRef<HTMLTableElement>(null);
  const [stroke, setShown] = useState<Stroke>({ from: 0, to: 0 });
  // Events may come faster than the plate is drawn.
  const latest = useRef(stroke);
  const dragging = useRef(false);
  function setStroke(next: Stroke) {
    setShown((latest.current = next));
    table.current?.querySelector<HTMLElement>(`[data-position='${next.to}']`)?.focus();
  }
  function finish() {
    const { to } = latest.current;
    onStroke(latest.current);
    setStroke({ from: to, to });
  }

  function onPointer(event: PointerEvent) {
    const cell = document.elementFromPoint(event.clientX, event.clientY)?.closest<HTMLElement>('[data-position]');
    const well = cell ? Number(cell.dataset.position) : undefined;
    if (event.type === 'pointerdown' && event.button === 0 && well !== undefined) {
      dragging.current = true;
      table.current?.setPointerCapture(event.pointerId);
      setStroke({ from: well, to: well });
    }
    if (!dragging.current) return;
    if (well !== undefined && well !== latest.current.to) setStroke({ ...latest.current, to: well });
    if (event.type === 'pointerup') finish();
    dragging.current = event.type !== 'pointerup' && event.type !== 'pointercancel';
  }

  function onKeyDown(event: KeyboardEvent) {
    const { from, to: at } = latest.current;
    const step = STEPS[event.key];
    if (step) {
      const to = positionAt(
        clamp(rowOf(at) + step[0], 0, format.rows - 1),
        clamp(columnOf(at) + step[1], 0, format.columns - 1),
      );
      setStroke({ from: event.shiftKey ? from : to, to });
    } else if (event.key === 'Enter' || event.key === ' ') finish();
    else return;
    event.preventDefault();
  }

  const [lowest, highest] = [Math.min(...signals.values()), Math.max(...signals.values())];
  const shade = (signal?: number) =>
    signal === undefined ? NO_VALUE : effectColour((DARKEST * (signal - lowest)) / (highest - lowest || 1));
  const selected = new Set(stroke.from === stroke.to ? [] : wellsOf(stroke));
  const [rows, columns] = [format.rows, format.columns].map((length) => range(0, length));
  return (
    <div class="scrolls">
      <table
        ref={table}
        class="plate-grid"
        data-columns={format.columns}
        role="grid"
        aria-label="The plate"
        aria-multiselectable
        aria-describedby="plate-keys"
        onPointerDown={onPointer}
        onPointerMove={onPointer}
        onPointerUp={onPointer}
        onPointerCancel={onPointer}
        onKeyDown={onKeyDown}
      >
        <thead>
          <tr>
            <td />
            {columns.map((column) => (
              <th scope="col">{column + 1}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              <th scope="row">{columnLetter(row)}</th>
              {columns.map((column) => {
                const well = positionAt(row, column);
                const [signal, held] = [signals.get(well), contents.get(well)];
                return (
                  <td
                    data-position={well}
                    data-well={wellName(well)}
                    class={area.has(well) ? 'in-area' : undefined}
                    style={{ backgroundColor: shade(signal) }}
                    title={describe(well, signal, held)}
                    aria-selected={selected.has(well)}
                    tabIndex={well === stroke.to ? 0 : -1}
                  >
                    {mark(signal, held)}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
