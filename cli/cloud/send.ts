import { createReadStream, readFileSync, statSync, type ReadStream } from 'node:fs';
import { basename, posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import type { Source } from '../../shared/input/types.js';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { InputError } from '../../shared/errors.js';
import { checkPathLength, configKeys, INCOMING, isDataName } from '../../shared/pipeline/cloud/keys.js';
import { namedKeys } from '../../shared/pipeline/cloud/named-files.js';
import { FILE_ROLES, NAMED_FILES, type NamedFiles, naming } from '../../shared/pipeline/inputs.js';
import { SENT_WITH } from '../../shared/pipeline/cloud/settings.js';
import { versionIdOf } from '../../shared/pipeline/cloud/versions.js';
import type { ConfigInput } from '../../shared/public-types.js';
import { CONFIG_NAME, decodeConfig, parseConfig } from '../../shared/config/resolve.js';
import type { LocalInputs } from '../../shared/pipeline/local/local-inputs.js';
import { readObject, type Bucket } from '../../shared/pipeline/storage/s3-store.js';
import { tell } from '../terminal.js';

export interface Destination {
  /** The data's key. */
  key: string;
  /** Whether the folder is the file's own, which no other upload shares. */
  ownFolder: boolean;
}

export function destinationOf(file: string, prefix: string | undefined): Destination {
  const name = basename(file);
  if (!isDataName(name)) throw new InputError('not-data', `A file called ${name} starts no run. Rename it.`);
  const folders = (prefix ?? name).split('/').filter((folder) => folder !== '' && folder !== '.');
  if (folders.includes('..')) throw new InputError('bad-prefix', `--prefix ${prefix} must not contain "..".`);
  const path = [...folders, name].join('/');
  checkPathLength(path);
  return { key: INCOMING + path, ownFolder: prefix === undefined };
}

/** The user's own text, where it can be read a second time. */
function localConfigText({ configPath, config }: LocalInputs): string | null {
  if (configPath === null) return null;
  return statSync(configPath).isFile() ? decodeConfig(readFileSync(configPath)) : JSON.stringify(config);
}

/** A configuration that names these files. The user's own text is kept if it already does. */
function textNaming(text: string, names: NamedFiles<string>): string {
  const config = JSON.parse(text) as ConfigInput;
  const changed = naming(config, names);
  return JSON.stringify(changed) === JSON.stringify(config) ? text : `${JSON.stringify(changed, null, 2)}\n`;
}

/** The further files to send, each under a name that nothing else in the submission has. */
function furtherFiles(file: string, { paths }: LocalInputs) {
  const taken = new Set([basename(file)]);
  return FILE_ROLES.flatMap((role) => {
    const path = paths[role];
    if (path === undefined) return [];
    let name = basename(path);
    while (!isDataName(name) || taken.has(name)) name = `${role}-${name}`;
    taken.add(name);
    return { role, path, name };
  });
}

/** The bucket's configuration that would govern an upload that brings none, and its files as seen from the upload. */
async function inheritedConfig(bucket: Bucket, { key, ownFolder }: Destination) {
  const candidates = configKeys(key);
  if (ownFolder && (await readObject(bucket, candidates[0]))) {
    await bucket.s3.send(new DeleteObjectCommand({ Bucket: bucket.name, Key: candidates[0] }));
    tell(`Removed ${candidates[0]}, which came with an earlier submission of this file.`);
  }
  for (const configKey of candidates) {
    const stored = await readObject(bucket, configKey);
    if (stored === null) continue;
    const text = decodeConfig(stored.bytes);
    const names: NamedFiles<string> = {};
    for (const named of namedKeys(configKey, parseConfig(text, configKey))) {
      if (named.key === key) {
        const { noun } = NAMED_FILES[named.role];
        throw new InputError('not-data', `${configKey} names ${key} as its ${noun}, so it would start no run.`);
      }
      names[named.role] = posix.relative(`/${posix.dirname(key)}`, `/${named.key}`);
    }
    tell(`Using the bucket's configuration, ${configKey}.`);
    return { text, names };
  }
  return null;
}

/** An upload is one file. */
async function zipOf(files: Source[]): Promise<Uint8Array> {
  const entries: [string, Uint8Array][] = [];
  for (const file of files) entries.push([file.name, await buffer(file.open())]);
  return zipSync(Object.fromEntries(entries), { mtime: '2020-01-02' });
}

/**
 * Uploads the configuration, then the files that it names, which it keeps from starting a run, and last the data.
 * Resolves to the data's version id.
 */
export async function send(
  bucket: Bucket,
  file: string,
  inputs: LocalInputs,
  destination: Destination,
  signal: AbortSignal,
): Promise<string | null> {
  const folder = posix.dirname(destination.key);
  const sent: string[] = [];
  async function put(Key: string, Body: string | Uint8Array | ReadStream): Promise<string | null> {
    signal.throwIfAborted();
    const Metadata = sent.length > 0 ? { [SENT_WITH]: sent.join() } : undefined;
    const params = { Bucket: bucket.name, Key, Body, Metadata };
    const versionId = versionIdOf((await new Upload({ client: bucket.s3, params }).done()).VersionId);
    if (versionId !== null) sent.push(versionId);
    return versionId;
  }

  const configKey = `${folder}/${CONFIG_NAME}`;
  const local = localConfigText(inputs);
  const inherited = local === null ? await inheritedConfig(bucket, destination) : null;
  const further = furtherFiles(file, inputs);
  if (further.length > 0) {
    const names = { ...inherited?.names, ...Object.fromEntries(further.map(({ role, name }) => [role, name])) };
    await put(configKey, textNaming(local ?? inherited?.text ?? '{}', names));
    for (const { path, name } of further) await put(`${folder}/${name}`, createReadStream(path, { signal }));
  } else if (local !== null) {
    await put(configKey, local);
  }
  return put(destination.key, inputs.files ? await zipOf(inputs.files) : createReadStream(file, { signal }));
}
