import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ajv2020 } from 'ajv/dist/2020.js';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import type { ResultRow } from '../../shared/report/result-schema.js';
import { campaignCsv, jsonLines } from '../pipeline/campaigns.js';
import { filesIn, folderWith, writeFiles } from '../pipeline/folders.js';
import { ending, launch, tauscreen } from './tauscreen.js';

const EXAMPLE = fileURLToPath(new URL('../../examples/campaign.csv', import.meta.url));
const QUICK = ['--bootstrap', '0'];
const data = { 'data.csv': campaignCsv([1, 0.3, 2.5]) };

function expectValid(name: string, values: unknown[]): void {
  const schema = JSON.parse(readFileSync(new URL(`../../dist/schemas/${name}.schema.json`, import.meta.url), 'utf8'));
  const validate = new Ajv2020({ strict: false }).compile(schema);
  expect(values.length).toBeGreaterThan(0);
  for (const value of values) expect(validate(value) || validate.errors).toBe(true);
}

describe('tauscreen run', () => {
  it('prints a small campaign whole, largest excess first, into a folder named after the file', async () => {
    const cwd = folderWith(data);
    const { status, stdout, stderr } = await tauscreen(['run', 'data.csv', ...QUICK], { cwd });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('Calls: 1 synergy, 1 antagonism, 1 none');
    expect(stdout).toMatch(/exp-2 +0\.[23]\d\d .* synergy .*\nexp-1 .* none .*\nexp-3 .* antagonism/);
    expect(readdirSync(join(cwd, 'data-results'))).toEqual([
      'blocks',
      'report.html',
      'results.csv',
      'results.jsonl',
      'summary.json',
    ]);
  });

  it('writes files that match the published schemas, and a CSV that matches the JSON', async () => {
    const cwd = folderWith();
    const { stdout } = await tauscreen(['run', EXAMPLE, '--out', '.', '--bootstrap', '20'], { cwd });
    const files = filesIn(cwd);
    const rows = jsonLines<ResultRow>(files['results.jsonl']);
    const summary = JSON.parse(files['summary.json']);
    expectValid('summary', [summary]);
    expectValid('config', [summary.config, {}]);
    expectValid('result', rows);
    expectValid('pair', jsonLines(files['pairs.jsonl']));
    expectValid('drug', jsonLines(files['drugs.jsonl']));
    expectValid(
      'block',
      rows.map(({ id }) => JSON.parse(files[`blocks/${id}.json`])),
    );
    const csv = Papa.parse<ResultRow>(files['results.csv'].trim(), { header: true, dynamicTyping: true }).data;
    const numbers = ({ tau, tauLower, q, excess, call }: ResultRow) => [tau, tauLower, q, excess, call];
    expect(csv.map(numbers)).toEqual(rows.map(numbers));
    expect(jsonLines(files['pairs.jsonl'])).toHaveLength(8);
    expect(stdout).toContain(`The top ${summary.hits.length} hits`);
  });

  it('gives the same bytes on any number of threads, and other intervals for another seed', async () => {
    const cwd = folderWith({ 'data.csv': campaignCsv([0.5, 2]) });
    const filesOf = async (out: string, ...flags: string[]) => {
      await tauscreen(['run', 'data.csv', '--bootstrap', '5000', '--out', out, ...flags], { cwd });
      return filesIn(join(cwd, out));
    };
    const one = await filesOf('one', '--jobs', '1');
    expect(await filesOf('three', '--jobs', '3')).toEqual(one);
    const reseeded = await filesOf('reseeded', '--seed', '-2');
    const intervals = (files: typeof one) =>
      JSON.stringify(JSON.parse(files['blocks/exp-1.json']).models.map((model: { tau: unknown }) => model.tau));
    expect(intervals(reseeded)).not.toBe(intervals(one));
  });

  it('takes the configuration beside the data, --config in its place, and flags over both', async () => {
    const cwd = folderWith({
      'in/data.csv': data['data.csv'],
      'in/tauscreen.json': '{"level": 0.9, "bootstrap": {"replicates": 5, "seed": 3}}',
      'other.json': '{"hits": {"minExcess": 99}}',
    });
    const summaryOf = async (...flags: string[]) => {
      const ended = await tauscreen(['run', 'in/data.csv', '--quiet', ...flags], { cwd });
      expect(ended).toMatchObject({ status: 0, stdout: '', stderr: '' });
      return JSON.parse(readFileSync(join(cwd, 'data-results/summary.json'), 'utf8'));
    };
    expect((await summaryOf(...QUICK)).config).toMatchObject({ level: 0.9, bootstrap: { replicates: 0, seed: 3 } });
    expect(await summaryOf('--config', 'other.json', ...QUICK)).toMatchObject({ config: { level: 0.95 }, hits: [] });
  });

  it("replaces a whole earlier run, even one without its summary, and keeps the user's files", async () => {
    const cwd = folderWith(data);
    const theirs = { 'notes.txt': 'mine', 'blocks/notes.json': '{}' };
    await tauscreen(['run', 'data.csv', '--out', 'fresh', ...QUICK], { cwd });
    await tauscreen(['run', EXAMPLE, '--out', 'used', ...QUICK], { cwd });
    const [{ id }] = jsonLines<ResultRow>(readFileSync(join(cwd, 'used/results.jsonl'), 'utf8'));
    expect((await tauscreen(['report', 'used', '--block', id], { cwd })).status).toBe(0);
    writeFiles(join(cwd, 'used'), theirs);
    rmSync(join(cwd, 'used/summary.json'));
    expect(await tauscreen(['run', 'data.csv', '--out', 'used', ...QUICK], { cwd })).toMatchObject({ status: 0 });
    expect(filesIn(join(cwd, 'used'))).toEqual({ ...filesIn(join(cwd, 'fresh')), ...theirs });
  });

  it("keeps users' text as text, in the files and on the terminal", async () => {
    const name = '=HYPERLINK(1)\x1b[31m';
    const models = [{ name: '\x1b]0;title\x07', model: 'uniform' }];
    const cwd = folderWith({
      'da\x1bta.csv': campaignCsv([0.3]).replace('exp,', '__proto__,').replaceAll('\n1,', `\n${name},`),
      'tauscreen.json': JSON.stringify({ input: { blockBy: ['__proto__'] }, models }),
    });
    const { status, stdout, stderr } = await tauscreen(['run', 'da\x1bta.csv', '--out', 'out', ...QUICK], { cwd });
    expect(status).toBe(0);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    expect(stdout).toContain('\\u001b]0;title\\u0007');
    const files = filesIn(join(cwd, 'out'));
    expect(Object.entries(jsonLines<ResultRow>(files['results.jsonl'])[0].keys)).toEqual([['__proto__', name]]);
    expect(Papa.parse<string[]>(files['results.csv'].trim()).data.map((row) => row[1])).toEqual([
      '__proto__',
      `'${name}`,
    ]);
  });

  it('says why a block has no tau', async () => {
    const cwd = folderWith({ 'data.csv': `${data['data.csv']}4,0,0,100\n4,1,1,50\n` });
    const { status, stdout } = await tauscreen(['run', 'data.csv', ...QUICK], { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(/Without a tau: 1 insufficient\n[^]*\nexp-4: \w+/);
  });

  it('finishes when nobody reads its output', async () => {
    const child = launch(['run', 'data.csv', ...QUICK], { cwd: folderWith(data) });
    child.stdout.destroy();
    expect(await ending(child)).toMatchObject({ status: 0, stderr: '' });
  });
});
