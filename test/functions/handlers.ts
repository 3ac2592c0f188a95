import { afterAll, beforeAll, beforeEach } from 'vitest';
import type { FunctionName } from '../../infra/function-table.js';
import type { ObjectCreated } from '../../shared/pipeline/cloud/resolve-upload.js';
import { attemptOf, executionName } from '../../shared/pipeline/cloud/attempts.js';
import { openInputs } from '../../shared/pipeline/cloud/settings.js';
import { ingest as ingestStep } from '../../shared/pipeline/steps/ingest.js';
import { openBucket, s3Store } from '../../shared/pipeline/storage/s3-store.js';
import type { UploadMessage } from '../../shared/pipeline/cloud/upload.js';
import { BUCKET, FakeAws, STATE_MACHINE } from './fake-aws.js';

export type Invoke = <Result = unknown>(name: FunctionName, event: object) => Promise<Result>;

/** A fake for the tests of one file, emptied before each, and the environment that the handlers read. */
export function useFakeAws(): FakeAws {
  const aws = new FakeAws();
  beforeAll(async () => {
    Object.assign(process.env, {
      BUCKET_NAME: BUCKET,
      STATE_MACHINE_ARN: STATE_MACHINE,
      POWERTOOLS_LOG_LEVEL: 'SILENT',
    });
    await aws.listen();
  });
  beforeEach(() => {
    aws.reset();
    delete process.env.CATALOG;
  });
  afterAll(() => aws.close());
  return aws;
}

/** Calls a handler as it is deployed: from its bundle. */
export async function invoke<Result>(name: FunctionName, event: object, msLeft = () => 900_000): Promise<Result> {
  const { handler } = await import(new URL(`../../dist/functions/${name}/index.mjs`, import.meta.url).href);
  return handler(structuredClone(event), {
    functionName: name,
    awsRequestId: 'request',
    getRemainingTimeInMillis: msLeft,
  });
}

/** Resolves to the input of the execution that an event starts, or null if it starts none. */
export async function start(aws: FakeAws, detail: ObjectCreated, call: Invoke = invoke): Promise<UploadMessage | null> {
  const before = aws.executions.size;
  await call('start', { detail });
  return aws.executions.size === before ? null : JSON.parse([...aws.executions.values()].at(-1)!);
}

export const ingest = (input: UploadMessage, call: Invoke = invoke) => call('ingest', { ...input, maxConcurrency: 4 });

export async function runBatch({ runId, run }: UploadMessage, batch: number, call: Invoke = invoke): Promise<void> {
  const message = { runId, run, batch };
  const { models } = await call<{ models: number[] }>('fit-marginals', message);
  for (const model of models) await call('fit-model', { ...message, model });
  const { shards } = await call<{ shards: number[] }>('compare', message);
  for (const shard of shards) await call('bootstrap', { ...message, shard });
  await call('write-blocks', message);
}

/** Ingest, and then its work again with a batch for each block: a run of several batches that costs little. */
export async function ingestFinely(aws: FakeAws, input: UploadMessage, call: Invoke = invoke): Promise<void> {
  await ingest(input, call);
  const { run, upload } = input;
  const { sizing, origin } = aws.json(`${run.work}plan.json`);
  const bucket = openBucket(BUCKET);
  const fine = { ...sizing, batchSeconds: 1e-9 };
  await ingestStep({ run, ...(await openInputs(bucket, upload)), sizing: fine, origin }, s3Store(bucket));
}

const nameOf = ({ upload }: UploadMessage) => executionName(attemptOf(upload.executionArn));
const caughtOf = ({ name, message }: Error) => ({ Error: name, Cause: JSON.stringify({ errorMessage: message }) });

export interface Course {
  call?: Invoke;
  /** Whether each block is a batch. */
  fine?: boolean;
  /** The batches that run out of memory. */
  lose?: number[];
}

/** Calls the handlers in the workflow's order, and catches as it does. Resolves to the batches that it ran. */
export async function execute(aws: FakeAws, input: UploadMessage, course: Course = {}): Promise<number[]> {
  const { call = invoke, fine = false, lose = [] } = course;
  const batches: number[] = [];
  try {
    await (fine ? ingestFinely(aws, input, call) : ingest(input, call));
    for (const { batch } of aws.json(`${input.run.work}batches.json`)) {
      batches.push(batch);
      const record = (caught: object) => call('record-batch-failure', { ...input, batch, caught }).catch(() => {});
      if (lose.includes(batch)) await record({ Error: 'Runtime.OutOfMemory' });
      else await runBatch(input, batch, call).catch((error) => record(caughtOf(error)));
    }
    const { status } = await call<{ status: string }>('aggregate', input);
    aws.endings.set(nameOf(input), status === 'failed' ? 'FAILED' : 'SUCCEEDED');
  } catch (error) {
    await call('record-failure', { ...input, caught: caughtOf(error as Error) });
    aws.endings.set(nameOf(input), 'FAILED');
  }
  return batches;
}

/** Ends an execution from outside, and delivers the event that says so. */
export function stop(aws: FakeAws, input: UploadMessage, status = 'ABORTED', call: Invoke = invoke) {
  aws.endings.set(nameOf(input), status);
  return call('record-stop', { detail: { name: nameOf(input), status, input: JSON.stringify(input) } });
}

/** Starts a run's next execution, as `tauscreen retry` does. */
export function nextAttempt(aws: FakeAws, input: UploadMessage): UploadMessage {
  const { runId, attempt } = attemptOf(input.upload.executionArn);
  const name = executionName({ runId, attempt: attempt + 1 });
  const next = {
    ...input,
    upload: { ...input.upload, executionArn: input.upload.executionArn.replace(/[^:]+$/, name) },
  };
  aws.executions.set(name, JSON.stringify(next));
  return next;
}

/** The text of each file under a prefix, by the rest of its key. */
export const filesUnder = (aws: FakeAws, prefix: string) =>
  Object.fromEntries(aws.keys(prefix).map((key) => [key.slice(prefix.length), aws.text(key)!]));
