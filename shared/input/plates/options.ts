import { z } from 'zod';

export const RESPONSES = ['viability', 'gr'] as const;

/** `input.plates`. */
export const plateOptionsSchema = z.strictObject({
  map: z.string().optional().describe('The file that says what is in each well, relative to the configuration'),
  list: z.string().optional().describe('A file with one row a plate: its name, layout, cell line and other keys'),
  read: z
    .union([z.string().min(1), z.int().min(1)])
    .optional()
    .describe('Which read of each plate to use: its name, or its position from 1'),
  average: z
    .enum(['trimmed', 'mean'])
    .default('trimmed')
    .describe('Of the controls: "trimmed" leaves out a quarter at each end'),
  correct: z
    .enum(['none', 'spatial'])
    .default('none')
    .describe('"spatial" divides by a smooth surface fitted to the drug-free wells'),
  response: z.enum(RESPONSES).default('viability').describe('"gr" is growth rate inhibition, and needs day 0'),
  keepFailed: z.boolean().default(false).describe('Whether failed plates are analysed too'),
});

export type PlateOptions = z.output<typeof plateOptionsSchema>;
export type Response = PlateOptions['response'];
