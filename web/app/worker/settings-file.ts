import { decodeConfig, MAX_CONFIG_BYTES, parseConfig } from '../../../shared/config/resolve.js';
import { InputError } from '../../../shared/errors.js';
import { quoteAll } from '../../../shared/input/messages.js';
import { filesFor, type Job } from '../job.js';
import { bytesOf } from './sources.js';

/** Takes the settings of a `tauscreen.json` that is new among the files. They replace the choices made so far. */
export function loadSettings(job: Job): Job {
  const files = filesFor(job, 'settings');
  if (files.length > 1) {
    const names = quoteAll(files.map(({ name }) => name));
    throw new InputError('bad-usage', `${names} are each taken for settings. Keep one, under "Your files".`);
  }
  const given = job.files.find(({ role, loaded }) => role === 'settings' && !loaded);
  if (!given) return job;
  const text = decodeConfig(bytesOf(given.file).subarray(0, MAX_CONFIG_BYTES + 1));
  parseConfig(text, given.file.name);
  return {
    ...job,
    files: job.files.map((other) => (other === given ? { ...given, loaded: true } : other)),
    settings: JSON.parse(text),
  };
}
