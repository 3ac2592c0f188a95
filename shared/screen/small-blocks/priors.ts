import { z } from 'zod';
import type { Observations } from '../../model/results.js';

/** The Hill slopes that a plausible curve may have. */
export const SLOPES = [0.5, 0.8, 1.2, 1.8, 2.7, 4.2, 8];
/** Plateaus come from a mixture of these normals, in percent inhibition. The last is for signals that pass 100. */
export const PLATEAUS = [20, 40, 60, 80, 90, 100, 150];
export const PLATEAU_WIDTHS = [10, 10, 10, 7, 5, 4, 35];

const sharesOf = (kinds: number[], what: string) =>
  z
    .array(z.number().positive())
    .length(kinds.length)
    .describe(`The shares of curves whose ${what} is near ${kinds.join(', ')}`);

/** What a small block borrows. */
export const priorsSchema = z.strictObject({
  noise: z
    .strictObject({ atNoEffect: z.number().positive(), atFullEffect: z.number().positive() })
    .nullable()
    .describe("The standard deviation of a cell's mean, in points; null leaves it to each block's own wells"),
  slopes: sharesOf(SLOPES, 'Hill slope'),
  plateaus: sharesOf(PLATEAUS, 'plateau, in percent inhibition,'),
});

export type Priors = z.infer<typeof priorsSchema>;

/** For a lone block: most drugs have a slope of 1 to 3, and about half of them inhibit almost completely. */
export const DEFAULT_PRIORS: Priors = {
  noise: null,
  slopes: [0.08, 0.17, 0.25, 0.22, 0.14, 0.09, 0.05],
  plateaus: [0.08, 0.1, 0.12, 0.15, 0.2, 0.32, 0.03],
};

/** Three doses of a drug leave nothing over to check its curve by, and a dozen combinations little to measure noise by. */
export const FEW = { doses: 3, combinations: 12 };

/** Whether a block has too few wells to tell its own noise and curves. */
export function isSmall({ d1, d2 }: Pick<Observations, 'd1' | 'd2'>): boolean {
  const alone = [new Set<number>(), new Set<number>()];
  const partners = new Map<number, Set<number>>();
  d1.forEach((first, row) => {
    const second = d2[row];
    if (first > 0 && second > 0) partners.set(first, (partners.get(first) ?? new Set<number>()).add(second));
    else if (first > 0) alone[0].add(first);
    else if (second > 0) alone[1].add(second);
  });
  const combinations = [...partners.values()].flatMap((doses) => [...doses]);
  const series = [...alone, partners, new Set(combinations)];
  return (
    combinations.length > 0 &&
    (combinations.length <= FEW.combinations || series.some(({ size }) => size > 0 && size <= FEW.doses))
  );
}
