import { resolveConfig } from '../../../shared/config/resolve.js';
import type { ErrorCode } from '../../../shared/error-codes.js';
import { InputError } from '../../../shared/errors.js';
import { previewSource } from '../../../shared/input/preview.js';
import type { Block } from '../../../shared/input/types.js';
import { readPlan } from '../../../shared/pipeline/planning/plan.js';
import { LOCAL_SIZING } from '../../../shared/pipeline/planning/sizing.js';
import { ingest } from '../../../shared/pipeline/steps/ingest.js';
import { keys } from '../../../shared/pipeline/storage/keys.js';
import type { Store } from '../../../shared/pipeline/storage/store.js';
import { indexes, readLines } from '../../../shared/pipeline/storage/work-files.js';
import type { Finding, Reading } from '../finding.js';
import { configOf, filesFor, hasContents, type Job } from '../job.js';
import { suggestionsOf } from '../suggestion.js';
import { followBlocks } from './follow-blocks.js';
import { run } from './memory-store.js';
import { plateSignals } from './plate-signals.js';
import { checkRoles, guessRoles, markSettings, namesDoses } from './roles.js';
import { loadSettings } from './settings-file.js';
import { checkBytes, checkCampaign } from './size-checks.js';
import { inputsOf, nullIfRefused, sourceOf } from './sources.js';

/** How the reader refuses raw plates that come alone. */
const LIKE_NO_MAP: readonly ErrorCode[] = ['missing-column', 'third-drug', 'no-data', 'binary-file', 'broken-workbook'];

async function read(job: Job, store: Store): Promise<{ reading: Reading; ids: Set<string> }> {
  const config = resolveConfig(configOf(job), 'The settings');
  await ingest({ run, ...inputsOf(job), config, sizing: LOCAL_SIZING }, store);
  const { input, notices, blocks, batches, seconds, namesDrugs } = await readPlan(store, run);
  const blocksOf = (batch: number) => readLines<Block>(store, keys.blocks({ run, batch }));
  // Results take memory for each dose pair of each block. Where blocks share wells, those outnumber the rows.
  let dosePairs = 0;
  const ids = new Set<string>();
  for (const batch of indexes(batches)) {
    const lines = await blocksOf(batch);
    for (const i of indexes(lines.length)) {
      const { id, observations } = lines.at(i);
      const { d1, d2 } = observations;
      ids.add(id);
      dosePairs += new Set(d1.map((dose, well) => `${dose} ${d2[well]}`)).size;
    }
  }
  checkCampaign(blocks, Math.max(input.rowsRead, dosePairs));
  const firstBlock = (await blocksOf(0)).at(0);
  return { reading: { input, notices, blocks, seconds, namesDrugs, fromMap: hasContents(job), firstBlock }, ids };
}

/** Runs Ingest on the user's files. A fault in them is a finding, not an error. */
export async function readJob(given: Job, store: Store): Promise<Finding> {
  const defaults = resolveConfig({});
  const finding: Finding = { job: given, reading: null, problem: null, preview: null, reads: [], plates: [], defaults };
  try {
    await checkBytes(given);
    finding.job = markSettings(given);
    finding.job = loadSettings(finding.job);
    const { input } = resolveConfig({ input: finding.job.settings.input }, 'The settings');
    finding.job = await guessRoles(finding.job, input);
    const data = filesFor(finding.job, 'data').at(0);
    if (data) finding.preview = await previewSource(sourceOf(data), input).catch(nullIfRefused);
    finding.job = checkRoles(finding.job);
    // A map stands in place of any layout.
    if (input.plates?.layout && filesFor(finding.job, 'map').length === 0)
      finding.plates = await plateSignals(finding.job, input);
    const { reading, ids } = await read(finding.job, store);
    const followed = followBlocks(given, finding.job, ids);
    if (followed) finding.job = followed;
    finding.reading = followed ? (await read(followed, store)).reading : reading;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    finding.problem = { ...error.notice, code: error.code, line: error.line, lacksMap: false };
    if (LIKE_NO_MAP.includes(error.code) && !hasContents(finding.job)) {
      finding.plates = await plateSignals(finding.job, defaults.input);
      finding.problem.lacksMap = finding.plates.length > 0 && !(await namesDoses(finding.job, defaults.input));
    }
    if (error.code === 'ambiguous-read')
      finding.reads = suggestionsOf(error.notice).flatMap(({ input }) => input?.plates?.read?.toString() ?? []);
  }
  return finding;
}
