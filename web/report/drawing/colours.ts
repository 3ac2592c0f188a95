import { clamp } from '../../../shared/numerics/statistics.js';
import * as Plot from '@observablehq/plot';
import type { Call } from '../../../shared/model/results.js';

// Blue against red, and the Okabe-Ito series, stay distinct under the common colour-vision deficiencies.
export const INK = '#1c2733';
export const MUTED = '#5b6875';
export const RULE = '#d5dbe2';
export const NO_VALUE = '#e6e8eb';
export const FIT = '#00785a';
export const OVERLAY = '#d98500';
/** Of a well that a flag names. */
export const FLAGGED = '#e66100';
export const CALL_COLOURS: Record<Call, string> = { synergy: '#2166ac', antagonism: '#b2182b', none: '#98a2ad' };
export const CALL_SYMBOLS = { synergy: 'circle', antagonism: 'diamond', none: 'circle' } as const;

const SERIES = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#1c2733'];

function scheme(name: Plot.ColorScheme): (position: number) => string {
  const scale = Plot.scale({ color: { type: 'linear', scheme: name, domain: [0, 1] } });
  return (position) => scale.apply(clamp(position, 0, 1)) as string;
}

const [greens, viridis] = (['ylgn', 'viridis'] as const).map(scheme);

/** ColorBrewer's RdBu, but pure white in the middle. */
const redToBlue = Plot.scale({
  color: {
    type: 'linear',
    domain: [-1, -0.6, -0.25, 0, 0.25, 0.6, 1],
    range: ['#961226', '#d6604d', '#f9c4a9', '#ffffff', '#b5d7e8', '#4393c3', '#154e8c'],
    clamp: true,
  },
});

/** From −1, strong antagonism, through white to 1, strong synergy. */
export const synergyColour = (strength: number) => redToBlue.apply(strength) as string;

/** Shades reach their darkest at a tau this many times above or below 1. */
export const TAU_FOLD = 10;

/** On the log scale, so that 0.5 and 2 are equally dark. */
export const tauStrength = (tau: number) => (tau > 0 ? clamp(-Math.log(tau) / Math.log(TAU_FOLD), -1, 1) : 1);

/** White unless the interval excludes 1, and then never too pale to tell from white. */
export function calledTauColour(tau: number, call: Call): string {
  if (call === 'none') return synergyColour(0);
  return synergyColour((call === 'synergy' ? 1 : -1) * (0.18 + 0.82 * Math.abs(tauStrength(tau))));
}

/** From 0, no effect, to 1, the strongest. */
export const effectColour = (strength: number) => greens(0.03 + 0.87 * clamp(strength, 0, 1));

/** Doses get an ordered ramp, and a few categories get distinct hues. */
export function levelColour(position: number, count: number, ordered: boolean): string {
  if (!ordered && count <= SERIES.length) return SERIES[position];
  return viridis(count > 1 ? (0.85 * position) / (count - 1) : 0.3);
}

/** Black or white, whichever contrasts more with an `rgb()` fill. */
export function inkOn(fill: string): string {
  const channels = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(fill)?.slice(1) ?? [255, 255, 255];
  const [red, green, blue] = channels.map((channel) => (Number(channel) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.22 ? '#0b1118' : '#ffffff';
}
