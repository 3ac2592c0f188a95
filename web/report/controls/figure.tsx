import { createContext, type ComponentChildren, type HTMLAttributes } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ExportDialog } from '../figures/export-dialog.js';
import { type CaptionedDrawing, type Drawing, SCREEN_LOOK } from '../figures/look.js';

/** What the figures below are about: it heads and names their saved files. */
export const FigureSubject = createContext('');

export interface FigureProps extends Drawing {
  /** Stable, for styles and tests. */
  name: string;
  /** Fit for a paper. */
  caption?: ComponentChildren;
  /** How to use the figure on a screen. It is neither printed nor exported. */
  hint?: ComponentChildren;
  controls?: ComponentChildren;
  canvas?: HTMLAttributes<HTMLDivElement>;
}

const MIN_WIDTH = 280;
/** Paper is not yet laid out when a browser says that it will print. On A4 or Letter, these give type of about 7 points. */
const PRINT_WIDTHS = { wide: 880, half: 435 };

/** The figures that have a plot, by their elements, so that any of them can be a panel of a combined figure. */
const drawn = new WeakMap<Element, CaptionedDrawing>();

const drawingsIn = (elements: Iterable<Element>) => [...elements].flatMap((element) => drawn.get(element) ?? []);

interface ExportProps {
  label?: string;
  finding?: string;
  drawings: () => CaptionedDrawing[];
  children: ComponentChildren;
}

function ExportButton({ label, finding, drawings, children }: ExportProps) {
  const subject = useContext(FigureSubject);
  const [chosen, setChosen] = useState<CaptionedDrawing[]>([]);
  return (
    <>
      <button type="button" class="export" aria-label={label} onClick={() => setChosen(drawings())}>
        {children}
      </button>
      {chosen.length > 0 && (
        <ExportDialog drawings={chosen} subject={subject} finding={finding} onClose={() => setChosen([])} />
      )}
    </>
  );
}

/** Offers the figures that are open on the page as the lettered panels of one. */
export const CombinedFigureButton = ({ finding }: Pick<ExportProps, 'finding'>) => (
  <ExportButton finding={finding} drawings={() => drawingsIn(document.querySelectorAll('[data-figure]'))}>
    Combined figure
  </ExportButton>
);

function attempt(draw: Drawing['draw'], width: number): SVGElement | string {
  try {
    return draw(Math.max(MIN_WIDTH, width), SCREEN_LOOK);
  } catch (error) {
    console.error(error);
    return `This plot could not be drawn: ${String(error)}`;
  }
}

export function Figure({ name, title, caption, hint, controls, wide, draw, follows, canvas }: FigureProps) {
  const holder = useRef<HTMLDivElement>(null);
  const captionText = useRef<HTMLSpanElement>(null);
  const [notice, setNotice] = useState<string | null>(null);
  const [scrolls, setScrolls] = useState(false);

  useLayoutEffect(() => {
    const element = holder.current as HTMLDivElement;
    const put = (width: number) => {
      const plot = attempt(draw, width);
      // The holder names the picture. Plot's own labels, on every group of marks, are not valid ARIA.
      if (typeof plot !== 'string') plot.setAttribute('aria-hidden', 'true');
      element.replaceChildren(...(typeof plot === 'string' ? [] : [plot]));
      return plot;
    };
    let [drawnWidth, frame] = [0, 0];
    const paint = () => {
      const plot = put((drawnWidth = element.clientWidth));
      setScrolls(element.scrollWidth > element.clientWidth);
      setNotice(typeof plot === 'string' ? plot : null);
    };
    paint();

    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(frame);
      if (element.clientWidth !== drawnWidth) frame = requestAnimationFrame(paint);
    });
    observer.observe(element);
    const listening = new AbortController();
    addEventListener('beforeprint', () => put(PRINT_WIDTHS[wide ? 'wide' : 'half']), { signal: listening.signal });
    addEventListener('afterprint', paint, { signal: listening.signal });
    return () => {
      observer.disconnect();
      listening.abort();
      cancelAnimationFrame(frame);
    };
  }, [draw, wide]);

  const figure = () => holder.current?.parentElement as HTMLElement;
  useLayoutEffect(() => {
    if (notice !== null) drawn.delete(figure());
    else drawn.set(figure(), { title, wide, draw, follows, caption: captionText.current?.textContent?.trim() ?? '' });
  });

  const asPicture = { role: 'img', 'aria-label': title, tabIndex: scrolls ? 0 : undefined } as const;
  return (
    <figure class={wide ? 'card wide' : 'card'} data-figure={name} data-scrolls={scrolls || undefined}>
      <div class="card-head">
        <h3>{title}</h3>
        {notice === null && (
          <ExportButton label={`Export ${title}`} drawings={() => drawingsIn([figure()])}>
            Export
          </ExportButton>
        )}
      </div>
      {controls && <div class="controls">{controls}</div>}
      <div class="canvas" ref={holder} {...(notice === null && { ...asPicture, ...canvas })} />
      {notice !== null && <p class="absent">{notice}</p>}
      {notice === null && (caption || hint) && (
        <figcaption>
          <span ref={captionText}>{caption}</span> {hint && <span class="hint">{hint}</span>}
        </figcaption>
      )}
    </figure>
  );
}
