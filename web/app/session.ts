import { EMPTY_SHORTLIST, type Shortlist } from '../report/campaign/shortlist.js';
import type { Report } from '../report/report.js';
import { Analysis } from './analysis.js';
import type { Finding } from './finding.js';
import { type HeldFile, hold, isSavedConfig, isSettings, isZip, sameBytes } from './held-file.js';
import { type GivenFile, type Job, NO_JOB, withFiles } from './job.js';
import { reportOf } from './run-report.js';
import { mustSayWhatFilesAre } from './several-files.js';
import { onOwnThread, Stopped } from './threads.js';

/** A run with less work than this is quicker to repeat than a question is to answer. */
const SECONDS_WORTH_KEEPING = 30;

export interface Results {
  job: Job;
  finding: Finding;
  analysis: Analysis;
  report: Report;
}

export interface State {
  stage: 'start' | 'reading' | 'choosing' | 'fitting' | 'writing' | 'results';
  job: Job;
  /** What the last reading found. While `stale`, another is under way. */
  finding: Finding | null;
  stale: boolean;
  /** How much of the fitting is done, from 0 to 1, and when it began. */
  fraction: number;
  startedAt: number;
  /** Why the last run did not finish. */
  interruption: string | null;
  /** Kept while the choices are reopened, so that the user can go back. */
  results: Results | null;
  /** Whether a change made in the report is being worked out. */
  revising: boolean;
  shortlist: Shortlist;
  /** Whether there are choices, or a long run, that no saved file holds. */
  unsaved: boolean;
  /** What the user has asked for, and would lose them. */
  leaving: (() => void) | null;
  /** An example gives way to the user's own files, and never joins them. */
  isExample: boolean;
  /** The name of a file that the last ones given have replaced. */
  replaced: string | null;
}

const START: State = {
  stage: 'start',
  job: NO_JOB,
  finding: null,
  stale: false,
  fraction: 0,
  startedAt: 0,
  interruption: null,
  results: null,
  revising: false,
  shortlist: EMPTY_SHORTLIST,
  unsaved: false,
  leaving: null,
  isExample: false,
  replaced: null,
};

const isClear = (finding: Finding) =>
  finding.reading?.input.doubts.length === 0 &&
  finding.job.files.every(({ role }) => role !== 'unused') &&
  !mustSayWhatFilesAre(finding);

/** Everything that the user can do, and the state that it leads to. */
export class Session {
  state = START;
  private readonly watchers = new Set<(state: State) => void>();
  private analysis: Analysis | null = null;
  /** Resolves to what `analysis` found, or to null if it was stopped. */
  private reading: Promise<Finding | null> = Promise.resolve(null);
  /** Files join in the order that they were given, whichever is read first. */
  private taking: Promise<void> = Promise.resolve();

  /** Gives the function that ends the watch. */
  watch(watcher: (state: State) => void): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }

  /** Takes what is chosen, dropped or pasted. Saved work takes the place of what is here; anything else joins it. */
  take = (files: File[]): void => {
    this.taking = this.taking.then(async () => this.admit(await hold(files))).catch((error) => this.fail(error));
  };

  async openExample(files: File[]): Promise<void> {
    this.open(withFiles(NO_JOB, await hold(files)), { isExample: true });
  }

  /** Starts afresh with these files. */
  open(job: Job, state: Partial<State> = {}): void {
    this.reset();
    this.set(state);
    void this.proceed(job);
  }

  /** Reads the files, and analyses them if the reading is clear. */
  async proceed(job: Job): Promise<void> {
    this.set({ stage: 'reading', interruption: null });
    const finding = await this.read(job);
    if (finding && isClear(finding)) await this.analyse();
    else if (finding) this.set({ stage: 'choosing' });
  }

  /** Reads the files again with other choices, and leaves the start to the user. */
  choose(job: Job): void {
    if (job.files.length === 0) return this.ifSaved(() => this.reset());
    const unsaved = this.state.unsaved || job.settings !== this.state.job.settings;
    this.set({ stage: 'choosing', interruption: null, unsaved });
    void this.read(job);
  }

  async analyse(): Promise<void> {
    const finding = await (this.analysis ? this.reading : this.read(this.state.job));
    const { analysis } = this;
    if (!finding?.reading || !analysis || this.running) return;
    this.state.results?.analysis.close();
    const unsaved = this.state.unsaved || finding.reading.seconds > SECONDS_WORTH_KEEPING;
    const startedAt = performance.now();
    this.set({ stage: 'fitting', fraction: 0, startedAt, interruption: null, results: null, revising: false, unsaved });
    try {
      await analysis.fit((fraction) => this.set({ fraction }));
      this.set({ stage: 'writing' });
      const report = reportOf(await analysis.finish());
      this.analysis = null;
      this.set({ stage: 'results', results: { job: finding.job, finding, analysis, report } });
    } catch (error) {
      this.fail(error);
    }
  }

  /** Changes the results in place, fitting only what the change reaches. If it rejects, they are as they were. */
  async revise(change: (job: Job) => Job): Promise<void> {
    const analysis = this.state.results?.analysis;
    await analysis?.inTurn(async () => {
      const { results } = this.state;
      if (results?.analysis !== analysis) return;
      this.set({ revising: true, fraction: 0 });
      try {
        const finding = await analysis.read(change(results.job));
        if (finding.problem) throw new Error(finding.problem.message);
        await analysis.fit((fraction) => this.set({ fraction }));
        const report = reportOf(await analysis.finish());
        const { job } = finding;
        this.set({ results: { job, finding, analysis, report }, unsaved: true });
        if (this.state.stage === 'results') this.set({ job, finding });
      } finally {
        this.set({ revising: false });
      }
    });
  }

  get running(): boolean {
    return this.state.stage === 'fitting' || this.state.stage === 'writing';
  }

  stop(): void {
    if (this.state.results) return this.backToResults();
    if (this.state.finding) this.interrupt('You stopped the analysis.');
    else this.reset();
  }

  reopenChoices(): void {
    this.set({ stage: 'choosing' });
  }

  backToResults(): void {
    const { results } = this.state;
    if (!results) return;
    this.discard();
    this.set({ stage: 'results', job: results.job, finding: results.finding, stale: false });
  }

  keepShortlist = (shortlist: Shortlist) => this.set({ shortlist, unsaved: true });

  markUnsaved(unsaved: boolean): void {
    this.set({ unsaved });
  }

  /** Does what would lose the work, once that is saved or the user has agreed to lose it. */
  ifSaved(leave: () => void): void {
    if (this.state.unsaved) this.set({ leaving: () => (this.stay(), leave()) });
    else leave();
  }

  stay(): void {
    this.set({ leaving: null });
  }

  reset(): void {
    this.discard();
    this.state.results?.analysis.close();
    this.set(START);
  }

  private async admit(files: HeldFile[]): Promise<void> {
    const saved = files.some(isZip) || files.some(isSavedConfig) ? await onOwnThread('openSaved', files) : null;
    if (saved && 'refusal' in saved) return this.interrupt(saved.refusal);
    if (saved) return this.ifSaved(() => this.open(saved.job, { shortlist: saved.shortlist }));
    const { job, isExample, results } = this.state;
    if (job.files.length === 0 || isExample) this.ifSaved(() => this.open(withFiles(NO_JOB, files)));
    // A file of settings takes the place of the choices made so far.
    else if (results && files.some(isSettings)) this.ifSaved(() => this.add(files));
    else this.add(files);
  }

  private add(files: HeldFile[]): void {
    const { stage, job, finding } = this.state;
    const next = { ...withFiles(job, files), grown: job.grown || stage !== 'choosing' || Boolean(finding?.reading) };
    const isGone = ({ file }: GivenFile) =>
      !next.files.some((kept) => kept.file === file || sameBytes(kept.file, file));
    this.set({ replaced: job.files.find(isGone)?.file.name ?? null });
    if (stage === 'choosing') this.choose(next);
    else void this.proceed(next);
  }

  private read(job: Job): Promise<Finding | null> {
    this.discard();
    this.set({ job, stale: true });
    const read = async () => {
      this.analysis = new Analysis();
      const finding = await this.analysis.read(job);
      // Once a read is chosen the reader no longer lists them, but the user may still want another.
      if (finding.reads.length === 0 && job.settings.input?.plates?.read !== undefined)
        finding.reads = this.state.finding?.reads ?? [];
      this.set({ job: finding.job, finding, stale: false });
      return finding;
    };
    this.reading = read().catch((error) => (this.fail(error), null));
    return this.reading;
  }

  private fail(error: unknown): void {
    if (error instanceof Stopped) return;
    const { message } = error as Error;
    this.interrupt(
      `tauscreen could not go on: ${message}. If the browser is short of memory, close other tabs and try again.`,
    );
  }

  private interrupt(interruption: string): void {
    this.discard();
    this.set({ stage: 'choosing', interruption, ...(this.state.stale && { stale: false, finding: null }) });
  }

  private discard(): void {
    this.analysis?.close();
    this.analysis = null;
  }

  private set(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
    for (const watcher of this.watchers) watcher(this.state);
  }
}
