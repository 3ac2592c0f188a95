import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { patternSchema } from '../../../shared/screen/calls/schema.js';
import { FLAG_NAMES } from '../../../web/report/wording.js';

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');

it('the guide to results explains every flag and every pattern', () => {
  const guide = read('docs/reading-results.md');
  const names = [
    ...Object.values(FLAG_NAMES).map((name) => `| ${name} `),
    ...patternSchema.options.map((p) => `\`${p}\``),
  ];
  expect(names.filter((name) => !guide.includes(name))).toEqual([]);
});
