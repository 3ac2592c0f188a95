import type { ResultRow } from '../../shared/report/result-schema.js';
import type { Shortlist } from '../report/campaign/shortlist.js';
import type { Job } from './job.js';
import { Thread } from './threads.js';

/** Beyond this, memory grows faster than the time falls. */
const MOST_THREADS = 8;

/**
 * A job and its revisions, from their files to their results. One thread reads the files and keeps the run's store;
 * others fit its batches. The page's own thread only passes messages.
 */
export class Analysis {
  private readonly runStore = new Thread();
  private fitters: Thread[] = [];
  private last: Promise<unknown> = Promise.resolve();

  /** Starts a draft. Until that is finished, the last finished run is the one that is opened and saved. */
  read = (job: Job) => this.runStore.run('read', job);

  /**
   * Fits the blocks of the draft that the finished run does not have already. `onProgress` is given the share that is done.
   * @param only The one block to fit again, whatever else has changed.
   */
  async fit(onProgress: (fraction: number) => void, only?: string): Promise<void> {
    const batches = await this.runStore.run('unfitted', only);
    const threads = Math.min(batches.length, navigator.hardwareConcurrency || 2, MOST_THREADS);
    this.fitters = Array.from({ length: threads }, () => new Thread());
    let [next, done] = [0, 0];
    const advance = (share: number) => onProgress(Math.min(1, (done += share) / batches.length));
    const fitBatches = async (fitter: Thread) => {
      while (next < batches.length) {
        const batch = await this.runStore.run('batchInputs', batches[next++]);
        await this.runStore.run('keep', await fitter.run('fitBatch', batch, advance));
      }
    };
    try {
      await Promise.all(this.fitters.map(fitBatches));
    } finally {
      for (const fitter of this.fitters) fitter.close();
    }
  }

  /** Makes the draft the finished run, and gives the data elements of its report. */
  finish = () => this.runStore.run('finish', undefined);

  /** There is one draft at a time, so whatever makes one of a finished run waits its turn. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(() => {});
    return result;
  }

  /** What one block's row would be under another job, the other blocks staying as they are. */
  rowUnder = (job: Job, id: string): Promise<ResultRow> =>
    this.inTurn(async () => {
      const { problem } = await this.read(job);
      if (problem) throw new Error(problem.message);
      await this.fit(() => {}, id);
      return this.runStore.run('draftRow', id);
    });

  block = (id: string) => this.runStore.run('block', id);

  // In a page opened from disk, WebKit lets no Blob cross between threads.
  page = async () => new Blob([(await this.runStore.run('page', undefined)) as BlobPart], { type: 'text/html' });

  zip = async (folder: string, job: Job, shortlist: Shortlist) =>
    new Blob((await this.runStore.run('zip', { folder, job, shortlist })) as BlobPart[], { type: 'application/zip' });

  /** Stops whatever is running, and frees the run's memory. */
  close(): void {
    for (const thread of [this.runStore, ...this.fitters]) thread.close();
  }
}
