import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { datasets } from '../../examples/datasets.js';
import { configSchema } from '../../shared/config/schema.js';

const committed = (path: string) => readFileSync(new URL(`../../examples/${path}`, import.meta.url), 'utf8');

it.each(Object.entries(datasets()))('examples/%s is what the generator writes', (path, text) => {
  expect(committed(path).split(/\r?\n/)).toEqual(text.split('\n'));
});

it.each(['panel', 'ray', 'two-stage'])('examples/%s has a valid configuration', (folder) => {
  expect(configSchema.safeParse(JSON.parse(committed(`${folder}/tauscreen.json`))).error).toBeUndefined();
});
