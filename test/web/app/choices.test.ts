import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { changed, configOf, type Job } from '../../../web/app/job.js';
import { SOME_FILE } from '../../../shared/notices.js';
import { wantedFile } from '../../../web/app/suggestion.js';
import { MemoryStore } from '../../../web/app/worker/memory-store.js';
import { readJob } from '../../../web/app/worker/read-job.js';
import { checkCampaign } from '../../../web/app/worker/size-checks.js';
import { example, gridOfDay, HEADER as CAMPAIGN_HEADER, jobOf, wellsOf } from './jobs.js';

const [HEADER, ...WELLS] = [CAMPAIGN_HEADER, ...wellsOf(1)].map((row) => row.slice(1));
const table = (rows: string[][]) => [HEADER, ...rows].join('\n');
const isCombination = (well: string[]) => well[3] !== '0' && well[4] !== '0';
const WHOLE = table(WELLS);
const COMBINATIONS = table(WELLS.filter(isCombination));
const SINGLES = table(WELLS.filter((well) => !isCombination(well)));

const read = async (files: Record<string, string | Buffer>, job?: Job) =>
  readJob(await jobOf(files, job), new MemoryStore());
const rolesOf = ({ files }: Job) => Object.fromEntries(files.map(({ file, role }) => [file.name, role]));

describe('several files', () => {
  it('are told apart by their contents, whatever their names', async () => {
    const { job, reading } = await read({ 'a.csv': SINGLES, 'single.csv': COMBINATIONS });
    expect(rolesOf(job)).toEqual({ 'a.csv': 'monotherapy', 'single.csv': 'data' });
    expect(reading?.firstBlock.observations.effect).toHaveLength(WELLS.length);
    expect(configOf(job)).toEqual({ input: { monotherapy: 'a.csv' } });
  });

  it('are repeats when each is an experiment, whatever their names', async () => {
    const { job, reading } = await read({ 'mono.csv': WHOLE }, (await read({ 'a.csv': WHOLE })).job);
    expect(rolesOf(job)).toEqual({ 'a.csv': 'data', 'mono.csv': 'data' });
    expect(reading?.blocks).toBe(2);
  });

  it('are one file when the same cells are pasted twice', async () => {
    let job;
    for (const day of [1, 2, 1, 2, 3]) job = await jobOf({ 'pasted.txt': gridOfDay(day) }, job);
    expect(Object.keys(rolesOf(job)).sort()).toEqual(['pasted.txt', 'pasted2.txt', 'pasted3.txt']);
  });

  it('may include a table of cell lines', async () => {
    const { job } = await read({ 'a.csv': example('panel/lines.csv'), 'b.csv': WHOLE });
    expect(configOf(job)).toEqual({ input: { lines: 'a.csv' } });
  });

  it('must include those that the settings name', async () => {
    const settings = '{ "input": { "monotherapy": "../alone.csv" }, "level": 0.9 }';
    const first = await read({ 'a.csv': WHOLE, 'tauscreen.json': settings });
    expect(first.problem?.code).toBe('missing-file');
    const { job, problem } = await read({ 'alone.csv': SINGLES }, first.job);
    expect(problem).toBeNull();
    expect(configOf(job)).toEqual({ input: { monotherapy: 'alone.csv' }, level: 0.9 });
  });

  it('may be raw plates, for which the page asks for the map and then finds it', async () => {
    const plates = [1, 2, 3, 4, 5].map((i) => [`P100${i}.txt`, example(`plates/readings/P100${i}.txt`)]);
    const first = await read(Object.fromEntries(plates));
    expect(first.problem?.lacksMap).toBe(true);
    const { job, problem } = await read(
      { 'a.csv': example('plates/list.csv'), 'b.csv': example('plates/map.csv') },
      first.job,
    );
    expect(problem).toBeNull();
    expect(configOf(job)).toEqual({ input: { plates: { map: 'b.csv', list: 'a.csv' } } });
  });

  it('may be one plate with a well in each column, which can be laid out', async () => {
    const wells = [...'ABCDEFGH'].flatMap((row) => Array.from({ length: 12 }, (_, i) => row + (i + 1)));
    const { problem, plates } = await read({ 'a.csv': `Time,${wells}\n0:00:00,${wells.map((_, i) => i + 0.5)}\n` });
    expect(problem?.lacksMap).toBe(true);
    expect([...plates[0].signals.values()]).toEqual(wells.map((_, i) => i + 0.5));
  });

  it('lose a refused table to the next one', async () => {
    const { job, reading } = await read({ 'good.csv': WHOLE }, (await read({ 'bad.csv': 'no data here' })).job);
    expect(rolesOf(job)).toEqual({ 'bad.csv': 'unused', 'good.csv': 'data' });
    expect(reading?.input.name).toBe('good.csv');
  });
});

it('refuses a gzip file by what it unpacks to, and a campaign by its blocks or its wells', async () => {
  const { problem } = await read({ 'a.csv.gz': gzipSync(Buffer.alloc(50_000_001), { level: 1 }) });
  expect(problem).toMatchObject({ code: 'file-too-large', message: expect.stringContaining('50 MB once unpacked') });
  expect(() => checkCampaign(5_000, 250_000)).not.toThrow();
  expect(() => checkCampaign(5_001, 1)).toThrow('5,001 blocks');
  expect(() => checkCampaign(1, 250_001)).toThrow('250,001 wells');
});

it('drops a setting that goes back to its default, but not a request for normalisation', () => {
  expect(changed({ input: { scale: 'raw' }, level: 0.9 }, { input: { scale: undefined } })).toEqual({ level: 0.9 });
  expect(configOf({ files: [], settings: { input: { plates: {} } } })).toEqual({ input: { plates: {} } });
});

it('knows which file a suggestion asks for', () => {
  expect(wantedFile({ input: { plates: { map: SOME_FILE } } })).toBe('map');
  expect(wantedFile({ input: { decimal: ',', monotherapy: 'singles.csv' } })).toBeUndefined();
});
