import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { isWellsHeader } from '../../input/plates/wells-csv/columns.js';
import { FILES, RESULT_FILES } from '../../report/file-names.js';

const HEAD_BYTES = 4096;
const head = Buffer.alloc(HEAD_BYTES);

/** How a plain file begins. Empty for anything else, because a run makes no links. */
function headOf(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return '';
  const file = openSync(path, 'r');
  try {
    return head.toString('utf8', 0, readSync(file, head, 0, HEAD_BYTES, 0));
  } finally {
    closeSync(file);
  }
}

const SUMMARY = /^\{\s*"schemaVersion":\s*\d+,\s*"version":\s*"[^"]*",\s*"status":\s*"\w+",\s*"error":/;
const RESULTS = /^\{"id":"[^"]*","keys":\{.*\},"drug1":.*,"selectedModel":.*,"tauLower":/;
const BLOCK = /^\{\s*"schemaVersion":\s*\d+,\s*"id":\s*"([^"]*)",/;
const isPage = (text: string) => text.includes('<meta name="generator" content="tauscreen');
const isGroups = (first: string) => (text: string) => text.startsWith(`{"${first}":`) && text.includes(',"medianTau":');
const isCombined = (text: string) => text.startsWith('{"drug1":') && text.includes(',"context":{');

/** Later releases add columns after those of the first, which therefore mark a table of any release. */
const hasColumns = (columns: string) => (text: string) => text.split(/\r?\n/, 1)[0].includes(columns);
const RESULT_COLUMNS = 'drug1,drug2,cellLine,n,status,reason,flags,selectedModel,tau,tauLower,tauUpper,p,q,excess,call';
const VERDICT_COLUMNS = 'drug1,drug2,cellLine,context,experiments,';
const GROUP_COLUMNS = 'blocks,cellLines,tested,synergy,antagonism,medianTau,meanExcess,maxExcess,topBlock';

/** A file is ours when it has one of our names and begins as we write it. The summary comes first. */
const SIGNATURES: Record<string, (text: string) => boolean> = {
  [FILES.summary]: (text) => SUMMARY.test(text),
  [FILES.resultsJson]: (text) => RESULTS.test(text),
  [FILES.resultsCsv]: hasColumns(RESULT_COLUMNS),
  [FILES.page]: isPage,
  [FILES.blocksPage]: isPage,
  [FILES.pairsJson]: isGroups('drug1'),
  [FILES.pairsCsv]: hasColumns(`drug1,drug2,${GROUP_COLUMNS}`),
  [FILES.drugsJson]: isGroups('drug'),
  [FILES.drugsCsv]: hasColumns(`drug,partners,${GROUP_COLUMNS}`),
  [FILES.wellsCsv]: (text) => isWellsHeader(text.split(/\r?\n/, 1)[0].split(',')),
  [FILES.platesJson]: (text) => text.startsWith('{"plate":') && text.includes(',"wellsUsed":'),
  [FILES.platesCsv]: hasColumns('plate,cellLine,status,reason,wells,wellsUsed,vehicleCount'),
  [FILES.repeatsCsv]: hasColumns(VERDICT_COLUMNS),
  [FILES.panelCsv]: hasColumns(VERDICT_COLUMNS),
  [FILES.contrastsCsv]: hasColumns('drug1,drug2,context,column,group,'),
  [FILES.selectivityCsv]: hasColumns('drug1,drug2,context,d1,d2,'),
  [FILES.repeatsJson]: isCombined,
  [FILES.panelJson]: isCombined,
  [FILES.contrastsJson]: isCombined,
  [FILES.selectivityJson]: isCombined,
};

/**
 * Whether the folder's `wells.csv` is no longer as its run wrote it. A run of 1.1 recorded nothing to tell by.
 * @param read The digest of the new run's data. Edits that it has read are not lost.
 */
export function wellsWereEdited(folder: string, read?: string): boolean {
  if (!headOf(join(folder, FILES.wellsCsv)) || !SUMMARY.test(headOf(join(folder, FILES.summary)))) return false;
  const written = /"wellsSha256":\s*"(\w+)"/.exec(readFileSync(join(folder, FILES.summary), 'utf8'))?.[1];
  const digest = () =>
    createHash('sha256')
      .update(readFileSync(join(folder, FILES.wellsCsv)))
      .digest('hex');
  return written !== undefined && ![written, read].includes(digest());
}

/** The files of an earlier run at the top of a folder, summary first. */
export function ownFiles(folder: string, read?: string): string[] {
  const summary = headOf(join(folder, FILES.summary));
  const finished = SUMMARY.test(summary) && /"error":\s*null/.test(summary);
  return Object.keys(SIGNATURES).filter((name) => {
    const path = join(folder, name);
    if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    if (name === FILES.wellsCsv && wellsWereEdited(folder, read)) return false;
    // Beside our summary these are ours even after a spreadsheet has saved them.
    return (finished && RESULT_FILES.includes(name)) || SIGNATURES[name](headOf(path));
  });
}

/** Whatever a folder of blocks holds besides block files. A copy of one under another name is the user's. */
export function foreignAmongBlocks(folder: string): string[] {
  const isBlock = (name: string) => name === `${BLOCK.exec(headOf(join(folder, name)))?.[1]}.json`;
  return readdirSync(folder).filter((name) => !name.endsWith('.json') || !isBlock(name));
}

/** The names that a run needs, and that something of the user's has taken. */
export function foreignFiles(folder: string, needed: readonly string[], read?: string): string[] {
  const own = ownFiles(folder, read);
  return needed.filter((name) => {
    const entry = lstatSync(join(folder, name), { throwIfNoEntry: false });
    return entry && !(name === FILES.blocks ? entry.isDirectory() : own.includes(name));
  });
}
