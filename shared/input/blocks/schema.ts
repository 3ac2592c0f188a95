import { z } from 'zod';
import { readoutSchema } from '../../model/readout.js';

const labels = z.record(z.string(), z.string());

/** What a block is, by role. Blocks that differ only in `repeat` are repeats of one experiment. */
export const identitySchema = z.object({
  pair: z.tuple([z.string(), z.string()]).nullable().describe("The drugs' names, sorted; null unless both are named"),
  cellLine: z.string().nullable().describe('The cell line or strain'),
  repeat: labels.describe('The keys that tell experiments apart: experiment, batch, block id, file'),
  context: labels.describe('The other keys, such as time, a third drug and its dose, or a condition'),
});

export const timeSchema = z.object({
  value: z.number(),
  unit: z.string().nullable(),
  key: z.string().describe('The key that holds the time. Blocks that agree in their other keys are one series'),
});

const perWell = <T extends z.ZodType>(value: T) => z.union([value, z.array(value)]);

/** Column by column, in the order of `observations`. A value that all wells share stands once. */
export const originsSchema = z.object({
  file: perWell(z.string()),
  sheet: perWell(z.string().nullable()),
  line: perWell(z.int().nullable()),
  plate: perWell(z.string().nullable()),
  well: perWell(z.string().nullable()).describe('Its position on the plate, such as B7'),
  replicate: perWell(z.int().nullable()).default(null).describe('Where the file numbers them'),
});

export const excludedWellSchema = z.object({
  d1: z.number(),
  d2: z.number(),
  effect: z.number(),
  replicate: z.int().describe('As the file numbers it, or else its place among the wells of its doses'),
  file: z.string(),
  sheet: z.string().nullable(),
  line: z.int().nullable(),
  plate: z.string().nullable(),
  well: z.string().nullable(),
  rule: z.int().describe('The place in input.exclude of the rule that left it out, from 0'),
  reason: z.string(),
});

/** What the reader knows of a block, and hands on to its file. An older run has the defaults. */
export const blockFactFields = {
  identity: identitySchema.nullable().default(null),
  readout: readoutSchema.nullable().default(null).describe('What the effects mean'),
  time: timeSchema.nullable().default(null).describe("The block's time point, where times split the blocks"),
  annotations: labels
    .default({})
    .describe("The file's other columns that have one value in the block, such as a target"),
  origins: originsSchema.nullable().default(null).describe('Where each observation came from'),
  excluded: z
    .array(excludedWellSchema)
    .default([])
    .describe('The wells that input.exclude left out of the observations'),
};

export type Identity = z.infer<typeof identitySchema>;
export type BlockTime = z.infer<typeof timeSchema>;
export type Origins = z.infer<typeof originsSchema>;
export type ExcludedWell = z.infer<typeof excludedWellSchema>;
