import { strFromU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { configOf, type Job, withSettings } from '../../../web/app/job.js';
import { withNames } from '../../../web/app/naming.js';
import { fitBatch } from '../../../web/app/worker/fit-batch.js';
import { MemoryRun } from '../../../web/app/worker/memory-run.js';
import { readJob } from '../../../web/app/worker/read-job.js';
import { openSaved, zipWork } from '../../../web/app/worker/saved-zip.js';
import { csv, gridOfDay, HEADER, held, jobOf, wellsOf } from './jobs.js';

const QUICK = { files: [], settings: { models: ['uniform'], bootstrap: { replicates: 5 } } } as Job;

async function analyse(given: Job, earlier = new MemoryRun(), only?: string) {
  const run = new MemoryRun();
  const { job, problem } = await readJob(given, run.store);
  expect(problem).toBeNull();
  const fitted: string[] = [];
  for (const batch of await run.inherit(earlier, only)) {
    const done = await fitBatch(run.batchInputs(batch), () => {});
    fitted.push(...done.rows.map(({ id }) => id));
    run.keep(done);
  }
  await run.finish();
  const files = Object.fromEntries(
    [...run.store.select((key) => key.startsWith('out/'))].map(([key, bytes]) => [key, strFromU8(bytes)]),
  );
  const rows = files['out/results.jsonl']
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const block = (id: string) => JSON.parse(files[`out/blocks/${id}.json`]);
  return { run, job, fitted, files, rows, block };
}

const wells = wellsOf(1, 4, 19);
const screen = await analyse(await jobOf({ 'screen.csv': csv([HEADER, ...wells]) }, QUICK));
const { id } = screen.rows[1];
const leaving = (job: Job, rule: object) =>
  withSettings(job, { input: { exclude: [{ block: id, reason: 'a bubble', ...rule }] } });

describe('a change of configuration', () => {
  const { d1, d2 } = screen.block(id).cells.at(-1);

  it('fits only the block that loses a well, and gives every file of a fresh run', async () => {
    const job = leaving(screen.job, { d1, d2 });
    const revised = await analyse(job, screen.run);
    expect(revised.fitted).toEqual([id]);
    expect(revised.rows[1].excess).not.toBe(screen.rows[1].excess);
    expect(revised.files).toEqual((await analyse(job)).files);
    expect((await analyse(screen.job, revised.run, id)).files).toEqual(screen.files);
  });

  it('fits the others too where they borrow from the well, as small blocks do', async () => {
    const lowest = (own: string[][], column: number) =>
      [...new Set(own.map((well) => Number(well[column])))].sort((a, b) => a - b).slice(0, 4);
    const small = [1, 4, 19]
      .map((block) => wellsOf(block))
      .flatMap((own) => own.filter((well) => [4, 5].every((at) => lowest(own, at).includes(Number(well[at])))));
    const whole = await analyse(await jobOf({ 'small.csv': csv([HEADER, ...small]) }, QUICK));
    const job = leaving(whole.job, { d1: whole.block(id).cells.at(-1).d1, d2: 0 });
    const revised = await analyse(job, whole.run);
    expect(revised.fitted).toHaveLength(3);
    expect(revised.files).toEqual((await analyse(job)).files);
  });

  it('fits every block for another reference', async () => {
    expect((await analyse(withSettings(screen.job, { hits: { reference: 'bliss' } }), screen.run)).fitted).toHaveLength(
      3,
    );
  });
});

describe.each([undefined, ''])('a grid whose corner is %j', (corner) => {
  it('keeps its names and the wells left out when a repeat joins it', async () => {
    const first = await analyse(await jobOf({ 'pasted.txt': gridOfDay(1, corner) }, QUICK));
    const block = first.block(first.rows[0].id);
    const drugs = ['Alpha', 'Beta'].map((name) => ({ name, unit: 'nM' }));
    const job = withNames(leaving(first.job, { block: block.id, d1: 37, d2: 3.7 }), first.rows, block, {
      drugs,
      cellLine: null,
    });
    const both = await analyse(await jobOf({ 'pasted.txt': gridOfDay(2, corner) }, job));
    const byFile = Object.fromEntries(
      both.rows.map((row) => [row.keys.file, [row.drug1, both.block(row.id).excluded.length]]),
    );
    expect(byFile).toEqual({ pasted: ['Alpha', 1], pasted2: [corner === '' ? 'Alpha' : 'Compound A', 0] });
  });
});

describe('saved work', async () => {
  const lines = 'cell_line,tissue\nHT29,colon\n';
  const work = await analyse(
    leaving(await jobOf({ 'lines.csv': lines }, screen.job), { d1: 0, d2: 0, replicate: 1 }),
    screen.run,
  );
  const shortlist = { blocks: [id], pairs: [] };
  const zip = Buffer.concat(await zipWork(work.run.store, { folder: 'screen-results', job: work.job, shortlist }));

  it.each([
    ['as a zip', { 'any name.zip': zip }],
    ['unzipped', unzipSync(zip)],
  ])('opens %s with its files, its choices and its shortlist', async (_, files) => {
    const resumed = (await openSaved(await held(files))) as { job: Job };
    expect(resumed).toEqual({ job: work.job, shortlist });
    expect(configOf(resumed.job).input?.lines).toBe('lines.csv');
    expect((await analyse(resumed.job, work.run)).files).toEqual(work.files);
  });

  it('is told from a zip of data, and refused by name if it is not whole', async () => {
    expect(await openSaved(await held({ 'data.zip': zipSync({ 'a.txt': Buffer.from(gridOfDay(1)) }) }))).toBeNull();
    const lacking = zipSync(unzipSync(zip, { filter: ({ name }) => !name.endsWith('/lines.csv') }));
    expect(await openSaved(await held({ 'saved.zip': lacking }))).toEqual({
      refusal: expect.stringContaining('lines.csv'),
    });
  });
});
