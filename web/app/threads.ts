import { unpackElement } from '../report/packed.js';
import { APP_ELEMENTS } from './elements.js';
import type { Reply, Request, Tasks } from './worker/main.js';

let script: string | undefined;

/** What a task is rejected with when its thread is closed. */
export class Stopped extends Error {}

interface Waiting {
  resolve(result: never): void;
  reject(error: Error): void;
  onProgress?(share: number): void;
}

/** A Web Worker that runs the tasks of `worker/main.ts`. */
export class Thread {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, Waiting>();
  private asked = 0;
  private failure: Error | null = null;

  constructor() {
    script ??= URL.createObjectURL(new Blob([unpackElement(APP_ELEMENTS.worker)], { type: 'text/javascript' }));
    this.worker = new Worker(script);
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = ({ message }) => this.close(new Error(message || 'The browser did not start a Web Worker'));
    this.worker.onmessageerror = () => this.close(new Error('The browser ran out of memory'));
  }

  run<Name extends keyof Tasks>(
    name: Name,
    argument: Parameters<Tasks[Name]>[0],
    onProgress?: Waiting['onProgress'],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const id = this.asked++;
      this.waiting.set(id, { resolve, reject, onProgress });
      this.worker.postMessage({ id, name, argument } satisfies Request);
    });
  }

  /** Ends the thread at once, whatever it is doing. */
  close(reason: Error = new Stopped()): void {
    this.failure ??= reason;
    this.worker.terminate();
    for (const { reject } of this.waiting.values()) reject(this.failure);
    this.waiting.clear();
  }

  private receive(reply: Reply): void {
    const task = this.waiting.get(reply.id);
    if ('share' in reply) return task?.onProgress?.(reply.share);
    this.waiting.delete(reply.id);
    if ('error' in reply) task?.reject(new Error(reply.error));
    else task?.resolve(reply.result as never);
  }
}

/** Runs one task on a thread of its own, which ends with the task, or as soon as `signal` says so. */
export function onOwnThread<Name extends keyof Tasks>(
  name: Name,
  argument: Parameters<Tasks[Name]>[0],
  { onProgress, signal }: { onProgress?: Waiting['onProgress']; signal?: AbortSignal } = {},
) {
  const thread = new Thread();
  signal?.addEventListener('abort', () => thread.close());
  return thread.run(name, argument, onProgress).finally(() => thread.close());
}
