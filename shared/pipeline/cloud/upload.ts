import type { RunMessage } from '../messages.js';
import type { RunName } from './keys.js';
import type { NamedFiles } from '../inputs.js';
import type { Version } from './versions.js';

/** A configuration, and the files that it names and that are there. */
export interface Settings extends NamedFiles<Version | null> {
  config: Version | null;
}

/** A data file, with the settings that were in force when it arrived. */
export interface Upload extends RunName, Settings {
  /** Of this attempt. */
  executionArn: string;
  time: number;
  data: Version;
}

/** An execution's input. */
export interface UploadMessage extends RunMessage {
  runId: string;
  upload: Upload;
}
