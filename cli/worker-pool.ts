import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { extent } from '../shared/numerics/statistics.js';
import type { StepMessage, StepName, StepResult } from '../shared/pipeline/local/batch-steps.js';
import type { Executor } from '../shared/pipeline/local/executor.js';
import { COLLECT_LESS, OPTIMISE_LESS } from './engine-flags.js';
import type { Reply, Request } from './worker.js';

interface Task {
  request: Request;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** A code marks an error as a fault of the machine, to be told without a stack trace. */
const LOST = { code: 'EWORKER' };

/**
 * Every thread compiles for itself the code that it runs. So half the threads prefer the steps at one end of this list
 * and half those at the other, which keeps most code to half of them. The bootstrap is nearly all in the shared kernel.
 */
const PREFERENCE: StepName[] = ['bootstrap', 'fitModel', 'fitMarginals', 'compare', 'writeBlocks'];

/** Runs steps on up to `size` threads, started as they are needed. If one dies, every step fails. */
export class WorkerPool implements Executor {
  /** Twice the threads, so that one that finishes finds the next step waiting. */
  readonly width: number;
  /** A thread is given no step until it has loaded its code, because another may be free sooner. */
  private readonly running = new Map<Worker, Task | 'loading' | 'idle'>();
  private readonly waiting: Task[] = [];
  private failure: Error | null = null;

  constructor(
    private readonly script: URL,
    private readonly folder: string,
    private readonly size: number,
  ) {
    this.width = 2 * size;
    const flags = size >= availableParallelism() ? [...COLLECT_LESS, ...OPTIMISE_LESS] : COLLECT_LESS;
    for (const flag of flags) setFlagsFromString(flag);
    // The first thread loads its code while this one reads the input.
    this.start();
  }

  execute<Name extends StepName>(name: Name, message: StepMessage<Name>): Promise<StepResult<Name>> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.push({ request: { name, message }, resolve: resolve as Task['resolve'], reject });
      const idle = [...this.running].find(([, state]) => state === 'idle')?.[0];
      if (idle) this.feed(idle);
      else if (this.running.size < this.size && this.waiting.length > this.loading) this.start();
    });
  }

  async close(): Promise<void> {
    this.fail(new Error('The run has stopped'));
    await Promise.all([...this.running.keys()].map((worker) => worker.terminate()));
  }

  private get loading(): number {
    return [...this.running.values()].filter((state) => state === 'loading').length;
  }

  private start(): void {
    const worker = new Worker(this.script, { workerData: this.folder });
    const lost = (cause: string) => this.fail(Object.assign(new Error(`A worker thread stopped: ${cause}`), LOST));
    worker.on('message', (reply: Reply) => {
      const task = this.running.get(worker);
      if (typeof task === 'object') {
        if ('result' in reply) task.resolve(reply.result);
        else task.reject(Object.assign(reply.error as Error, reply.fields));
      }
      this.feed(worker);
      // The second loads while the first fits, so that it is ready for the first shards.
      if (this.running.size === 1 && this.size > 1 && !this.failure) this.start();
    });
    worker.on('error', (error) => lost(error.message));
    worker.on('exit', (code) => lost(`it exited with status ${code}`));
    this.running.set(worker, 'loading');
  }

  private feed(worker: Worker): void {
    const direction = [...this.running.keys()].indexOf(worker) % 2 === 0 ? -1 : 1;
    const rank = ({ request }: Task) => direction * PREFERENCE.indexOf(request.name);
    const ranks = this.waiting.map(rank);
    const [task] = this.waiting.splice(ranks.indexOf(extent(ranks)[0]), 1) as [Task?];
    this.running.set(worker, task ?? 'idle');
    if (task) worker.postMessage(task.request);
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const task of [...this.running.values(), ...this.waiting.splice(0)]) {
      if (typeof task === 'object') task.reject(this.failure);
    }
  }
}
