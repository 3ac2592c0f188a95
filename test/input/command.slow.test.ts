import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { tauscreen } from '../cli/tauscreen.js';
import { ingest, start, useFakeAws } from '../functions/handlers.js';
import { folderWith } from '../pipeline/folders.js';
import { casePath } from './reading.js';

async function run(path: string) {
  const out = join(folderWith({ 'few.json': '{"models": ["uniform"]}' }), 'out');
  const options = ['--config', join(out, '../few.json'), '--bootstrap', '0', '--jobs', '1', '--out', out];
  const { status, stderr } = await tauscreen(['run', path, ...options]);
  expect(status, stderr).toBe(0);
  const lines = readFileSync(join(out, 'results.jsonl'), 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

const near = (value: number, share = 0.1) => expect.toSatisfy((found) => Math.abs(found / value - 1) <= share);
const SYNERGY = { call: 'synergy', tau: near(0.4) };
const NAMED = { ...SYNERGY, drug1: 'Alvo', drug2: 'Brex' };
const SPACED = { ...SYNERGY, drug1: 'Compound A', drug2: 'Compound B' };
const ANTAGONISM = { call: 'antagonism', tau: near(3) };
const LOG_KILL = { excess: near(6.8, 0.02), bliss: null };

const CASES: Record<string, object[]> = {
  'tabs-spaced-names.tsv': [SPACED],
  'space-after-comma.csv': [SPACED],
  'windows-1251.csv': [{ ...SPACED, cellLine: expect.stringMatching(/^[А-я ]+$/) }],
  'bare-grid.csv': [SYNERGY],
  'bare-grid-corner.csv': [{ ...SYNERGY, drug1: 'Alvo' }],
  'bare-grid-units.tsv': [SYNERGY],
  'axis-titles.xlsx': [NAMED],
  'grid-replicate-suffix.tsv': [{ ...SYNERGY, n: 72 }],
  'prism-subcolumns.csv': [{ ...NAMED, n: 108 }],
  'macsynergy.xlsx': [NAMED],
  'bare-grid-sheets.xlsx': [SYNERGY, ANTAGONISM],
  'tiled-grids.xlsx': [NAMED, { ...ANTAGONISM, drug1: 'Cort', drug2: 'Dena' }],
  'side-by-side-pooled.csv': [NAMED, ANTAGONISM],
  'drug-named-doses.csv': [NAMED],
  'gdr-names.tsv': [NAMED],
  'grvalue.csv': [NAMED],
  'compusyn-blank-dose.csv': [SYNERGY],
  'drug-per-column.csv': [NAMED, { call: 'none', tau: near(1), drug1: 'Alvo', drug2: 'Cort' }],
  'well-as-header.csv': [{ ...SYNERGY, n: 36 }],
  'strain-pooled.csv': [{ ...NAMED, tau: near(0.3) }, ANTAGONISM],
  'logged-doses.csv': [{ zip: near(9.7, 0.01) }],
  'od-beats-normalised.csv': [{ call: 'none', tau: near(1.08, 0.01) }],
  'count-as-percent.csv': [{ call: 'synergy', excess: near(12) }],
  'logkill-two-scales.csv': [LOG_KILL, LOG_KILL],
  'noisy-control-raw.csv': [NAMED],
  'blank-wells.csv': [NAMED],
  'uninfected-controls.csv': [{ ...NAMED, tau: near(0.54, 0.02) }],
  'combenefit-tex-unit.csv': [NAMED],
  'combenefit.xls': [NAMED],
  'long.parquet': [SYNERGY],
};
const WITHOUT_DOSES = ['ray-wide.csv', 'summary-table-d1.csv'];

describe('the built command', () => {
  it.each(Object.keys(CASES))('gives the right result for %s', async (name) => {
    expect(await run(casePath(name))).toMatchObject(CASES[name]);
  });

  it.each(WITHOUT_DOSES)('refuses %s, and suggests no columns', async (name) => {
    const { status, stderr } = await tauscreen(['check', casePath(name)]);
    expect([status, stderr.includes('no column is recognised as a dose'), stderr.includes('{"input"')]).toEqual([
      2,
      true,
      false,
    ]);
  });
});

const EXAMPLES = new URL('../../examples/', import.meta.url);
const NAMES = { 'windows-1251': 'Линия клеток', cp932: 'ヒト 肺がん細胞', cp949: '세포주 하나', gbk: '肺癌 细胞系' };
const ENCODINGS = ['utf8', 'utf-16le', 'utf-16be', 'windows-1252', ...Object.keys(NAMES)];

interface Form {
  separator: string;
  padding: string;
  encoding: string;
  lineEnd: string;
  quoted: boolean;
  gzip: boolean;
}

const forms = fc.record<Form>({
  separator: fc.constantFrom(',', ';', '\t', '|'),
  padding: fc.constantFrom('', ' ', '   '),
  encoding: fc.constantFrom(...ENCODINGS),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  quoted: fc.boolean(),
  gzip: fc.boolean(),
});

/** The example's first blocks. Their names have spaces and digits. */
const ROWS = readFileSync(new URL('campaign.csv', EXAMPLES), 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(','))
  .filter(([block], i) => i === 0 || Number(block) <= 2);
const lineName = (encoding: string) => NAMES[encoding as keyof typeof NAMES] ?? 'Lignée 1';

function resaved({ separator, padding, encoding, lineEnd, quoted, gzip }: Form) {
  const cell = (text: string) => {
    const written = separator === ';' ? text.replace(/(?<=\d)\.(?=\d)/, ',') : text;
    return padding + (quoted && /\p{L}/u.test(text) ? `"${written}"` : written);
  };
  const rows = ROWS.map((row, i) => (i > 0 ? row.with(3, lineName(encoding)) : row).map(cell).join(separator));
  const bytes = iconv.encode(rows.join(lineEnd), encoding, { addBOM: encoding.startsWith('utf-16') });
  return gzip ? gzipSync(bytes) : bytes;
}

describe('a re-saved example', () => {
  const aws = useFakeAws();
  const plain: Form = { separator: ',', padding: '', encoding: 'utf8', lineEnd: '\n', quoted: false, gzip: false };

  it('gives the built command the same results', async () => {
    const results = async (form: Form) => {
      const path = join(folderWith(), 'my screen 2.txt');
      writeFileSync(path, resaved(form));
      return (await run(path)).map(({ drug1, drug2, cellLine, n, tau, excess }) => ({
        drug1,
        drug2,
        cellLine,
        n,
        tau,
        excess,
      }));
    };
    const expected = await results(plain);
    expect(expected).toMatchObject([{ drug1: 'Compound A' }, {}]);
    const same = async (form: Form) => {
      expect(await results(form)).toEqual(expected.map((row) => ({ ...row, cellLine: lineName(form.encoding) })));
    };
    const examples = Object.keys(NAMES).map((encoding, i): [Form] => [{ ...plain, encoding, separator: ',;\t|'[i] }]);
    await fc.assert(fc.asyncProperty(forms, same), { seed: 1, numRuns: 9, examples, endOnFailure: true });
  });

  it('is read by the built Ingest function, as are .xls and Parquet', async () => {
    const blockOf = async (name: string, bytes: Buffer) => {
      const input = (await start(aws, aws.upload(`incoming/${name}`, bytes)))!;
      await ingest(input);
      return aws.json(`${input.run.work}plan.json`);
    };
    const tabs = resaved({ ...plain, separator: '\t', padding: ' ', encoding: 'windows-1251' });
    expect(await blockOf('my screen.txt', tabs)).toMatchObject({
      blocks: 2,
      input: { format: 'Windows-1251 text separated by tabs' },
    });
    for (const name of ['combenefit.xls', 'long.parquet'])
      expect(await blockOf(name, readFileSync(casePath(name)))).toMatchObject({ blocks: 1, input: { rowsRead: 36 } });
  });
});
