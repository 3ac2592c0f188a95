import { readLineTable } from '../../../shared/campaign/line-table.js';
import { InputError } from '../../../shared/errors.js';
import { recognise } from '../../../shared/input/vocabulary/column-names.js';
import { parseWell } from '../../../shared/input/vocabulary/well-places.js';
import { quote, quoteAll } from '../../../shared/input/messages.js';
import { previewSource } from '../../../shared/input/preview.js';
import { readCampaign } from '../../../shared/input/read-campaign.js';
import type { InputOptions } from '../../../shared/input/schema.js';
import { readPlateList } from '../../../shared/input/plates/maps/plate-list.js';
import { readMap } from '../../../shared/input/plates/maps/read-map.js';
import { readPlates } from '../../../shared/input/plates/readings/read-plates.js';
import { FILE_ROLES } from '../../../shared/pipeline/inputs.js';
import { type HeldFile, isSettings } from '../held-file.js';
import {
  baseName,
  filesFor,
  hasContents,
  type GivenFile,
  type Job,
  namedFiles,
  type FileRole,
  withoutFileNames,
} from '../job.js';
import { ROLE_NAMES } from '../wording.js';
import { nullIfRefused, sourceOf } from './sources.js';

/** Among many files, only so many are tried as the map and the list, likely names first. */
const MOST_TRIED = 20;
const LIKE_A_MAP = /map|layout|design|dispens|d300|report/i;
const LIKE_A_LIST = /plates|list/i;
const LIKE_LINES = /lines|cells|models|annot/i;
const LIKE_SINGLES = /mono|single/i;

const succeeds = async (attempt: Promise<unknown>) => (await attempt.catch(nullIfRefused)) !== null;

const previewOf = (file: HeldFile, options: InputOptions) =>
  previewSource(sourceOf(file), options).catch(nullIfRefused);

/** Whether a column's name says that it has this role. */
async function namesColumn(
  file: HeldFile,
  options: InputOptions,
  role: 'effect' | 'cellLine' | 'strain',
): Promise<boolean> {
  const { columns = [] } = (await previewOf(file, options)) ?? {};
  return columns.some((name) => recognise(name)?.role === role);
}

const holdsPlates = (file: HeldFile) => succeeds(readPlates({ source: sourceOf(file) }));

async function holdsCombinations(file: HeldFile, options: InputOptions): Promise<boolean> {
  const campaign = await readCampaign({ source: sourceOf(file), options, formulaColumns: [] }).catch(nullIfRefused);
  try {
    for await (const {
      observations: { d1, d2 },
    } of campaign?.blocks() ?? []) {
      if (d1.some((dose, well) => dose > 0 && d2[well] > 0)) return true;
    }
    return false;
  } finally {
    await campaign?.close();
  }
}

async function describesLines(file: HeldFile, options: InputOptions): Promise<boolean> {
  const table = await readLineTable(sourceOf(file)).catch(nullIfRefused);
  if (!table || table.columns.some((name) => ['dose', 'effect'].includes(recognise(name)?.role ?? ''))) return false;
  const namesLines = (await namesColumn(file, options, 'cellLine')) || (await namesColumn(file, options, 'strain'));
  return (
    (namesLines || LIKE_LINES.test(file.name)) &&
    !(await holdsCombinations(file, options)) &&
    !(await holdsPlates(file))
  );
}

/** Every `.json` among new files is taken for settings. */
export const markSettings = (job: Job): Job => ({
  ...job,
  files: job.files.map((given) =>
    given.role === null && isSettings(given.file) ? { ...given, role: 'settings' } : given,
  ),
});

/** Gives each new file a role: the one that the settings name it for, or else the one that its contents fit. */
export async function guessRoles(given: Job, options: InputOptions): Promise<Job> {
  const job = { ...given, files: given.files.map((file): GivenFile => ({ ...file })) };
  const open = () => job.files.filter(({ role }) => role === null);
  /** The first new file that fits takes a role that is free, unless that would leave no data. */
  async function fill(role: FileRole, likely: RegExp, fits: (file: HeldFile) => Promise<boolean> | boolean) {
    if (filesFor(job, role).length > 0 || open().length + filesFor(job, 'data').length < 2) return;
    const likeliest = open().sort((a, b) => Number(likely.test(b.file.name)) - Number(likely.test(a.file.name)));
    for (const candidate of likeliest.slice(0, MOST_TRIED)) {
      if (await fits(candidate.file)) return void (candidate.role = role);
    }
  }

  for (const [role, path] of namedFiles(job.settings)) {
    const named =
      open().find(({ file }) => file.name === path) ??
      open().find(({ file }) => baseName(file.name) === baseName(path));
    if (named) named.role = role;
  }
  const isBare = async (file: HeldFile) => !(await namesColumn(file, options, 'effect'));
  await fill(
    'map',
    LIKE_A_MAP,
    async (file) => (await succeeds(readMap(sourceOf(file), options, true))) && isBare(file),
  );
  // A map with a fault is still the map, so that the fault is what the user hears of.
  await fill(
    'map',
    LIKE_A_MAP,
    async (file) => LIKE_A_MAP.test(file.name) && !(await holdsCombinations(file, options)) && isBare(file),
  );
  await fill(
    'list',
    LIKE_A_LIST,
    async (file) => (await succeeds(readPlateList(sourceOf(file)))) && !(await holdsPlates(file)) && isBare(file),
  );
  await fill('lines', LIKE_LINES, (file) => describesLines(file, options));
  const plates = hasContents(job);
  if (!plates && open().length + filesFor(job, 'data').length === 2) {
    await fill(
      'monotherapy',
      LIKE_SINGLES,
      async (file) =>
        Boolean((await previewOf(file, options))?.roles.effect.length) && !(await holdsCombinations(file, options)),
    );
  }

  // Tables add up, but a lone one that could not be read gives way to the next.
  const [old, ...more] = job.files.filter(({ role }) => role === 'data');
  if (!plates && old && more.length === 0 && open().length === 1) {
    if (!(await holdsCombinations(old.file, options)) && !(await holdsPlates(open()[0].file))) old.role = 'unused';
  }
  for (const rest of open()) rest.role = 'data';
  return job;
}

/** Data with a column of doses are likelier a table than a plate reader's export. D1 and D2 may be its wells. */
export async function namesDoses(job: Job, options: InputOptions): Promise<boolean> {
  const { columns = [] } = (await previewOf(filesFor(job, 'data')[0], options)) ?? {};
  return columns.some((name) => recognise(name)?.role === 'dose' && parseWell(name) < 0);
}

/** Refuses files that do not make one analysis. Once the files that the settings name are there, their names go. */
export function checkRoles(job: Job): Job {
  const refuse = (message: string) => new InputError('bad-usage', message);
  const names = (role: FileRole) =>
    quoteAll(
      filesFor(job, role).map(({ name }) => name),
      4,
    );
  for (const [role, path] of namedFiles(job.settings)) {
    if (filesFor(job, role).length > 0) continue;
    const what = `${ROLE_NAMES[role].toLowerCase()}: ${quote(path)}`;
    throw new InputError(
      'missing-file',
      `The settings name a file that is not here (${what}). Add it under "Your files".`,
    );
  }
  if (filesFor(job, 'data').length === 0) throw refuse('No file holds the measurements. Add one under "Your files".');
  for (const role of FILE_ROLES) {
    if (filesFor(job, role).length > 1)
      throw refuse(`${names(role)} are each marked "${ROLE_NAMES[role]}". Keep one, under "Your files".`);
  }
  return { ...job, settings: withoutFileNames(job.settings) };
}
