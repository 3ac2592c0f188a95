import { z } from 'zod';
import { maybeNumber } from '../model/results.js';
import { measureFields } from './scores/measure-block.js';
import { cellIntervalFields, departureFields, qualifierFields, testOptionFields } from './calls/schema.js';
import { micFields } from './scores/fic.js';
import { byScore, SCORES } from './scores/table.js';

export const blockStatusSchema = z.enum(['ok', 'inactive', 'opposed', 'insufficient', 'failed']);

export const flagCodeSchema = z.enum([
  'poor-marginal-fit',
  'ec50-outside-doses',
  'no-plateau',
  'at-bound',
  'outlying-well',
  'unusual-control',
  'peak-above-control',
  'copied-replicates',
  'bootstrap-failures',
  'failed-plate',
  'doubtful-plate',
  'edge-layout',
  'no-effect-in-combination',
  'dose-out-of-order',
  'little-signal-left',
]);
export const flagSchema = z.object({
  code: flagCodeSchema,
  message: z.string().describe('What was seen, and what to do'),
});

/** A run that is older than a score has null for it. */
const scoreFields = byScore((name) => maybeNumber.default(null).describe(SCORES[name].meaning));

export const overallFields = {
  tau: maybeNumber.describe('From a stage 1 uniform fit; below 1 is synergy'),
  tauLower: maybeNumber.describe('Robust interval'),
  tauUpper: maybeNumber.describe('Robust interval'),
  p: maybeNumber.describe('Test of any smooth departure from the reference, allowing for the errors of plates'),
  ...scoreFields,
  ...measureFields,
  ...departureFields,
  ...qualifierFields,
  ...micFields,
};
export const overallSchema = z.object(overallFields);

/** Every tested dose pair, monotherapy and untreated included; only combinations have scores. */
export const cellSchema = z.object({
  d1: z.number(),
  d2: z.number(),
  n: z.int(),
  mean: z.number().describe("On the input's scale"),
  additive: maybeNumber.describe("The Loewe-additive prediction of the single drugs' curves, on the input's scale"),
  inhibition: maybeNumber.describe('The mean, in percent'),
  ...scoreFields,
  ...cellIntervalFields,
  grows: z.boolean().nullable().default(null).describe('Whether the cell falls short of the threshold of no growth'),
  fic: maybeNumber.default(null).describe("A combination's d1 / micDrug1 + d2 / micDrug2"),
});

const doseRange = z.tuple([z.number(), z.number()]);
export const regionSchema = z.object({ d1: doseRange, d2: doseRange, excess: z.number() });

export const hitOptionsSchema = z
  .strictObject({
    fdr: z.number().gt(0).max(1).default(0.05).describe('The false discovery rate over the campaign'),
    minExcess: z.number().min(0).default(5).describe('The smallest mean excess that counts, in points of inhibition'),
    ...testOptionFields,
  })
  .refine(({ test, reference }) => test !== 'tau' || reference === 'loewe', {
    path: ['reference'],
    error: 'Tau is measured against Loewe, so the test "tau" cannot use another reference',
  })
  .overwrite((hits) => ({ ...hits, minPeakExcess: hits.minPeakExcess ?? 2 * hits.minExcess }));

export type BlockStatus = z.infer<typeof blockStatusSchema>;
export type FlagCode = z.infer<typeof flagCodeSchema>;
export type Flag = z.infer<typeof flagSchema>;
export type Overall = z.infer<typeof overallSchema>;
export type Cell = z.infer<typeof cellSchema>;
export type Region = z.infer<typeof regionSchema>;
export type HitOptions = z.output<typeof hitOptionsSchema>;
