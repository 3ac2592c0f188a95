import { z } from 'zod';
import { blockFactFields } from '../input/blocks/schema.js';
import { noticeSchema } from '../notice-schema.js';
import { drugSchema, thirdDrugSchema } from '../input/schema.js';
import { comparisonSchema, marginalsReportSchema, modelReportSchema, observationsSchema } from '../model/results.js';
import { SCALES } from '../model/scale.js';
import { otherModelsSchema } from '../model/surfaces/other-report.js';
import { anchorSchema } from '../screen/small-blocks/anchor-schema.js';
import { dosesToTellSchema } from '../screen/calls/schema.js';
import { detailFields } from '../screen/scores/measure-block.js';
import { blockStatusSchema, cellSchema, flagSchema, overallSchema, regionSchema } from '../screen/results.js';

export const SCHEMA_VERSION = 1;

export const blockIdentityFields = {
  id: z.string(),
  keys: z.record(z.string(), z.string()),
  n: z.int().describe('Observations'),
  status: blockStatusSchema,
  reason: z.string().nullable().describe('Why the block has no tau'),
};

/** `blocks/<id>.json`. The q-value and the call depend on the whole campaign, so they are in the results alone. */
export const blockReportSchema = z.object({
  schemaVersion: z.literal(SCHEMA_VERSION),
  ...blockIdentityFields,
  drugs: z.tuple([drugSchema, drugSchema]),
  cellLine: z.string().nullable(),
  thirdDrug: thirdDrugSchema.nullable().default(null).describe('A drug that is held at one dose throughout the block'),
  ...blockFactFields,
  scale: z.enum(SCALES),
  level: z.number(),
  overall: overallSchema,
  region: regionSchema.nullable().describe('The neighbouring doses with the largest mean excess'),
  peak: regionSchema.nullable().default(null).describe('The region whose mean excess is peakExcess'),
  oppositePeak: regionSchema
    .nullable()
    .default(null)
    .describe('In a mixed pattern, the region that goes the other way'),
  anchors: z
    .array(anchorSchema)
    .default([])
    .describe('Where one drug has only one or two doses in combination, the curves at each of them'),
  dosesToTell: dosesToTellSchema.default([]).describe('Where noCall is "cannot-tell", the doses that would'),
  outliers: z.array(z.int()).default([]).describe('The places in observations of the outlying wells, the worst first'),
  antimicrobial: z.boolean().default(false).describe('Whether these are antimicrobial data, read by MIC and FIC'),
  flags: z.array(flagSchema),
  warnings: z.array(z.string()).describe('The notices, as text'),
  notices: z.array(noticeSchema).default([]).describe('Empty in a run older than 1.2, which has only warnings'),
  marginals: marginalsReportSchema,
  models: z.array(modelReportSchema),
  comparison: comparisonSchema,
  otherModels: otherModelsSchema.default({}).describe('The fits that the configuration asks for, by name'),
  ...detailFields,
  cells: z.array(cellSchema),
  observations: observationsSchema,
});

export type BlockReport = z.infer<typeof blockReportSchema>;
