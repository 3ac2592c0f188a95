import { z } from 'zod';
import { SCHEMA_VERSION } from '../../report/block-schema.js';
import { type RunError, runStatusSchema, type Summary } from '../../report/summary-schema.js';

const runId = z.string().describe("The name of the run's folder, and of its first execution");

/** `reports/<path>/<file>/latest.json`. */
export const latestSchema = z.object({
  schemaVersion: z.literal(SCHEMA_VERSION),
  runId,
  status: z.enum(['running', ...runStatusSchema.options]),
  executionArn: z.string().optional().describe('The Step Functions execution'),
});

export const RUN_FINISHED = { source: 'tauscreen', detailType: 'Run Finished' } as const;

/** The `detail` of a "Run Finished" event. */
export const runFinishedSchema = z.object({
  schemaVersion: z.literal(SCHEMA_VERSION),
  runId,
  status: runStatusSchema,
  bucket: z.string(),
  path: z.string().describe("The upload's key without `incoming/`"),
  location: z.string().describe("The run's folder, as an s3:// address that ends in `/`"),
});

/** The codes in `summary.json` of a run that failed through no fault of its input. */
export const WORKFLOW_ERROR_CODES = { aborted: 'aborted', timedOut: 'timed-out', failed: 'workflow-failed' } as const;

export const isBadInput = ({ code }: RunError) =>
  ![...Object.values(WORKFLOW_ERROR_CODES), 'all-blocks-failed'].includes(code);

/** The log line of a run's end, which the alarms count by its `outcome`. */
export const RUN_ENDED = 'Run ended';
export type RunOutcome = 'succeeded' | 'partial' | 'bad-input' | 'fault' | 'stopped';

export function outcomeOf({ status, error }: Pick<Summary, 'status' | 'error'>): RunOutcome {
  if (status !== 'failed') return status;
  if (error === null || error.code === WORKFLOW_ERROR_CODES.failed) return 'fault';
  return isBadInput(error) ? 'bad-input' : 'stopped';
}

export type Latest = z.infer<typeof latestSchema>;
export type RunFinished = z.infer<typeof runFinishedSchema>;
