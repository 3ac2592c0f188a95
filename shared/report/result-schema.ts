import { z } from 'zod';
import { blockFactFields } from '../input/blocks/schema.js';
import { callSchema, maybeNumber } from '../model/results.js';
import { flagCodeSchema, overallFields } from '../screen/results.js';
import { blockIdentityFields } from './block-schema.js';

/** One line of `results.jsonl`. */
export const resultRowSchema = z.object({
  ...blockIdentityFields,
  drug1: z.string().nullable(),
  drug2: z.string().nullable(),
  cellLine: z.string().nullable(),
  unit1: z.string().nullable().default(null).describe("Of the first drug's doses, and so of its IC50"),
  unit2: z.string().nullable().default(null).describe("Of the second drug's doses"),
  annotations: blockFactFields.annotations,
  flags: z.array(flagCodeSchema),
  selectedModel: z.string().nullable(),
  ...overallFields,
  q: maybeNumber.describe('Benjamini-Hochberg, over the campaign'),
  call: callSchema,
  expectedExcess: maybeNumber.default(null).describe('What a repeat should show, given the rest of the campaign'),
  doubts: z.array(flagCodeSchema).nullable().default(null).describe('Those of the flags that put the call in doubt'),
});

export type ResultRow = z.infer<typeof resultRowSchema>;
