import { z } from 'zod';
import { maybeNumber } from '../../model/results.js';

const ofEachCurve = <T extends z.ZodType>(value: T) => z.object({ alone: value, expected: value, observed: value });

/** One drug's series beside a fixed dose of the other: alone, as the reference expects it, and as observed. */
export const anchorSchema = z.object({
  drug: z.literal([1, 2]).describe('The drug whose dose varies'),
  anchorDose: z.number().describe('The fixed dose of the other drug'),
  anchorEffect: maybeNumber.describe('The percent inhibition of that dose alone'),
  doses: z.array(z.number()).describe('Where the curves are given: evenly spaced in log dose over the tested doses'),
  curves: ofEachCurve(z.array(z.number())).describe('Percent inhibition at each of the doses'),
  ic50: ofEachCurve(maybeNumber).describe(
    'The dose that halves what the anchor alone leaves; for the drug alone, its IC50. Null outside the tested doses',
  ),
  greatestEffect: ofEachCurve(z.number()).describe('Percent inhibition at the top dose'),
  ic50Shift: maybeNumber.describe('The expected IC50 over the observed one; above 1 is toward synergy'),
  effectShift: z.number().describe('The observed greatest effect minus the expected one, in points'),
});

export type Anchor = z.infer<typeof anchorSchema>;
