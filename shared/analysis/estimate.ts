import type { Block } from '../input/types.js';
import type { Config } from '../config/schema.js';
import { modelSpecs } from '../config/models.js';
import { sum } from '../numerics/statistics.js';

// Seconds on one thread of the machine in docs/performance.md. They size and price work, and change no result.
const MODEL = 1e-4;
const MODEL_CELL = 2.2e-5;
const MODEL_ROW = 2e-6;
const REPLICATE = 1e-6;
const REPLICATE_CELL = 3.5e-7;
const REPLICATE_ROW = 3e-8;
/** For the cube of the number of coupled tau parameters. */
const REPLICATE_ELIMINATION = 1e-9;
/** With this many coupled tau parameters, a cell costs twice as much: it has more products, in more steps. */
const DOUBLING_PARAMETERS = 5;
/** Before the models are compared: a screen's selected models cost about as much as one with this many. */
const USUAL_PARAMETERS = 4;
/** The marginals, the overall fits, the test, the scores and the block's file cost about as much as this many models. */
const SCREENING = 10;
/** MuSyC or BRAID, with its many starts, costs about as much as this many tau models. */
const OTHER_MODEL = 10;

/** @param coupled The tau parameters, where they form a dense block; otherwise 1. */
export function replicateSeconds(rows: number, cells: number, coupled: number): number {
  return (
    REPLICATE +
    REPLICATE_ROW * rows +
    REPLICATE_CELL * cells * (1 + (coupled / DOUBLING_PARAMETERS) ** 2) +
    REPLICATE_ELIMINATION * coupled ** 3
  );
}

function dosePairs(d1: readonly number[], d2: readonly number[]): number {
  const partners = new Map<number, Set<number>>();
  for (let row = 0; row < d1.length; row++)
    partners.set(d1[row], (partners.get(d1[row]) ?? new Set<number>()).add(d2[row]));
  return sum([...partners.values()].map(({ size }) => size));
}

export function estimateSeconds(
  { observations: { d1, d2 } }: Block,
  config: Config,
): { fit: number; bootstrap: number } {
  const rows = d1.length;
  const cells = dosePairs(d1, d2);
  const { models, replicates } = config.bootstrap;
  const tauModels = modelSpecs(config).length;
  const resampled = models === 'selected' ? 1 : models === 'all' ? tauModels : models.length;
  return {
    fit:
      (SCREENING + tauModels + OTHER_MODEL * config.otherModels.length) *
      (MODEL + MODEL_CELL * cells + MODEL_ROW * rows),
    bootstrap: resampled * replicates * replicateSeconds(rows, cells, USUAL_PARAMETERS),
  };
}
