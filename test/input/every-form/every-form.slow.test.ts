import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { analyseCampaign } from '../../../shared/analysis/campaign.js';
import { analyseFile } from '../../../shared/pipeline/local/analyse-file.js';
import { folderWith } from '../../pipeline/folders.js';
import { asGrids, asPlates, asRows, csvOf, type Features, simulate } from './experiment.js';

const FEATURES = ['third', 'times', 'shared', 'raw', 'anchored', 'repeats', 'excluded'];
const features = fc.record({ seed: fc.nat(), ...Object.fromEntries(FEATURES.map((name) => [name, fc.boolean()])) });

/** What is said of each block, whatever the form calls it. */
function said(results) {
  const near = (value: number | null) => (value === null ? null : expect.closeTo(value, 2));
  const rows = results
    .map((row) => ({
      ...row,
      name: [row.drug2, row.keys.experiment ?? row.keys.file, row.keys.hpi, row.keys.conc3].join(),
    }))
    .sort((a, b) => a.name.localeCompare(b.name));
  const fields = (number) =>
    rows.map(({ name, n, status, call, unit1, tau, excess, peakExcess, p }) => ({
      ...{ name, n, status, call, unit1 },
      numbers: [tau && Math.log(tau), excess, peakExcess, p && Math.log10(p)].map(number),
    }));
  return { found: fields((value) => value), wanted: fields(near) };
}

async function check(own: Features) {
  const wells = simulate(own);
  const exclude = own.excluded ? [{ d1: 9, d2: 3, reason: 'an air bubble' }] : [];
  const settings = { models: ['additive', 'uniform'], bootstrap: { replicates: 0 } };
  const config = (input = {}) => ({ ...settings, input: { exclude, ...input } });
  const rows = asRows(wells, own.raw);
  const ofRows = config(own.raw ? { plates: {} } : {});
  const { results, repeats } = await analyseCampaign(rows, ofRows);
  const blocks = 2 * 2 ** [own.third, own.times, own.repeats].filter(Boolean).length;
  expect([results.length, repeats.length]).toEqual([blocks, own.repeats ? blocks / 2 : 0]);
  for (const { drug2, excess } of results) expect(excess! > 7).toBe(drug2 === 'Beta');

  const plates = asPlates(wells);
  const experiments = [...new Set(wells.map(({ experiment }) => experiment))];
  const inFiles = (folder: string, write) =>
    experiments.map((name) => [
      `${folder}/${name || 'all'}.csv`,
      write(wells.filter(({ experiment }) => experiment === name)),
    ]);
  const folder = folderWith({
    'table.csv': csvOf(rows),
    'map.csv': plates.map,
    'list.csv': plates.list,
    ...Object.fromEntries([
      ...plates.exports.map(([name, text]) => [`plates/${name}`, text]),
      ...inFiles('grids', asGrids),
      ...inFiles('tables', (some) =>
        csvOf(
          asRows(
            some.map((well) => ({ ...well, experiment: '' })),
            own.raw,
          ),
        ),
      ),
    ]),
  });
  const forms = {
    table: ['table.csv', { config: ofRows }],
    tables: own.repeats && ['tables', { config: ofRows }],
    grids: !own.third && !own.times && ['grids', { config: config() }],
    plates: ['plates', { config: config(), map: join(folder, 'map.csv'), plates: join(folder, 'list.csv') }],
    wells: ['plates-out/wells.csv', { config: config() }],
  };
  for (const [form, [path, options]] of Object.entries(forms).filter(([, given]) => given)) {
    const out = join(folder, `${form}-out`);
    const summary = await analyseFile(join(folder, path), { ...options, out });
    const lines = readFileSync(join(out, 'results.jsonl'), 'utf8').trim().split('\n');
    expect(said(lines.map((line) => JSON.parse(line))).found, form).toEqual(said(results).wanted);
    expect(summary.repeats === null, form).toBe(!own.repeats);
  }
}

it('gives the same results from a table, grids, plates with a map, wells.csv and rows in memory', async () => {
  const all = (value: boolean) => [{ seed: 1, ...Object.fromEntries(FEATURES.map((name) => [name, value])) }];
  await fc.assert(fc.asyncProperty(features, check), {
    seed: 1,
    numRuns: 10,
    endOnFailure: true,
    examples: [all(false), all(true)],
  });
});
