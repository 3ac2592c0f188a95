import type { Designer } from '../design/designer.js';
import { Thread } from './threads.js';

/** Simulating a plan's power takes seconds, so each has a thread of its own, which ends when it is no longer wanted. */
export const designApart: Designer['design'] = (plan, { onProgress, signal }) => {
  const thread = new Thread();
  signal.addEventListener('abort', () => thread.close());
  return thread.run('design', plan, onProgress).finally(() => thread.close());
};
