import { DescribeExecutionCommand, paginateListExecutions, SFNClient } from '@aws-sdk/client-sfn';
import type { Context } from 'aws-lambda';
import pMap from 'p-map';
import { catalogEarlierRuns } from '../shared/pipeline/cloud/catalog.js';
import { WORK } from '../shared/pipeline/cloud/keys.js';
import { bucket, hasCatalog, logger, setting, store } from './runtime/environment.js';
import { recordStop, STOPPED_STATUSES, type StoppedExecution } from './runtime/stopped-execution.js';

const sfn = new SFNClient({ maxAttempts: 8 });
const stateMachineArn = setting('STATE_MACHINE_ARN');

/** The longest that an execution lasts. Twice that is within the life of the marks in `work/`. */
const LOOK_BACK_MS = 3 * 24 * 3_600_000;
const EXECUTIONS_AT_ONCE = 4;
/** With less time left, no more runs are added to the catalog: a large one may take minutes to copy. */
const TIME_TO_SPARE_MS = 5 * 60_000;

/** Does a job unless its mark says that it has been done. */
async function once(mark: string, job: () => Promise<void>): Promise<void> {
  const key = `${WORK}swept/${mark}`;
  if (await store.get(key)) return;
  await job();
  await store.put(key, 'done');
}

async function* recentlyStopped(): AsyncGenerator<StoppedExecution & { executionArn?: string }> {
  const since = Date.now() - LOOK_BACK_MS;
  for (const status of STOPPED_STATUSES) {
    const pages = paginateListExecutions({ client: sfn }, { stateMachineArn, statusFilter: status });
    for await (const { executions = [] } of pages) {
      for (const { name = '', executionArn, stopDate } of executions) {
        if (!(Number(stopDate) < since)) yield { name, status, executionArn };
      }
      // The most recent come first.
      if (Number(executions.at(-1)?.startDate) < since - LOOK_BACK_MS) break;
    }
  }
}

/** Runs on a schedule. Step Functions does not promise its events, so this ends the runs whose stop was never told. */
export async function handler(_event: unknown, context: Context): Promise<void> {
  logger.addContext(context);
  const record = ({ executionArn, ...stopped }: StoppedExecution & { executionArn?: string }) =>
    once(stopped.name, async () => {
      const { input } = await sfn.send(new DescribeExecutionCommand({ executionArn }));
      await recordStop({ ...stopped, input });
    });
  await pMap(recentlyStopped(), record, { concurrency: EXECUTIONS_AT_ONCE, stopOnError: false });

  if (!hasCatalog()) return;
  await catalogEarlierRuns(
    bucket,
    () => context.getRemainingTimeInMillis() > TIME_TO_SPARE_MS,
    (run, error) => logger.warn('A damaged run is left out of the catalog', { ...run, error }),
  );
}
