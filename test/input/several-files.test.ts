import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { analyseFile } from '../../shared/pipeline/local/analyse-file.js';
import { dataInputs } from '../../shared/pipeline/inputs.js';
import { savedEntries } from '../../shared/pipeline/saved-work.js';
import { folderWith } from '../pipeline/folders.js';
import { codesOf, grid, read, refusal, table, toSource, wellsOf } from './reading.js';

const HEADER = 'drug1,drug2,conc1,conc2,viability';
const experiment = (top: number, header = HEADER) =>
  table(
    header,
    grid((left) => top * left).map((well) => ['A', 'B', ...well]),
  );
const zipOf = (files: Record<string, string>) =>
  toSource(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))), 'all.zip');
const THREE = { 'lab/exp 10.csv': experiment(99), 'lab/exp 2.csv': experiment(1.01), 'lab/exp 1.csv': experiment(100) };
const QUICK = { models: [], bootstrap: { replicates: 0 } };

describe('several files', () => {
  it('are repeats, each on its own scale, in the order that a person would number them', async () => {
    const found = await read(zipOf({ ...THREE, 'lab/notes.txt': 'Seeded 2000 cells.', '__MACOSX/._exp 1.csv': 'x' }));
    expect(found.blocks.map(({ id, identity, readout }) => [id, identity.repeat, readout.untreated])).toEqual([
      ['exp-1_A_B', { file: 'exp 1' }, 100],
      ['exp-2_A_B', { file: 'exp 2' }, 1],
      ['exp-10_A_B', { file: 'exp 10' }, 100],
    ]);
    expect([codesOf(found), found.rowsRead]).toEqual([['files-unread', 'files-as-repeats'], 48]);
    expect(found.blocks[1].origins).toMatchObject({ file: 'lab/exp 2.csv', line: expect.arrayContaining([2, 17]) });
  });

  it('are plates of one experiment if the user says so', async () => {
    const turned = table(
      'viability,conc2,conc1,drug2,drug1',
      grid((left) => 98 * left).map((well) => ['A', 'B', ...well].reverse()),
    );
    const { blocks } = await read(zipOf({ 'a.csv': experiment(100), 'b.csv': turned }), { files: 'plates' });
    expect(blocks.map(({ id }) => id)).toEqual(['A_B']);
    expect(wellsOf(blocks[0])).toEqual([...grid((left) => 100 * left), ...grid((left) => 98 * left)]);
    expect(new Set(blocks[0].observations.columns.plate)).toEqual(new Set(['a', 'b']));
  });

  it('name the file of a fault, and a file that is a copy', async () => {
    const broken = { ...THREE, 'lab/exp 2.csv': experiment(100).replace('A,B,0,0.5', 'A,B,0,half') };
    for (const files of ['repeats', 'plates'] as const)
      expect((await refusal(zipOf(broken), { files })).message).toMatch(/^lab\/exp 2.csv, line 3, column "conc2"/);
    expect(codesOf(await read(zipOf({ 'a.csv': experiment(100), 'b.csv': experiment(100) })))).toContain('copied-file');
  });

  it('give the same results named together, in a folder, in a zip and as saved work', async () => {
    const folder = folderWith({ ...THREE, 'lines.csv': 'cell_line,tissue\nX,lung\n' });
    const settings = { ...QUICK, input: { exclude: [{ block: 'exp-2_A_B', d1: 2, d2: 2, reason: 'a bubble' }] } };
    const files = Object.entries(THREE).map(([name, text]) => toSource(text, name));
    const saved = savedEntries(
      { ...dataInputs(files), lines: toSource('cell_line,tissue\nX,lung\n', 'lines.csv') },
      settings,
    );
    const entries = await Promise.all(
      saved.map(async (entry) => [`my work/${entry.name}`, await buffer(entry.open())]),
    );
    writeFileSync(
      join(folder, 'saved.zip'),
      zipSync({ ...Object.fromEntries(entries), 'my work/results.csv': strToU8(experiment(90)) }),
    );
    writeFileSync(join(folder, 'all.zip'), await buffer(zipOf(THREE).open()));
    const results = async (paths: string[], config?: object) => {
      const out = join(folder, 'out');
      const summary = await analyseFile(
        paths.map((path) => join(folder, path)),
        { config, out },
      );
      return [
        summary.exclusions,
        ...['results.jsonl', 'repeats.jsonl'].map((name) => readFileSync(join(out, name), 'utf8')),
      ];
    };
    const wanted = await results(Object.keys(THREE), settings);
    expect([wanted[0], JSON.parse(wanted[2]).experiments]).toEqual([[{ ...settings.input.exclude[0], wells: 1 }], 3]);
    expect([
      await results(['lab'], settings),
      await results(['all.zip'], settings),
      await results(['saved.zip']),
    ]).toEqual([wanted, wanted, wanted]);
  });
});
