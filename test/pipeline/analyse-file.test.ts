import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../shared/errors.js';
import { analyseFile } from '../../shared/pipeline/local/analyse-file.js';
import { localInputs } from '../../shared/pipeline/local/local-inputs.js';
import { tauscreen } from '../cli/tauscreen.js';
import { campaignCsv } from './campaigns.js';
import { filesIn, folderWith } from './folders.js';

const data = { 'data.csv': campaignCsv([0.4, 1]) };

it('writes what the command writes, and resolves to the summary', async () => {
  const cwd = folderWith(data);
  const config = { bootstrap: { replicates: 30 } };
  const summary = await analyseFile(join(cwd, 'data.csv'), { out: join(cwd, 'library'), config });
  await tauscreen(['run', 'data.csv', '--bootstrap', '30'], { cwd });
  const files = filesIn(join(cwd, 'library'));
  expect(files).toEqual(filesIn(join(cwd, 'data-results')));
  expect(summary).toEqual(JSON.parse(files['summary.json']));
});

it('rejects a bad configuration object with an InputError', async () => {
  const cwd = folderWith(data);
  const options = { out: join(cwd, 'out'), config: { level: 2 } };
  await expect(analyseFile(join(cwd, 'data.csv'), options)).rejects.toBeInstanceOf(InputError);
});

it('stops when it is aborted, and leaves nothing', async () => {
  const cwd = folderWith(data);
  const controller = new AbortController();
  const running = analyseFile(join(cwd, 'data.csv'), { out: join(cwd, 'out'), signal: controller.signal });
  setImmediate(() => controller.abort(new Error('Enough')));
  await expect(running).rejects.toThrow('Enough');
  expect(readdirSync(cwd)).toEqual(['data.csv']);
});

it("finds a configuration's monotherapy file beside the configuration, unless another is given", () => {
  const text = '{"input": {"monotherapy": "single.csv"}}';
  const cwd = folderWith({ ...data, 'lab/my.json': text, 'lab/single.csv': '', 'other.csv': '' });
  const [file, config, other] = ['data.csv', 'lab/my.json', 'other.csv'].map((name) => join(cwd, name));
  expect(localInputs(file, { config }).paths.monotherapy).toBe(join(cwd, 'lab/single.csv'));
  expect(localInputs(file, { config, monotherapy: other }).paths.monotherapy).toBe(other);
});
