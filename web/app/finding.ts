import type { Config } from '../../shared/config/schema.js';
import type { Format } from '../../shared/input/plates/positions.js';
import type { Preview } from '../../shared/input/preview.js';
import type { InputDescription } from '../../shared/input/schema.js';
import type { Block } from '../../shared/input/types.js';
import type { ErrorCode } from '../../shared/error-codes.js';
import type { Notice } from '../../shared/notices.js';
import type { Job } from './job.js';

/** How the files were read. */
export interface Reading {
  input: InputDescription;
  notices: Notice[];
  blocks: number;
  /** Estimated compute, on one thread. */
  seconds: number;
  /** Whether the wells were joined from plates and a map or a layout, so that the columns are not the user's. */
  fromMap: boolean;
  namesDrugs: boolean;
  firstBlock: Block;
}

/** Why they were not. */
export interface Problem extends Notice {
  code: ErrorCode;
  line: number | null;
  /** Whether the data look like raw plates without their map. */
  lacksMap: boolean;
}

export interface PlateSignals {
  name: string;
  format: Format;
  /** By position. */
  signals: Map<number, number>;
}

/** What came of reading a job: a reading, or else a problem. */
export interface Finding {
  /** With a role for each file, and the settings of any `tauscreen.json` among them. */
  job: Job;
  reading: Reading | null;
  problem: Problem | null;
  /** The first rows of the data. */
  preview: Preview | null;
  /** The reads to choose from, where each plate has several. */
  reads: string[];
  /** Those to draw a layout over, where they have none or have one by rule. */
  plates: PlateSignals[];
  /** What each setting is when it is not set. */
  defaults: Config;
}
