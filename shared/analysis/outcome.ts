import { loadKernel } from '../numerics/kernel.js';

/** What a stage made of one block. A failure is passed along, so that it ends that block and no other. */
export type Outcome<T> = { value: T } | { failure: string };

const reasonOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export function attempt<T>(stage: () => T): Outcome<T> {
  // A kernel that cannot start is no fault of one block, and ends the run.
  loadKernel();
  try {
    return { value: stage() };
  } catch (error) {
    return { failure: reasonOf(error) };
  }
}

/** The value of an earlier stage. Inside `attempt`, its failure becomes this stage's. */
export function valueOf<T>(outcome: Outcome<T>): T {
  if ('failure' in outcome) throw new Error(outcome.failure);
  return outcome.value;
}

/** An outcome as JSON. A value too large to write is a failure too. */
export function attemptLine(stage: () => unknown): string {
  const outcome = attempt(() => JSON.stringify({ value: stage() }));
  return 'value' in outcome ? outcome.value : JSON.stringify(outcome);
}
