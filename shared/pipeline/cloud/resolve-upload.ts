import { HeadObjectCommand } from '@aws-sdk/client-s3';
import type { Bucket } from '../storage/s3-store.js';
import { executionArnOf } from './attempts.js';
import { fileName, INCOMING, isDataName, keySpellings, runIdOf } from './keys.js';
import { FILE_ROLES, NAMED_FILES } from '../inputs.js';
import { SENT_WITH, settingsInForce } from './settings.js';
import type { Upload } from './upload.js';
import { bareEtag, historyOf, isSameVersion, readVersion, versionIdOf, type Version } from './versions.js';

/** The `detail` of S3's "Object Created" event, as far as it is used. */
export interface ObjectCreated {
  object: { key: string; etag?: string; 'version-id'?: string; sequencer?: string };
  'request-id'?: string;
  reason?: string;
}

export interface UploadEvent {
  /** When the upload ended. */
  time?: string;
  detail: ObjectCreated;
}

/** The key's true spelling is the one that has this version. */
async function findVersion(bucket: Bucket, { object }: ObjectCreated): Promise<{ data: Version; time: number } | null> {
  const wanted = { versionId: versionIdOf(object['version-id']), etag: bareEtag(object.etag) };
  const histories = await Promise.all(keySpellings(object.key).map((key) => historyOf(bucket, key)));
  const [match] = histories
    .flat()
    .filter(({ version }) => isSameVersion(version, wanted))
    .sort((a, b) => b.time - a.time);
  if (match?.version) return { data: match.version, time: match.time };

  const replaced = wanted.versionId === null && histories.some((history) => history[0]?.version);
  if (replaced) return null;
  throw new Error(`${JSON.stringify(object.key)} was deleted before its run could start.`);
}

async function readSentWith(bucket: Bucket, version: Version): Promise<string[]> {
  const { key: Key, versionId: VersionId } = version;
  if (VersionId === null) return [];
  const head = () => bucket.s3.send(new HeadObjectCommand({ Bucket: bucket.name, Key, VersionId }));
  return (await readVersion(bucket, version, head)).Metadata?.[SENT_WITH]?.split(',') ?? [];
}

/** What an event asks to have run, or why it asks for nothing. */
export async function resolveUpload(
  bucket: Bucket,
  { detail: event, time: eventTime = '' }: UploadEvent,
  stateMachineArn: string,
): Promise<Upload | { ignored: string }> {
  const isData = (key: string) => key.startsWith(INCOMING) && isDataName(fileName(key));
  if (!keySpellings(event.object.key).some(isData)) return { ignored: 'it is not a data file' };

  const found = await findVersion(bucket, event);
  if (found === null) return { ignored: 'a later upload has replaced it' };
  const { data, time } = found;
  if (!isData(data.key)) return { ignored: 'it is not a data file' };

  const sentWith = event.reason === 'CopyObject' ? [] : await readSentWith(bucket, data);
  const ended = event.reason === 'CompleteMultipartUpload' ? Math.max(time, Date.parse(eventTime) || 0) : time;
  const settings = await settingsInForce(bucket, { key: data.key, began: time, ended, sentWith });
  const role = FILE_ROLES.find((role) => settings[role]?.key === data.key);
  if (role) return { ignored: `it is the ${NAMED_FILES[role].noun}` };

  const runId = runIdOf(data.key, data.versionId ?? [data.etag, event.object.sequencer, event['request-id']].join());
  const executionArn = executionArnOf(stateMachineArn, { runId, attempt: 0 });
  return { path: data.key.slice(INCOMING.length), runId, executionArn, time, data, ...settings };
}
