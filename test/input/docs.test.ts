import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { recognise } from '../../shared/input/vocabulary/column-names.js';
import { read, sortedWells } from './reading.js';

const page = readFileSync(new URL('../../docs/input.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/```csv\r?\n([^`]*)```/g)].map(([, text]) => text);

it('every layout in the manual gives the same block', async () => {
  expect(examples).toHaveLength(7);
  for (const example of examples) {
    const { blocks, scale, warnings } = await read(example);
    expect([blocks.length, scale, warnings]).toEqual([1, 'viability-percent', '']);
    expect(blocks[0].drugs).toEqual(['Alpha', 'Beta'].map((name) => ({ name, unit: 'nM' })));
    expect(
      sortedWells(blocks[0])
        .filter(([d1, d2]) => d1 <= 10 && d2 <= 5)
        .slice(0, 4),
    ).toEqual([
      [0, 0, 100],
      [0, 5, 80],
      [10, 0, 70],
      [10, 5, 40],
    ]);
  }
});

it.each([
  ['Dose', /dose/],
  ['Effect', /effect/],
  ['Drug', /drug/],
  ['Unit', /unit/],
  ['Block id', /block/],
  ['Experiment, batch', /experiment|batch/],
  ['Cell line', /cellLine/],
  ['Context', /strain|time|condition|study/],
  ['Replicate', /plate|replicate|ray/],
])("the manual's names for %s are recognised", (label, role) => {
  const names = new RegExp(`^\\| ${label} +\\|(.*)`, 'm').exec(page)![1].match(/`[^`]+`/g)!;
  for (const name of names) expect(recognise(name.slice(1, -1))?.role, name).toMatch(role);
});
