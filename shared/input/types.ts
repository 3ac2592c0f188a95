import type { Observations } from '../model/results.js';
import type { Footing } from '../model/footing.js';
import type { Readout } from '../model/readout.js';
import type { Notice } from '../notices.js';
import type { BlockTime, ExcludedWell, Identity, Origins } from './blocks/schema.js';
import type { Table } from './tables/table.js';
import type { DrugLabel, InputDescription, InputOptions, ThirdDrug } from './schema.js';

/** A file's bytes. `open` may be called more than once. */
export interface Source {
  name: string;
  open(): AsyncIterable<Uint8Array>;
}

/** One drug pair in one context. Plain JSON. */
export interface Block {
  /** Safe as a file name, readable, and stable between runs. */
  id: string;
  keys: Record<string, string>;
  drugs: [DrugLabel, DrugLabel];
  cellLine: string | null;
  thirdDrug?: ThirdDrug;
  identity: Identity;
  readout: Readout;
  time?: BlockTime;
  annotations?: Record<string, string>;
  origins?: Origins;
  excluded?: ExcludedWell[];
  footing?: Footing;
  observations: Observations;
  /** What reading it has shown. The campaign's notices count them already. */
  notices: Notice[];
  warnings: string[];
  /** The doubts that its plates cast on it. */
  flags?: { code: 'failed-plate' | 'doubtful-plate' | 'edge-layout'; message: string }[];
  /** Whether its effects are GR values. */
  growthRate?: boolean;
}

export interface ReadRequest {
  source: Source;
  monotherapy?: Source;
  options: InputOptions;
  /** The columns that the configured formulas use, other than d1 and d2. */
  formulaColumns: readonly string[];
}

/** The same, once the files have been opened. */
export interface TableRequest extends Pick<ReadRequest, 'options' | 'formulaColumns'> {
  table: Table;
  monotherapy?: Table;
}

/** A file that has been read whole and found valid. */
export interface Campaign {
  description: InputDescription;
  warnings: string[];
  blockCount: number;
  /** In a deterministic order, in bounded memory. Call it once. */
  blocks(): AsyncIterable<Block>;
  /** Removes any temporary files. */
  close(): Promise<void>;
}
