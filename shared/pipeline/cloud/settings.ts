import { buffer } from 'node:stream/consumers';
import { InputError } from '../../errors.js';
import type { Config } from '../../config/schema.js';
import { CONFIG_NAME, decodeConfig, MAX_CONFIG_BYTES, parseConfig, resolveConfig } from '../../config/resolve.js';
import type { Source } from '../../input/types.js';
import type { Bucket } from '../storage/s3-store.js';
import { furtherInputs, type Inputs, NAMED_FILES, type NamedFiles } from '../inputs.js';
import { unpacked } from '../saved-work.js';
import { configKeys } from './keys.js';
import { namedKeys } from './named-files.js';
import type { Settings, Upload } from './upload.js';
import { historyOf, versionSource, type Change, type Version } from './versions.js';

/** The object metadata in which `submit` lists the version ids of the settings that it sent with a file. */
export const SENT_WITH = 'tauscreen-sent-with';

/** Metadata survives a copy, so `SENT_WITH` counts only for a version that was in force this recently. */
const SENT_WITH_MILLISECONDS = 60_000;

export interface Arrival {
  key: string;
  /** S3 dates an upload in parts from its start, which may be long before its end. */
  began: number;
  ended: number;
  sentWith: string[];
}

/** Times alone cannot order two submissions in one second, so the versions that came with a file win. */
function versionInForce(history: Change[], { began, ended, sentWith }: Arrival): Version | null {
  const recent = history.filter((_, index) => index === 0 || history[index - 1].time > began - SENT_WITH_MILLISECONDS);
  const sent = recent.find(({ version }) => version?.versionId && sentWith.includes(version.versionId));
  return (sent ?? history.find((change) => change.time <= ended))?.version ?? null;
}

async function readConfig(bucket: Bucket, version: Version | null): Promise<Config> {
  if (version === null) return resolveConfig({});
  if (version.size > MAX_CONFIG_BYTES) {
    throw new InputError('invalid-config', `${version.key} is larger than ${MAX_CONFIG_BYTES} bytes.`);
  }
  const bytes = await buffer(versionSource(bucket, version).open());
  return parseConfig(decodeConfig(bytes), CONFIG_NAME);
}

async function configInForce(bucket: Bucket, arrival: Arrival): Promise<Version | null> {
  for (const key of configKeys(arrival.key)) {
    const history = await historyOf(bucket, key);
    // Without versioning the earlier text is gone, and the folder's own settings are nearer the intent than none.
    const version = history[0]?.version?.versionId === null ? history[0].version : versionInForce(history, arrival);
    if (version) return version;
  }
  return null;
}

/** The nearest configuration, and the files that it names, as they were when a file arrived. */
export async function settingsInForce(bucket: Bucket, arrival: Arrival): Promise<Settings> {
  const config = await configInForce(bucket, arrival);
  const settings: Settings = { config, monotherapy: null };
  if (config === null) return settings;
  try {
    for (const { role, key } of namedKeys(config.key, await readConfig(bucket, config))) {
      const history = await historyOf(bucket, key);
      // A folder is copied in no particular order, so a file that came just after the data will do.
      settings[role] = versionInForce(history, arrival) ?? history[0]?.version ?? null;
    }
  } catch (error) {
    // Ingest meets the same fault, and reports it in the run's summary.
    if (!(error instanceof InputError)) throw error;
  }
  return settings;
}

export async function openInputs(bucket: Bucket, upload: Upload): Promise<Inputs> {
  const config = await readConfig(bucket, upload.config);
  const files: NamedFiles<Source> = {};
  for (const { role, key } of upload.config ? namedKeys(upload.config.key, config) : []) {
    const version = upload[role];
    if (!version) {
      const named = `${upload.config?.key} names the ${NAMED_FILES[role].noun} ${key}`;
      throw new InputError('missing-file', `${named}, which is not there. Upload it, then the data again.`);
    }
    files[role] = versionSource(bucket, version);
  }
  return unpacked(
    { source: versionSource(bucket, upload.data), ...furtherInputs(files), config },
    upload.config ? 'found' : undefined,
  );
}
