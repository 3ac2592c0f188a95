import { InputError } from '../../../shared/errors.js';
import type { Source } from '../../../shared/input/types.js';
import { dataInputs, FILE_ROLES, furtherInputs, type Inputs } from '../../../shared/pipeline/inputs.js';
import { printable } from '../../../shared/text.js';
import type { HeldFile } from '../held-file.js';
import { baseName, filesFor, type Job } from '../job.js';

const CHUNK_BYTES = 1 << 18;

export function bytesOf({ name, bytes }: HeldFile): Uint8Array {
  if (bytes) return bytes;
  throw new InputError('unreadable-file', `The browser has not read ${printable(name)}. Add it again.`);
}

export const sourceOf = (file: HeldFile): Source => ({
  name: file.name,
  async *open() {
    for (let start = 0; start < file.size; start += CHUNK_BYTES) yield bytesOf(file).slice(start, start + CHUNK_BYTES);
  },
});

export function inputsOf(job: Job): Omit<Inputs, 'config'> {
  const alone = (file: HeldFile) => sourceOf({ ...file, name: baseName(file.name) });
  const data = filesFor(job, 'data');
  const further = FILE_ROLES.flatMap((role) => filesFor(job, role).map((file) => [role, alone(file)]));
  return {
    ...dataInputs(data.map(data.length === 1 ? alone : sourceOf)),
    ...furtherInputs(Object.fromEntries(further)),
  };
}

/** Null where the files are at fault. Any other error is thrown on. */
export function nullIfRefused(error: unknown): null {
  if (error instanceof InputError) return null;
  throw error;
}
