import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { latestSchema, runFinishedSchema } from '../../shared/pipeline/cloud/schemas.js';
import { blockReportSchema } from '../../shared/report/block-schema.js';
import { drugRowSchema, pairRowSchema } from '../../shared/report/group-schema.js';
import { summarySchema } from '../../shared/report/summary-schema.js';
import { blockStatusSchema, flagCodeSchema } from '../../shared/screen/results.js';

const read = (name: string) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');
const page = read('reports');
/** With the pages that it leaves some fields and their values to. */
const pages = ['reports', 'reading-results', 'repeats', 'configuration'].map(read).join();

function fieldsOf(shape: unknown): string[] {
  if (typeof shape !== 'object' || shape === null) return [];
  const own = 'properties' in shape ? Object.keys(shape.properties as object) : [];
  return [...own, ...Object.values(shape).flatMap(fieldsOf)];
}

it('names every field, status and flag', () => {
  const schemas = [summarySchema, blockReportSchema, pairRowSchema, drugRowSchema, latestSchema];
  const names = [
    ...schemas.flatMap((schema) => fieldsOf(z.toJSONSchema(schema))),
    ...blockStatusSchema.options,
    ...flagCodeSchema.options,
  ];
  expect(names.filter((name) => !new RegExp(`[\`.]${name}[\`.]`).test(pages))).toEqual([]);
});

it('shows an event that fits its schema', () => {
  const { detail } = JSON.parse(/```json\n(.*?)```/s.exec(page)![1]);
  expect(runFinishedSchema.parse(detail)).toEqual(detail);
});
