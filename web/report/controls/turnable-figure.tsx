import { clamp } from '../../../shared/numerics/statistics.js';
import { useRef, useState } from 'preact/hooks';
import type { Viewpoint } from '../drawing/scene.js';
import { Figure, type FigureProps } from './figure.js';

interface Props extends Omit<FigureProps, 'draw' | 'canvas'> {
  start: Viewpoint;
  draw: (width: number, view: Viewpoint) => SVGElement | string;
}

const KEY_TURNS = new Map([
  ['ArrowLeft', [-10, 0]],
  ['ArrowRight', [10, 0]],
  ['ArrowUp', [0, -5]],
  ['ArrowDown', [0, 5]],
]);
const DEGREES_PER_PIXEL = 0.5;

/** A 3D figure that turns by dragging or with the arrow keys. */
export function TurnableFigure({ start, draw, ...figure }: Props) {
  const [view, setView] = useState(start);
  const grip = useRef<{ x: number; y: number } | null>(null);
  const turn = (across: number, down: number) =>
    setView(({ azimuth, elevation }) => ({ azimuth: azimuth + across, elevation: clamp(elevation + down, 5, 85) }));

  return (
    <Figure
      {...figure}
      hint="Drag to turn, or use the arrow keys; Home resets."
      draw={(width) => draw(width, view)}
      canvas={{
        class: 'canvas turnable',
        tabIndex: 0,
        role: 'application',
        'aria-label': `${figure.title}; the arrow keys turn it`,
        onKeyDown(event) {
          const degrees = KEY_TURNS.get(event.key);
          if (event.altKey || event.metaKey || (!degrees && event.key !== 'Home')) return;
          event.preventDefault();
          if (degrees) turn(degrees[0], degrees[1]);
          else setView(start);
        },
        onPointerDown(event) {
          event.currentTarget.setPointerCapture(event.pointerId);
          grip.current = { x: event.clientX, y: event.clientY };
        },
        onPointerMove({ clientX: x, clientY: y }) {
          if (!grip.current) return;
          turn((x - grip.current.x) * DEGREES_PER_PIXEL, (y - grip.current.y) * DEGREES_PER_PIXEL);
          grip.current = { x, y };
        },
        onLostPointerCapture: () => (grip.current = null),
      }}
    />
  );
}
