import { z } from 'zod';
import { COMBINED_SCHEMAS } from '../../campaign/schema.js';
import { resultRowSchema } from '../../report/result-schema.js';
import { runStatusSchema } from '../../report/summary-schema.js';
import { CATALOG } from './keys.js';

const run = {
  runId: z.string().describe("The name of the run's folder"),
  path: z.string().describe("The upload's key without incoming/"),
  runStatus: runStatusSchema.describe('succeeded, partial or failed'),
};

/** The rows of each table. A table is a folder of JSON lines, with a file for each run, or in `latest` each upload. */
export const CATALOG_TABLES = {
  results: z.object({ ...run, ...resultRowSchema.shape }).describe('A row for each block of each finished run'),
  repeats: z
    .object({ ...run, ...COMBINED_SCHEMAS.repeats.shape })
    .describe('A row for each pair that was repeated in a line'),
  panel: z.object({ ...run, ...COMBINED_SCHEMAS.panel.shape }).describe('A row for each pair in three or more lines'),
  contrasts: z
    .object({ ...run, ...COMBINED_SCHEMAS.contrasts.shape })
    .describe('A row for each pair, group of lines and measure'),
  selectivity: z
    .object({ ...run, ...COMBINED_SCHEMAS.selectivity.shape })
    .describe('A row for each pair and combination of doses, in tumour and normal lines'),
  runs: z
    .object({
      ...run,
      finishedAt: z.string().describe('When the summary was written, in ISO 8601 and UTC'),
      version: z.string().describe('Of tauscreen'),
      blocks: z.int(),
      errorCode: z.string().nullable(),
      errorMessage: z.string().nullable(),
    })
    .describe('A row for each finished run'),
  latest: z.object(run).describe("A row for each uploaded path: its newest upload's run, once that has finished"),
};

export type CatalogTable = keyof typeof CATALOG_TABLES;
export type CatalogRow<Table extends CatalogTable> = z.infer<(typeof CATALOG_TABLES)[Table]>;

export const tableFolder = (table: CatalogTable) => `${CATALOG}${table}/`;
