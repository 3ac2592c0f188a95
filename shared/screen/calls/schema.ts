import { z } from 'zod';
import { maybeNumber } from '../../model/results.js';
import { priorsSchema } from '../small-blocks/priors.js';

export const patternSchema = z
  .enum(['potency', 'efficacy', 'local', 'mixed'])
  .describe('A shift in potency, a change in the greatest effect, a few doses only, or both synergy and antagonism');

export const referenceSchema = z
  .enum(['loewe', 'bliss', 'hsa'])
  .describe('What p tests against: hits.reference or, where a block has no Loewe model, the better single drug');

/** What the test of additivity adds to a block's row. A run of 1.0 has null for each. */
export const departureFields = {
  pTau: maybeNumber
    .default(null)
    .describe('Robust test of one tau for the whole block; of the excess for inactive drugs'),
  peakExcess: maybeNumber
    .default(null)
    .describe('The mean excess of the region that departs most; negative for antagonism'),
  pattern: patternSchema.nullable().default(null).describe('The kind of interaction; null without a call'),
  reference: referenceSchema
    .nullable()
    .default(null)
    .describe(referenceSchema.description ?? ''),
};

/** What qualifies a block's call. A run older than 1.2 has null for each. */
export const qualifierFields = {
  peakTau: maybeNumber
    .default(null)
    .describe("The interaction index in the peak's cells, from the single drugs' curves; 0.0009 and 1097 are bounds"),
  tauScope: z
    .enum(['block', 'peak'])
    .nullable()
    .default(null)
    .describe('Where a call has a tau: "block" if that one tau describes it, "peak" if peakTau must be read instead'),
  noCall: z
    .enum(['only-beats-single-drug', 'cannot-tell'])
    .nullable()
    .default(null)
    .describe('Why a block that may interact has no call: it only beats its better drug, or its doses cannot tell'),
  excessSe: maybeNumber
    .default(null)
    .describe(
      "The standard error of the mean excess over the reference, from noise, the curves and the block's plates",
    ),
};

export const dosesToTellSchema = z.array(
  z.object({ drug: z.literal([1, 2]), doses: z.array(z.number()).describe('To test alone and in combination') }),
);

export const cellIntervalFields = {
  expected: maybeNumber.default(null).describe("A combination's percent inhibition under the block's reference"),
  excessLower: maybeNumber.default(null).describe("Simultaneous interval of the excess over the block's reference"),
  excessUpper: maybeNumber.default(null).describe("Simultaneous interval of the excess over the block's reference"),
};

export type DosesToTell = z.infer<typeof dosesToTellSchema>;
export type Pattern = z.infer<typeof patternSchema>;
export type Reference = z.infer<typeof referenceSchema>;

/** The `hits` keys besides `fdr` and `minExcess`. */
export const testOptionFields = {
  reference: z
    .enum(referenceSchema.options)
    .default('loewe')
    .describe('What synergy means: beyond Loewe additivity, Bliss independence, or the highest single agent'),
  minPeakExcess: z
    .number()
    .min(0)
    .optional()
    .describe('The smallest excess of the best region that counts by itself; by default twice minExcess'),
  test: z
    .enum(['surface', 'tau'])
    .default('surface')
    .describe('What p tests: any smooth departure from additivity or, as in version 1.0, one tau for the whole block'),
  potencyError: z
    .number()
    .min(0)
    .max(2)
    .default(0.1)
    .describe("How far a drug's potency in combination may be from that alone: a standard deviation in log dose"),
  doseError: z
    .number()
    .min(0)
    .max(2)
    .default(0.05)
    .describe('How far each step of a dilution series may be off: a standard deviation in log dose'),
  levelError: z
    .number()
    .min(0)
    .max(100)
    .default(3)
    .describe("How far the combinations' signal may be from the single drugs': a standard deviation in percent"),
  priors: priorsSchema
    .partial()
    .optional()
    .describe('What small blocks borrow. Whatever is not given here is learnt from the campaign'),
};
