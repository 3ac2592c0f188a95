import type { Observations } from '../model/results.js';
import type { Readout } from '../model/readout.js';
import type { Notice } from '../notices.js';
import type { Exclusions } from './blocks/exclusions.js';
import type { ExclusionRule } from './blocks/rules.js';
import type { BlockTime, ExcludedWell, Identity, Origins } from './blocks/schema.js';
import type { PlateReport, PlateSummary } from './plates/schema.js';
import type { DrugLabel, InputDescription, InputOptions, ThirdDrug } from './schema.js';
import type { WellSource } from './well.js';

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
  observations: Observations;
  /** What reading it has shown. The campaign's notices count them already. */
  notices: Notice[];
  /** The doubts that its plates cast on it. */
  flags?: { code: 'failed-plate' | 'doubtful-plate' | 'edge-layout'; message: string }[];
}

export interface ReadRequest {
  source: Source;
  /** Several tables or exports, in place of the one source, which then only names them. */
  files?: Source[];
  monotherapy?: Source;
  plates?: PlateSources;
  /** The table of cell lines. It is not read here, but may lie among the files. */
  lines?: Source;
  options: InputOptions;
  /** The columns that the configured formulas use, other than d1 and d2. */
  formulaColumns: readonly string[];
}

/** The files that go with a reader's export. */
export interface PlateSources {
  map?: Source;
  list?: Source;
}

/** One of several files, as a key of its blocks and as the start of their ids. */
export interface FileKey {
  label: string;
  id: string;
}

/** The same, once the files are wells. */
export interface BlockRequest extends Pick<ReadRequest, 'options' | 'formulaColumns'> {
  source: WellSource;
  monotherapy?: WellSource;
  exclusions: Exclusions;
  file?: FileKey;
  /** What the effects mean, where the reader itself has worked them out. */
  normalised?: Pick<Readout, 'scale' | 'growthRate'> & { reason: string };
  /** Adds to a block what is known of its plates. `lost` are the failed plates that took some of its doses along. */
  judgePlates?(block: Block, lost: string[]): void;
}

export interface Plates {
  summary: PlateSummary;
  /** Each one's `blocks` are complete once the campaign's blocks have all been taken. */
  reports: PlateReport[];
  /** The header and rows of `wells.csv`, some at a time. */
  wells(): Iterable<(string | number | null)[][]>;
}

/** A file that has been read whole and found valid. */
export interface Campaign {
  description: InputDescription;
  notices: Notice[];
  plates?: Plates;
  exclusions?: (ExclusionRule & { wells: number })[];
  blockCount: number;
  /** In a deterministic order, in bounded memory. Call it once. */
  blocks(): AsyncIterable<Block>;
  /** Removes any temporary files. */
  close(): Promise<void>;
}
