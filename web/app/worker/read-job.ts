import { resolveConfig } from '../../../shared/config/resolve.js';
import type { ErrorCode } from '../../../shared/error-codes.js';
import { InputError } from '../../../shared/errors.js';
import { previewSource } from '../../../shared/input/preview.js';
import type { Block } from '../../../shared/input/types.js';
import { readPlan } from '../../../shared/pipeline/planning/plan.js';
import { LOCAL_SIZING } from '../../../shared/pipeline/planning/sizing.js';
import type { Inputs } from '../../../shared/pipeline/inputs.js';
import { ingest } from '../../../shared/pipeline/steps/ingest.js';
import { keys } from '../../../shared/pipeline/storage/keys.js';
import type { Store } from '../../../shared/pipeline/storage/store.js';
import { indexes, readLines } from '../../../shared/pipeline/storage/work-files.js';
import { counted } from '../../../shared/text.js';
import type { Finding, Reading } from '../finding.js';
import { baseName, configOf, filesFor, type Job } from '../job.js';
import { suggestionsOf } from '../suggestion.js';
import { run } from './memory-store.js';
import { checkRoles, guessRoles, lacksMap, markSettings } from './roles.js';
import { loadSettings } from './settings-file.js';
import { checkBytes, checkCampaign } from './size-checks.js';
import { nullIfRefused, sourceOf } from './sources.js';

/** How the reader, or `checkRoles`, refuses raw plates that come alone. */
const LIKE_NO_MAP: readonly ErrorCode[] = ['missing-column', 'bad-usage', 'binary-file', 'broken-workbook'];

function inputsOf(job: Job): Inputs {
  const [data, [monotherapy], [map], [list]] = (['data', 'monotherapy', 'map', 'list'] as const).map((role) =>
    filesFor(job, role).map(sourceOf),
  );
  const config = resolveConfig(configOf(job), 'The settings');
  if (data.length === 1)
    return { source: { ...data[0], name: baseName(data[0].name) }, monotherapy, config, plates: { map, list } };
  const source = { ...data[0], name: counted(data.length, 'plate file') };
  return { source, monotherapy, config, files: data, plates: { map, list } };
}

async function read(job: Job, store: Store): Promise<Reading> {
  await ingest({ run, ...inputsOf(job), sizing: LOCAL_SIZING }, store);
  const { input, notices, blocks, batches, seconds } = await readPlan(store, run);
  const blocksOf = (batch: number) => readLines<Block>(store, keys.blocks({ run, batch }));
  // Results take memory for each dose pair of each block. Where blocks share wells, those outnumber the rows.
  let dosePairs = 0;
  for (const batch of indexes(batches)) {
    const lines = await blocksOf(batch);
    for (const i of indexes(lines.length)) {
      const { d1, d2 } = lines.at(i).observations;
      dosePairs += new Set(d1.map((dose, well) => `${dose} ${d2[well]}`)).size;
    }
  }
  checkCampaign(blocks, Math.max(input.rowsRead, dosePairs));
  return {
    input,
    notices,
    blocks,
    batches,
    seconds,
    fromMap: filesFor(job, 'map').length > 0,
    firstBlock: (await blocksOf(0)).at(0),
  };
}

/** Runs Ingest on the user's files. A fault in them is a finding, not an error. */
export async function readJob(given: Job, store: Store): Promise<Finding> {
  const defaults = resolveConfig({});
  const finding: Finding = { job: given, reading: null, problem: null, preview: null, reads: [], defaults };
  try {
    await checkBytes(given);
    finding.job = markSettings(given);
    finding.job = await loadSettings(finding.job);
    const { input } = resolveConfig({ input: finding.job.settings.input }, 'The settings');
    finding.job = await guessRoles(finding.job, input);
    const data = filesFor(finding.job, 'data').at(0);
    if (data) finding.preview = await previewSource(sourceOf(data), input).catch(nullIfRefused);
    finding.job = checkRoles(finding.job);
    finding.reading = await read(finding.job, store);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    finding.problem = { ...error.notice, code: error.code, line: error.line, lacksMap: false };
    if (LIKE_NO_MAP.includes(error.code)) finding.problem.lacksMap = await lacksMap(finding.job, defaults.input);
    if (error.code === 'ambiguous-read')
      finding.reads = suggestionsOf(error.notice).map(({ input }) => String(input?.plates?.read));
  }
  return finding;
}
