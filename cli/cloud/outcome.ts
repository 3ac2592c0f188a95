import { runFolders } from '../../shared/pipeline/cloud/keys.js';
import { isBadInput } from '../../shared/pipeline/cloud/schemas.js';
import { printableRows } from '../../shared/pipeline/storage/printable-rows.js';
import { type Bucket, s3Store } from '../../shared/pipeline/storage/s3-store.js';
import { resultRowSchema } from '../../shared/report/result-schema.js';
import { openStored } from '../../shared/report/stored.js';
import type { Summary } from '../../shared/report/summary-schema.js';
import { counted, formatCount } from '../../shared/text.js';
import { resultTable } from '../result-table.js';
import { print, tell, warn, warnOf } from '../terminal.js';
import type { RunState } from './run-state.js';

const partialNotice = ({ counts }: Summary) =>
  `This run is partial: ${formatCount(counts.byStatus.failed)} of ${counted(counts.blocks, 'block')} were not analysed, ` +
  "so the others' q-values and calls may change. tauscreen retry completes it.";

/** Prints how a run that is not running ended, as `run` would. Resolves to the exit status. */
export async function printOutcome(bucket: Bucket, state: RunState): Promise<number> {
  const { phase, summary, execution } = state;
  if (phase === 'unrecorded') {
    tell(
      `tauscreen: The run's execution has stopped (${execution?.status}): ${execution?.arn}. ` +
        'The stack records that within 15 minutes; tauscreen retry need not wait for it.',
    );
    return 1;
  }
  if (summary === null) {
    warn("The run's summary has been deleted.");
    return 1;
  }
  if (summary.error) {
    tell(`tauscreen: ${summary.error.message}`);
    return isBadInput(summary.error) ? 2 : 1;
  }
  if (summary.status === 'partial') {
    print(partialNotice(summary));
    if (execution && execution.attempt > 0 && execution.status !== 'SUCCEEDED' && execution.status !== 'RUNNING') {
      warn(`The last retry did not finish (${execution.status}), so these are the earlier results: ${execution.arn}`);
    }
  }
  // A run of 1.1 has only warnings.
  if (summary.notices?.length) summary.notices.forEach(warnOf);
  else summary.warnings.forEach(warn);
  const rows = await printableRows(summary, s3Store(bucket), runFolders(state).out);
  print(resultTable(summary, rows && rows.map((row) => openStored(resultRowSchema, row))));
  return 0;
}
