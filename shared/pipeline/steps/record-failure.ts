import { failedSummary } from '../../analysis/summary.js';
import { FILES } from '../../report/file-names.js';
import type { Origin } from '../../report/provenance.js';
import type { RunError } from '../../report/summary-schema.js';
import { summaryText } from '../../report/summary-text.js';
import { keys } from '../storage/keys.js';
import type { RunMessage } from '../messages.js';
import type { Plan } from '../planning/plan.js';
import type { Store } from '../storage/store.js';
import { parseJson } from '../storage/work-files.js';

export interface FailureMessage extends RunMessage {
  /** The input file's name. */
  name: string;
  /** An `InputError` will do. */
  error: RunError;
  origin?: Origin;
}

/** Writes the `summary.json` of a run that cannot finish, with whatever Ingest had learnt. */
export async function recordFailure(message: FailureMessage, store: Store): Promise<{ status: 'failed' }> {
  const { run, name, error, origin } = message;
  const bytes = await store.get(keys.plan(run));
  const plan = bytes && parseJson<Plan>(bytes);
  const text = summaryText(failedSummary(name, error, plan ? { origin, ...plan } : { origin }));
  await store.put(run.out + FILES.summary, text);
  return { status: 'failed' };
}
