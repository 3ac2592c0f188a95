import { z } from 'zod';
import { type Scale, SCALE_ENDS, SCALES } from './scale.js';

/** What a block's effects mean. The reader decides it once, from all of a file's wells. */
export const readoutSchema = z.object({
  scale: z.enum(SCALES),
  direction: z.enum(['falls', 'rises']).describe('Which way the signal goes as the drugs act'),
  untreated: z
    .number()
    .nullable()
    .describe("The level of wells without any drug; null where only the block's own baseline tells"),
  full: z.number().nullable().describe('The level of complete effect, where it is known'),
  treatedBaseline: z.boolean().describe('Whether the wells without the pair hold a third drug'),
  growthRate: z.boolean().describe('Whether the effects are GR values, which run on from 0, no growth, to -1'),
});

export type Readout = z.infer<typeof readoutSchema>;

/** The sign of a change toward complete effect. */
export const signOf = ({ direction }: Readout) => (direction === 'rises' ? 1 : -1);

/** The levels of no drug and of complete effect, where both are known. */
export const endsOf = ({ untreated, full }: Readout) =>
  untreated === null || full === null ? null : { untreated, full };

/** What a scale says by itself. A raw signal is taken to fall to 0, unless it is known to rise. */
export function readoutOf(scale: Scale, rawDirection: Readout['direction'] = 'falls'): Readout {
  const ends = SCALE_ENDS[scale];
  const direction = ends ? (ends.full > ends.untreated ? 'rises' : 'falls') : rawDirection;
  const { untreated, full } = ends ?? { untreated: null, full: direction === 'falls' ? 0 : null };
  return { scale, direction, untreated, full, treatedBaseline: false, growthRate: false };
}
