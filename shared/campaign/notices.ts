import { type Notice, notice } from '../notices.js';
import { counted } from '../text.js';
import { meanGrid } from './dose-grid.js';
import type { Ledger } from './ledger.js';
import { LEAST_LINES } from './panel.js';
import { copiesAmong } from './units.js';

/** More unnamed blocks than this in one line are more likely a screen of different pairs than repeats of one. */
const MOST_LIKELY_REPEATS = 6;

/** In drugCombo's and SynergyFinder's files, these columns number different pairs. */
const NUMBERS_PAIRS = /^(?:exp|block.?id|pair.?index)$/i;

/** Whether the blocks of one context are a few experiments, or several lines, at like doses. */
function mayBeOnePair(ledger: Ledger, blocks: number[]): boolean {
  if (Object.keys(ledger.labels('repeat', blocks[0])).some((key) => NUMBERS_PAIRS.test(key))) return false;
  let lines = 0;
  let experiments = 0;
  for (const own of ledger.groups(blocks, ['line'])) {
    lines++;
    experiments = Math.max(experiments, ledger.distinct('repeat', own));
  }
  if (experiments > MOST_LIKELY_REPEATS || (experiments < 2 && lines < LEAST_LINES)) return false;
  const grids = blocks.slice(0, MOST_LIKELY_REPEATS).flatMap((block) => ledger.grid(block) ?? []);
  return grids.length > 1 && meanGrid(grids) !== null;
}

export function unnamedNotices(ledger: Ledger, unnamed: number[]): Notice[] {
  for (const blocks of ledger.groups(unnamed, ['drug1', 'drug2', 'context'])) {
    if (blocks.length < 2 || !mayBeOnePair(ledger, blocks)) continue;
    const message = `The ${counted(unnamed.length, 'block')} without drug names were judged one by one. If they are all one pair, name its drugs or combine them, to get one verdict.`;
    return [notice('unnamed-repeats', message, { combine: 'all' })];
  }
  return [];
}

export function copyNotices(ledger: Ledger, repeated: number[][]): Notice[] {
  const copies = repeated.flatMap((blocks) => copiesAmong(ledger, blocks));
  if (copies.length === 0) return [];
  const id = ledger.ids[copies[0]];
  const which = copies.length === 1 ? `Block ${id} has` : `${counted(copies.length, 'block')}, such as ${id}, have`;
  const advice = 'A copy is no repeat, and is not counted. Check whether a file or a grid was given twice.';
  return [notice('copied-experiment', `${which} the same readings as another of that pair and line. ${advice}`)];
}
