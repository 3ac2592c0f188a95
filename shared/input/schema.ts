import { z } from 'zod';
import { SCALES } from '../model/scale.js';
import { exclusionRuleSchema, nameRuleSchema } from './blocks/rules.js';
import { plateOptionsSchema } from './plates/options.js';

const MOST_RULES = 10_000;

export const inputOptionsSchema = z.strictObject({
  columns: z
    .strictObject({
      d1: z.string().optional(),
      d2: z.string().optional(),
      effect: z.union([z.string(), z.array(z.string()).min(1)]).optional(),
      drug1: z.string().optional(),
      drug2: z.string().optional(),
    })
    .default({})
    .describe("The file's own column names, where they are not recognised"),
  blockBy: z.array(z.string()).optional().describe('The columns that split the file into blocks'),
  scale: z
    .enum(['auto', ...SCALES])
    .default('auto')
    .describe('What the effects measure'),
  decimal: z.enum(['.', ',']).optional().describe('The decimal mark, where the numbers do not show it'),
  thirdDrug: z
    .string()
    .optional()
    .describe('In a file of three drugs, the one whose doses split it: its name or its dose column'),
  monotherapy: z.string().optional().describe('A second file, relative to the configuration'),
  lines: z.string().optional().describe('A table of what is known of each cell line, relative to the configuration'),
  files: z
    .enum(['repeats', 'plates'])
    .optional()
    .describe(
      "What several files are: independent experiments, or plates of one. By default tables are the first, and a reader's exports the second",
    ),
  names: z.array(nameRuleSchema).max(MOST_RULES).default([]).describe('Names for drugs, units and cell lines'),
  exclude: z
    .array(exclusionRuleSchema)
    .max(MOST_RULES)
    .default([])
    .describe('Wells to leave out, each with its reason'),
  plates: plateOptionsSchema.optional().describe('Raw plates: their map, and how each is normalised'),
});

export const drugSchema = z.object({ name: z.string().nullable(), unit: z.string().nullable() });

/** In a file of three drugs, each dose of the third gives a block of the other two. */
export const thirdDrugSchema = drugSchema.extend({
  dose: z.number().describe('In every well of the block, those without the pair included'),
  key: z.string().describe('The key that holds the dose. Blocks that agree in their other keys are one series'),
});

export const DOUBTS = ['scale', 'columns', 'decimal'] as const;

/** How a file was read. */
export const inputDescriptionSchema = z.object({
  name: z.string(),
  sha256: z.string(),
  format: z.string().describe('The container, encoding and separator, in words'),
  layout: z.enum(['long', 'wide', 'matrix']),
  rowsRead: z.int(),
  rowsSkipped: z.int(),
  skipped: z.array(z.object({ reason: z.string(), rows: z.int(), firstLine: z.int().nullable() })),
  columns: z.record(z.string(), z.union([z.string(), z.array(z.string())])).describe('The column for each role'),
  blockBy: z.array(z.string()),
  scale: z.enum(SCALES),
  scaleReason: z.string(),
  monotherapy: z.object({ name: z.string(), sha256: z.string(), rowsRead: z.int(), rowsSkipped: z.int() }).nullable(),
  files: z
    .array(z.object({ name: z.string(), sha256: z.string(), format: z.string(), scale: z.enum(SCALES) }))
    .optional()
    .describe(
      'Each of several files that were read as repeats. The other fields describe the first, or count them all',
    ),
  doubts: z
    .array(z.enum(DOUBTS))
    .default([])
    .describe('What was guessed, and should be confirmed. A notice explains each'),
});

export type InputOptions = z.output<typeof inputOptionsSchema>;
export type DrugLabel = z.infer<typeof drugSchema>;
export type ThirdDrug = z.infer<typeof thirdDrugSchema>;
export type InputDescription = z.infer<typeof inputDescriptionSchema>;
