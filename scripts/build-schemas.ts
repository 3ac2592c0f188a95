import { mkdir, writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { latestSchema, runFinishedSchema } from '../shared/pipeline/cloud/schemas.js';
import { COMBINED_SCHEMAS } from '../shared/campaign/schema.js';
import { configSchema } from '../shared/config/schema.js';
import { designSchema } from '../shared/design/design-schema.js';
import { planSchema } from '../shared/design/plan-schema.js';
import { plateReportSchema } from '../shared/input/plates/schema.js';
import { blockReportSchema } from '../shared/report/block-schema.js';
import { drugRowSchema, pairRowSchema } from '../shared/report/group-schema.js';
import { resultRowSchema } from '../shared/report/result-schema.js';
import { summarySchema } from '../shared/report/summary-schema.js';

const SCHEMAS = {
  config: configSchema,
  summary: summarySchema,
  result: resultRowSchema,
  block: blockReportSchema,
  pair: pairRowSchema,
  drug: drugRowSchema,
  repeat: COMBINED_SCHEMAS.repeats,
  panel: COMBINED_SCHEMAS.panel,
  contrast: COMBINED_SCHEMAS.contrasts,
  selectivity: COMBINED_SCHEMAS.selectivity,
  plate: plateReportSchema,
  plan: planSchema,
  design: designSchema,
  latest: latestSchema,
  'run-finished': runFinishedSchema,
};

/** Writes `dist/schemas/<name>.schema.json`. They describe what a reader accepts, so a report may gain fields. */
export async function buildSchemas(): Promise<void> {
  const folder = new URL('../dist/schemas/', import.meta.url);
  await mkdir(folder, { recursive: true });
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    const json = { title: `tauscreen ${name}`, ...z.toJSONSchema(schema, { io: 'input' }) };
    await writeFile(new URL(`${name}.schema.json`, folder), `${JSON.stringify(json, null, 2)}\n`);
  }
}
