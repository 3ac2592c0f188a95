import { InputError } from '../../errors.js';
import type { Rows } from '../formats/row.js';
import { fault, setting } from '../messages.js';
import { direction, measureLevels } from '../readout/effect-levels.js';
import type { Block, Campaign } from '../types.js';
import type { Chosen, ColumnQuestion } from './columns.js';
import type { Table } from './table.js';

const MOST_TRIES = 6;
/** A larger file is tried as far as this. */
const TRIED_ROWS = 50_000;
/** Most pairs in a screen do little, but a wrong column responds in hardly any. */
const RESPONDING_SHARE = 0.25;

type Read = (table: Table, columns: Chosen) => Promise<Campaign>;

async function* firstRows(batches: Rows) {
  let count = 0;
  for await (const batch of batches) {
    yield batch;
    if ((count += batch.length) > TRIED_ROWS) return;
  }
}

/** Several doses of each drug, several combinations, and effects that follow the doses. */
function isPlausible({ observations: { d1, d2, effect } }: Block) {
  const combinations = new Set(d1.flatMap((dose, i) => (dose > 0 && d2[i] > 0 ? `${dose} ${d2[i]}` : [])));
  const series = [d1, d2].every((doses) => new Set(doses).size > 2);
  return combinations.size > 2 && series && direction(measureLevels(d1, d2, effect)) !== 0;
}

async function works(table: Table, columns: Chosen, read: Read) {
  let campaign: Campaign | undefined;
  try {
    campaign = await read({ ...table, notices: [], rows: () => firstRows(table.rows()) }, columns);
    let plausible = 0;
    for await (const block of campaign.blocks()) if (isPlausible(block)) plausible++;
    return plausible >= RESPONDING_SHARE * campaign.blockCount;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  } finally {
    await campaign?.close();
  }
}

/** The question as an error, which suggests the first of its configurations that gives plausible blocks, if any does. */
export async function withSuggestion(question: ColumnQuestion, table: Table, read: Read) {
  const { code, at, problem, tries, otherwise, advice } = question;
  for (const columns of at.file === table.header.at.file ? tries.slice(0, MOST_TRIES) : []) {
    const cause = `${problem} The suggested columns read the file; check that they are the right ones.`;
    if (await works(table, columns, read)) return fault(code, at, cause, setting({ columns }));
  }
  return fault(code, at, problem + otherwise, ...advice);
}
