import { z } from 'zod';
import { maybeNumber } from '../../model/results.js';
import { PLATE_STATUSES } from './kinds.js';
import { RESPONSES } from './options.js';

export const plateStatusSchema = z.enum(PLATE_STATUSES);

const count = z.int().describe('Wells with a reading');
const mean = maybeNumber.describe('Of the raw signal');
const cv = maybeNumber.describe('In percent, from the sample SD');
const gradient = (way: string) =>
  maybeNumber.describe(`How much the drug-free wells change ${way}, in percent of their mean`);

/** A row of `plates.csv`. */
export const plateRowSchema = z.object({
  plate: z.string(),
  cellLine: z.string().nullable().describe('Whose controls these are: of several cell lines, the worst'),
  status: plateStatusSchema,
  reason: z.string().nullable(),
  wells: z.int().describe('With a reading'),
  wellsUsed: z.int().describe('With a response in wells.csv; 0 for a plate that was left out'),
  vehicleCount: count,
  vehicleMean: mean,
  vehicleCv: cv,
  killedCount: count,
  killedMean: mean,
  killedCv: cv,
  blankCount: count,
  blankMean: mean,
  blankCv: cv,
  day0Count: count,
  day0Mean: mean,
  day0Cv: cv,
  zPrime: maybeNumber.describe('Of the vehicle against the killed wells, or else the blanks'),
  ssmd: maybeNumber.describe('Strictly standardised mean difference of the same wells'),
  outerToInner: maybeNumber.describe("The drug-free wells on the plate's edge over those inside, before correction"),
  rowGradient: gradient('from the first row to the last'),
  columnGradient: gradient('from the first column to the last'),
  corrected: z.boolean().describe('Whether its spatial pattern was divided out'),
});

const byWell = z.array(maybeNumber);

/** A line of `plates.jsonl`. */
export const plateReportSchema = plateRowSchema.extend({
  blocks: z.array(z.string()).describe('The blocks that use its wells'),
  heatMap: z
    .object({
      rows: z.int(),
      columns: z.int(),
      layout: z.string().describe('A letter for each well, row by row, that says what is in it'),
      measured: byWell.describe('Percent viability before any correction, row by row'),
      corrected: byWell.nullable(),
    })
    .nullable()
    .describe("Null where the wells' positions are not known"),
  curves: z
    .object({
      read: z.string().describe('What was measured'),
      unit: z.string().nullable(),
      times: z.array(z.number()).describe('At most 25 of the times that it was read at, and fewer on a large plate'),
      use: z.enum(['time', 'area', 'rate']).describe("What was taken as each well's signal"),
      from: z.number().describe('The first of the times that it was taken from'),
      to: z.number().describe('The last of them'),
      low: z.number().describe('The raw signal that 0 stands for'),
      high: z.number().describe('The raw signal that 100 stands for'),
      wells: z.array(byWell.nullable()).describe("Row by row, each well's signal at those times, from 0 to 100"),
    })
    .nullable()
    .default(null)
    .describe('Null unless it is a time course with a heat map'),
});

const fileSchema = z.object({ name: z.string(), sha256: z.string() }).nullable();

/** `plates` in `summary.json`. */
export const plateSummarySchema = z.object({
  count: z.int(),
  byStatus: z.record(plateStatusSchema, z.int()),
  response: z.enum(RESPONSES),
  map: fileSchema,
  list: fileSchema,
  wellsWithoutReading: z.int(),
  wellsWithoutMapEntry: z.int(),
  wellsSha256: z
    .string()
    .nullable()
    .default(null)
    .describe('Of wells.csv as it was written, which tells an edited one'),
});

export type PlateStatus = z.infer<typeof plateStatusSchema>;
export type PlateRow = z.infer<typeof plateRowSchema>;
export type PlateReport = z.infer<typeof plateReportSchema>;
export type PlateSummary = z.infer<typeof plateSummarySchema>;
