import { basename, resolve } from 'node:path';
import { withoutExtension } from '../../shared/input/formats/file-names.js';
import type { InputOptions } from '../../shared/pipeline/local/input-options.js';
import { InputError } from '../../shared/errors.js';
import { INCOMING, runIdOf } from '../../shared/pipeline/cloud/keys.js';
import { readLatest } from '../../shared/pipeline/cloud/latest.js';
import { defaultOut } from '../../shared/pipeline/local/default-out.js';
import { localInputs } from '../../shared/pipeline/local/local-inputs.js';
import { printable } from '../../shared/text.js';
import { collect, watchRun } from '../cloud/collect.js';
import { withBucket } from '../cloud/connect.js';
import { destinationOf, send } from '../cloud/send.js';
import { interruptible } from '../interruption.js';
import { print, tell } from '../terminal.js';

export interface SubmitOptions extends InputOptions {
  bucket: string;
  prefix?: string;
  wait?: boolean;
  out?: string;
}

/** Uploads a file, or a zip of several, with its settings. With `wait`, its results then replace those in `out`, all at once. */
export async function submit(files: string[], options: SubmitOptions): Promise<number> {
  if (options.out !== undefined && !options.wait) throw new InputError('bad-usage', '--out needs --wait.');
  const inputs = localInputs(files, options);
  const file = inputs.files ? `${withoutExtension(basename(resolve(files[0])))}.zip` : files[0];
  const destination = destinationOf(file, options.prefix);
  const path = destination.key.slice(INCOMING.length);

  return interruptible((signal) =>
    withBucket(options.bucket, async (bucket) => {
      async function upload(): Promise<string | null> {
        const versionId = await send(bucket, file, inputs, destination, signal);
        tell(`Uploaded to s3://${bucket.name}/${destination.key}`);
        print(printable(path));
        return versionId && runIdOf(destination.key, versionId);
      }
      if (!options.wait) {
        await upload();
        return 0;
      }
      return collect(bucket, options.out ?? defaultOut(file), signal, async () => {
        const previous = await readLatest(bucket, path);
        return watchRun(bucket, { path, runId: await upload(), previous }, signal);
      });
    }),
  );
}
