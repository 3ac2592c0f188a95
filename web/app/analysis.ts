import type { Job } from './job.js';
import { Thread } from './threads.js';

/** Beyond this, memory grows faster than the time falls. */
const MOST_THREADS = 8;

/**
 * One job, from its files to its results. One thread reads the files and keeps the run's store; others fit its batches.
 * The page's own thread only passes messages.
 */
export class Analysis {
  private readonly runStore = new Thread();
  private fitters: Thread[] = [];

  read = (job: Job) => this.runStore.run('read', job);

  /** Fits every batch that `read` made. `onProgress` is given the share that is done. */
  async fit(batches: number, onProgress: (fraction: number) => void): Promise<void> {
    const threads = Math.min(batches, navigator.hardwareConcurrency || 2, MOST_THREADS);
    this.fitters = Array.from({ length: threads }, () => new Thread());
    let [next, done] = [0, 0];
    const advance = (share: number) => onProgress(Math.min(1, (done += share) / batches));
    const fitBatches = async (fitter: Thread) => {
      while (next < batches) {
        const batch = await this.runStore.run('batchInputs', next++);
        await this.runStore.run('keepFiles', await fitter.run('fitBatch', batch, advance));
      }
    };
    try {
      await Promise.all(this.fitters.map(fitBatches));
    } finally {
      for (const fitter of this.fitters) fitter.close();
    }
  }

  /** Makes the calls, writes the run's folder, and gives the data elements of its report. */
  finish = () => this.runStore.run('finish', undefined);

  block = (id: string) => this.runStore.run('block', id);

  page = () => this.runStore.run('page', undefined);

  zip = (folder: string) => this.runStore.run('zip', folder);

  /** Stops whatever is running, and frees the run's memory. */
  close(): void {
    for (const thread of [this.runStore, ...this.fitters]) thread.close();
  }
}
