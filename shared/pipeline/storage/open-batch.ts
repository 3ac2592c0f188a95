import type { Block } from '../../input/types.js';
import { keys } from './keys.js';
import type { BatchMessage } from '../messages.js';
import type { Plan } from '../planning/plan.js';
import type { Store } from './store.js';
import { readSharedLines } from './work-files.js';

/** What every step of a batch starts from. */
export async function openBatch(message: BatchMessage, store: Store) {
  const [plan, blocks] = await Promise.all([
    readSharedLines<Plan>(store, keys.plan(message.run)),
    readSharedLines<Block>(store, keys.blocks(message)),
  ]);
  const { context, sizing } = plan.at(0);
  return { context, sizing, blocks };
}
