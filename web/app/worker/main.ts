// The entry of every Web Worker.
import '../../no-eval.js';
import { designExperiment } from '../../../shared/design/design.js';
import type { PlanInput } from '../../../shared/design/plan-schema.js';
import { fitBatch } from './fit-batch.js';
import { runStore } from './run-store.js';
import { openSaved } from './saved-zip.js';

const design = (plan: PlanInput, onProgress: (share: number) => void) => designExperiment(plan, { onProgress });

const tasks = { ...runStore, fitBatch, design, openSaved };

export type Tasks = typeof tasks;

export interface Request {
  id: number;
  name: keyof Tasks;
  argument: unknown;
}

export type Reply = { id: number } & ({ result: unknown } | { error: string } | { share: number });

const reply = (message: Reply) => postMessage(message);

onmessage = async ({ data: { id, name, argument } }: MessageEvent<Request>) => {
  try {
    reply({ id, result: await tasks[name](argument as never, (share) => reply({ id, share })) });
  } catch (error) {
    reply({ id, error: error instanceof Error ? error.message : String(error) });
  }
};
