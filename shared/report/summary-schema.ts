import { z } from 'zod';
import { combinedSummaryFields } from '../campaign/schema.js';
import { noticeSchema, suggestionSchema } from '../notice-schema.js';
import { exclusionRuleSchema } from '../input/blocks/rules.js';
import { inputDescriptionSchema } from '../input/schema.js';
import { callSchema } from '../model/results.js';
import { plateSummarySchema } from '../input/plates/schema.js';
import { blockStatusSchema } from '../screen/results.js';
import { priorsSchema } from '../screen/small-blocks/priors.js';
import { SCHEMA_VERSION } from './block-schema.js';
import { provenanceSchema } from './provenance.js';
import { resultRowSchema } from './result-schema.js';

export const runStatusSchema = z.enum(['succeeded', 'partial', 'failed']);

const runErrorSchema = z.object({
  code: z.string(),
  message: z.string(),
  line: z.int().nullable().describe("Counts the file's first line as 1"),
  column: z.string().nullable(),
  suggestion: suggestionSchema.optional().describe('A piece of configuration that would settle it'),
});

/** A rule of `input.exclude` as it was given. */
const exclusionSchema = z.object({ ...exclusionRuleSchema.shape, wells: z.int().describe('How many it left out') });

/** `summary.json`, written last. */
export const summarySchema = z.object({
  schemaVersion: z.literal(SCHEMA_VERSION),
  version: z.string().describe('Of tauscreen'),
  status: runStatusSchema,
  error: runErrorSchema.nullable(),
  input: inputDescriptionSchema.partial().required({ name: true }).describe('Only the name, if it could not be read'),
  config: z.record(z.string(), z.unknown()).nullable().describe('With every default filled in'),
  provenance: provenanceSchema.nullable().default(null).describe('Where the run was made; null if 1.0.0 made it'),
  counts: z.object({
    blocks: z.int(),
    byStatus: z.record(blockStatusSchema, z.int()),
    byCall: z.record(callSchema, z.int()),
  }),
  warnings: z.array(z.string()).describe('The notices, as text'),
  notices: z.array(noticeSchema).default([]).describe('Empty in a run older than 1.2, which has only warnings'),
  exclusions: z.array(exclusionSchema).default([]).describe('Each rule of input.exclude'),
  tallies: z
    .array(
      z.object({
        code: z.string().default('').describe('Empty in a run older than 1.2'),
        message: z.string().describe('As the first such block has it'),
        suggestion: suggestionSchema.optional(),
        blocks: z.int(),
        firstBlock: z.string(),
      }),
    )
    .default([])
    .describe("What many blocks' files say, and whatever was asked for and not done. Each is among the warnings too"),
  priors: priorsSchema
    .nullable()
    .default(null)
    .describe('What small blocks borrowed, as hits.priors would fix it; null if no block is small'),
  antimicrobial: z.boolean().default(false).describe('Whether these are antimicrobial data, read by MIC and FIC'),
  plates: plateSummarySchema.nullable().default(null).describe('Null unless the run was made from plates'),
  ...combinedSummaryFields,
  hits: z.array(resultRowSchema).describe('The top synergy calls, strongest first'),
});

export type RunStatus = z.infer<typeof runStatusSchema>;
export type RunError = z.infer<typeof runErrorSchema>;
export type Summary = z.infer<typeof summarySchema>;
