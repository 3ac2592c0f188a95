import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { NO_MODELS } from '../../bench/panels/fitting.js';
import { COMBINED_NAMES, COMBINED_SCHEMAS } from '../../shared/campaign/schema.js';
import { analyseCampaign } from '../../shared/core.js';
import { packCombined } from '../../shared/report/page-combined.js';
import { tauscreen } from '../cli/tauscreen.js';
import { filesIn, folderWith } from '../pipeline/folders.js';

const parse = (text: string) => Papa.parse(text.trim(), { header: true }).data;
const example = (name: string) => parse(readFileSync(`examples/panel/${name}.csv`, 'utf8'));
const unpack = (packed: string) => JSON.parse(inflateRawSync(Buffer.from(packed, 'base64')).toString());

test('the command, its page and the library give the same tables', async () => {
  const lines = example('lines').filter(({ cell_line }) => /[12]$/.test(cell_line));
  const rows = example('screen').filter(
    ({ drug2, cell_line, experiment }) =>
      drug2 === 'Drug B' && /[12]$/.test(cell_line) && (experiment === '1' || cell_line === 'Lung 1'),
  );
  const cwd = folderWith({
    'screen.csv': Papa.unparse(rows),
    'lines.csv': Papa.unparse(lines),
    'tauscreen.json': JSON.stringify(NO_MODELS),
  });
  const { stdout } = await tauscreen(['run', 'screen.csv', '--lines', 'lines.csv', '--jobs', '1'], { cwd });
  expect(stdout).toMatch(/^screen.csv: 7 blocks.*\n\nDrug A \+ Drug B: Synergy in most lines: 4 of 6\./);
  expect(stdout).toMatch(/Selectivity: \d+ of 25[^]*Synergy over 2 experiments, which agree[^]*Each block alone/);

  const out = join(cwd, 'screen-results');
  const files = filesIn(out);
  const library = await analyseCampaign(rows, NO_MODELS, { lines });
  const inPage = unpack(/id="data-combined">([^<]*)/.exec(files['report.html'])[1]);
  for (const name of COMBINED_NAMES) {
    expect(files[`${name}.jsonl`]).toBe(library[name].map((row) => `${JSON.stringify(row)}\n`).join(''));
    expect(library[name].map((row) => COMBINED_SCHEMAS[name].parse(row))).toEqual(library[name]);
    expect(parse(files[`${name}.csv`]).map(({ q }) => Number(q))).toEqual(library[name].map(({ q }) => q));
    expect(inPage[name]).toEqual(library[name]);
  }
  await tauscreen(['report', out]);
  expect(readFileSync(join(out, 'report.html'), 'utf8') === files['report.html']).toBe(true);
});

test('the page keeps the first rows of a large table, and the later ones without their maps', async () => {
  const map = { excess: Array(20_000).fill(0) };
  function* panel() {
    for (let rank = 0; ; rank++) yield { rank, map, members: [{ map }] };
  }
  const kept = unpack(await packCombined({ panel: panel() }, null)).panel;
  expect(kept.map(({ rank }) => rank)).toEqual([...kept.keys()]);
  expect([kept[0].members[0].map, kept.at(-1).members[0].map]).toEqual([map, null]);
});
