import { z } from 'zod';

export const RESPONSES = ['viability', 'gr'] as const;

const ranges = (what: string) =>
  z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe(`${what}, such as "A12-H12" or ["A1", "H1-H3"]`);

const ruledDrugSchema = z.strictObject({
  name: z.string().trim().min(1),
  unit: z.string().trim().optional(),
  rows: z.string().optional().describe('The rows that hold its doses, in their order, such as "A-G" or "G-A"'),
  columns: z.union([z.string(), z.int()]).optional().describe('Or the columns, such as "1-10"'),
  top: z.number().positive().optional().describe('The dose at the first place named'),
  fold: z.number().min(1).optional().describe('What each dose is divided by to give the next'),
  doses: z.array(z.number().min(0)).optional().describe('A dose for each place, instead of top and fold'),
  dose: z.number().min(0).optional().describe('One dose for all its places; without rows or columns, for the region'),
});

const regionSchema = z.strictObject({
  wells: ranges('The wells that the drugs and their controls take up, if not the whole plate'),
  cellLine: z.string().trim().min(1).optional(),
  drugs: z.array(ruledDrugSchema).optional(),
  vehicle: ranges('Wells with cells and no drug'),
  blank: ranges('Wells without cells'),
  killed: ranges('Wells whose cells were all killed'),
  day0: ranges('Wells that show the cells at the start'),
  ignore: ranges('Wells to leave out'),
});

/** `input.plates.layout`. */
export const layoutRuleSchema = z.union([regionSchema, z.array(regionSchema).min(1)]);

/** `input.plates`. */
export const plateOptionsSchema = z.strictObject({
  map: z.string().optional().describe('The file that says what is in each well, relative to the configuration'),
  layout: layoutRuleSchema
    .optional()
    .describe('A map by rule, in place of a file: one region of the plate, or several'),
  list: z.string().optional().describe('A file with one row a plate: its name, layout, cell line and other keys'),
  read: z
    .union([z.string().min(1), z.int().min(1)])
    .optional()
    .describe('Which read of each plate to use: its name, or its position from 1'),
  time: z
    .union([z.enum(['last', 'area', 'rate']), z.array(z.union([z.number().min(0), z.string()])).min(1)])
    .optional()
    .describe(
      'Of a time course: "last" (the default), "area", "rate", or times such as ["24 h", "48 h"], a block each',
    ),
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
export type LayoutRule = z.output<typeof layoutRuleSchema>;
export type Region = z.output<typeof regionSchema>;
export type RuledDrug = z.output<typeof ruledDrugSchema>;
