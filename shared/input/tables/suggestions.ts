import { InputError } from '../../errors.js';
import type { Rows } from '../formats/row.js';
import type { Chosen, ColumnQuestion } from './columns.js';
import { fault, setting } from '../messages.js';
import { direction, measureLevels } from '../readout/effect-levels.js';
import type { Block, Campaign, TableRequest } from '../types.js';

const MOST_TRIES = 6;
/** A larger file is tried as far as this. */
const TRIED_ROWS = 50_000;
/** Most pairs in a screen do little, but a wrong column responds in hardly any. */
const RESPONDING_SHARE = 0.25;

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

async function works(request: TableRequest, columns: Chosen, read: (request: TableRequest) => Promise<Campaign>) {
  const table = { ...request.table, warnings: [], rows: () => firstRows(request.table.rows()) };
  let campaign: Campaign | undefined;
  try {
    campaign = await read({ ...request, table, options: { ...request.options, columns } });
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

/** The question as an error, which ends with the first of its configurations that gives plausible blocks, if any does. */
export async function withSuggestion(
  question: ColumnQuestion,
  request: TableRequest,
  read: (request: TableRequest) => Promise<Campaign>,
) {
  const { code, at, problem, tries, otherwise } = question;
  for (const columns of at.file === request.table.name ? tries.slice(0, MOST_TRIES) : []) {
    if (await works(request, columns, read))
      return fault(
        code,
        at,
        `${problem} This configuration reads the file; check that it names the right columns: ${setting({ columns })}`,
      );
  }
  return fault(code, at, problem + otherwise);
}
