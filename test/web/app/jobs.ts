import { readFileSync } from 'node:fs';
import { hold } from '../../../web/app/held-file.js';
import { type Job, NO_JOB, withFiles } from '../../../web/app/job.js';

export const example = (path: string) => readFileSync(new URL(`../../../examples/${path}`, import.meta.url), 'utf8');

export const [HEADER, ...WELLS] = example('campaign.csv')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(','));

export const wellsOf = (...blocks: number[]) => WELLS.filter(([id]) => blocks.includes(Number(id)));

export const csv = (rows: string[][]) =>
  rows.map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`)}\n`).join('');

export const held = (files: Record<string, string | Uint8Array>) =>
  hold(Object.entries(files).map(([name, contents]) => new File([contents], name)));

export const jobOf = async (files: Record<string, string | Uint8Array>, job: Job = NO_JOB) =>
  withFiles(job, await held(files));

/** The example grid as another day's experiment, tab-separated as a spreadsheet copies it. */
export function gridOfDay(day: number, corner?: string): string {
  const [head, ...rows] = example('grid.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const noisy = rows.map(([dose, ...effects], i) => [
    dose,
    ...effects.map((effect, j) => (Number(effect) + 2 * Math.sin(day * (7 * i + j * j + 1))).toFixed(1)),
  ]);
  return [[corner ?? head[0], ...head.slice(1)], ...noisy].map((row) => `${row.join('\t')}\n`).join('');
}
