export const ERROR_BARS = { wells: 'Every well', sd: 'Mean ± SD', sem: 'Mean ± SEM' } as const;

/** What the user may fix in a figure. Where a range is not set, the figure takes it from its own values. */
export interface Look {
  /** The score, in points, that takes the darkest shade on either side of zero. */
  scoreRange?: number;
  /** The responses at the two ends of the colour scale, the lower first. */
  responseRange?: [number, number];
  errorBars: keyof typeof ERROR_BARS;
}

export const SCREEN_LOOK: Look = { errorBars: 'wells' };

/** A figure that can be drawn at any width: on the screen, on paper or for a journal. */
export interface Drawing {
  title: string;
  /** Whether it needs the whole width, and no other figure beside it. */
  wide?: boolean;
  /** Gives the plot, or the reason why there is none. */
  draw: (width: number, look: Look) => SVGElement | string;
  /** The parts of the look that `draw` follows. */
  follows?: readonly (keyof Look)[];
}

export type CaptionedDrawing = Drawing & { caption: string };
