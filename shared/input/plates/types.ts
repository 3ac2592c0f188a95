import type { Location } from '../messages.js';
import type { Source } from '../types.js';
import type { Format } from './positions.js';

/** The files that go with a reader's export. */
export interface PlateSources {
  map?: Source;
  list?: Source;
  /** The files of a folder, in place of the one source, which then only names them. */
  readings?: Source[];
}

export type WellRole = 'vehicle' | 'blank' | 'killed' | 'day0' | 'ignore';

/** The name is empty where the file gives none. The dose is NaN where it is missing. */
export interface Dose {
  name: string;
  dose: number;
  unit: string;
}

/** What a map says is in a well. Plates of one layout share theirs. */
export interface Contents {
  role: WellRole | null;
  /** Two, or three in an experiment of three drugs. */
  drugs: Dose[];
  cellLine: string;
  /** The values of the map's other columns. */
  labels: string[];
  /** Why such a well cannot be analysed, or empty. */
  note: string;
  line: number;
}

export interface Well {
  /** -1 where it is not known. */
  position: number;
  contents: Contents;
  role: WellRole | null;
  cellLine: string;
  /** NaN where there is none; likewise the next two. */
  signal: number;
  corrected: number;
  response: number;
  /** Why it has no response, where its role does not say. */
  note: string;
}

export interface Plate {
  name: string;
  at: Location;
  /** Null where the wells' positions are not known. */
  format: Format | null;
  /** What the list of plates says of it, by column. */
  labels: Map<string, string>;
  wells: Well[];
}

/** Plates whose readings have been joined to their contents. */
export interface Experiment {
  plates: Plate[];
  /** The file that gave the contents. */
  file: string;
  /** The names of each well's `labels`. */
  wellLabels: string[];
  /** The labels, of wells or of plates, that split blocks whatever they are called. */
  keys: string[];
  /** What `wells.csv` calls the file's columns of drug names and cell lines. */
  renamed: Map<string, string>;
  warnings: string[];
}
