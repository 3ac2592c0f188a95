import { z } from 'zod';
import { combineSchema } from '../campaign/schema.js';
import { inputOptionsSchema } from '../input/schema.js';
import {
  bootstrapOptionsSchema,
  comparisonOptionsSchema,
  levelSchema,
  marginalOptionsSchema,
  modelOptionsSchema,
  surfaceOptionsSchema,
} from '../model/options.js';
import { OTHER_MODEL_NAMES } from '../model/surfaces/table.js';
import { hitOptionsSchema } from '../screen/results.js';
import { scoreOptionsSchema } from '../screen/scores/measure-block.js';

/** `tauscreen.json`. */
export const configSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors; ignored'),
  input: inputOptionsSchema.prefault({}).describe('How the file is read'),
  marginals: marginalOptionsSchema.prefault({}).describe("The single drugs' Hill curves"),
  models: z
    .union([z.literal('auto'), z.array(modelOptionsSchema).max(100)])
    .default('auto')
    .describe('"auto" is the presets that each block\'s design can support, in stage 1'),
  otherModels: z
    .array(z.enum(OTHER_MODEL_NAMES))
    .default([])
    .describe('Further response surfaces to fit; they change neither the selected model nor the call'),
  scores: scoreOptionsSchema.prefault({}).describe('Settings of the numbers of potency and sensitivity'),
  level: levelSchema,
  surface: surfaceOptionsSchema.prefault({}).describe('Where tau is reported'),
  comparison: comparisonOptionsSchema.prefault({}).describe('How the tau models are compared'),
  bootstrap: bootstrapOptionsSchema.prefault({}).describe('Percentile intervals of tau; calls do not use them'),
  hits: hitOptionsSchema.prefault({}).describe('What a call needs'),
  combine: combineSchema,
});

export type Config = z.output<typeof configSchema>;
