import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { groupBy } from '../../shared/group-by.js';
import { readCampaign } from '../../shared/input/read-campaign.js';
import { inputOptionsSchema } from '../../shared/input/schema.js';
import type { Block } from '../../shared/input/types.js';
import type { Observations } from '../../shared/model/results.js';
import type { Scale } from '../../shared/model/scale.js';
import { agreement } from './real-calls.js';
import { blockOf, screenCampaign, share } from './screening.js';

export interface Screen {
  blocks: Block[];
  scale: Scale;
}

export async function readScreen(file: string, monotherapy?: string): Promise<Screen> {
  const source = (path: string) => ({ name: basename(path), open: () => createReadStream(path) });
  const campaign = await readCampaign({
    source: source(file),
    monotherapy: monotherapy ? source(monotherapy) : undefined,
    options: inputOptionsSchema.parse({}),
    formulaColumns: [],
  });
  const blocks: Block[] = [];
  for await (const block of campaign.blocks()) blocks.push(block);
  await campaign.close();
  return { blocks, scale: campaign.description.scale };
}

const screenAll = (blocks: Observations[], scale: Scale) =>
  screenCampaign(blocks.map((observations, at) => blockOf(observations, scale, at)));

export const screenAsIs = ({ blocks }: Screen) => screenCampaign(blocks);

export function answerRates(results: ReturnType<typeof screenAsIs>) {
  const count = (holds: (result: (typeof results)[number]) => boolean) => results.filter(holds).length;
  return {
    blocks: results.length,
    withTauAndP: share(results, ({ tau, p }) => tau !== null && p !== null),
    withP: share(results, ({ p }) => p !== null),
    inactive: count(({ status }) => status === 'inactive'),
    opposed: count(({ status }) => status === 'opposed'),
    failed: count(({ status }) => status === 'failed'),
    synergy: count(({ call }) => call === 'synergy'),
    antagonism: count(({ call }) => call === 'antagonism'),
  };
}

/** The first or the second half of each cell's wells, in the file's order. */
function half({ d1, d2, effect }: Observations, which: number): Observations {
  const cells = groupBy(d1.keys(), (row) => `${d1[row]} ${d2[row]}`);
  const rows = [...cells.values()].flatMap((own) => own.filter((_, i) => Math.floor((2 * i) / own.length) === which));
  const pick = (values: number[]) => rows.map((row) => values[row]);
  return { d1: pick(d1), d2: pick(d2), effect: pick(effect), columns: {} };
}

/** For values without ties. */
function spearman(pairs: number[][]): number {
  const [first, second] = [0, 1].map((side) => {
    const sorted = pairs.map((pair) => pair[side]).sort((a, b) => a - b);
    return pairs.map((pair) => sorted.indexOf(pair[side]));
  });
  const n = pairs.length;
  return 1 - (6 * first.reduce((total, rank, i) => total + (rank - second[i]) ** 2, 0)) / (n * (n * n - 1));
}

/** How well two halves of the replicates, monotherapy included, agree. */
export function splitHalves({ blocks, scale }: Screen) {
  const [a, b] = [0, 1].map((which) =>
    screenAll(
      blocks.map(({ observations }) => half(observations, which)),
      scale,
    ),
  );
  const pairs = a.map((first, i) => [first, b[i]]);
  const excesses = pairs.map((pair) => pair.flatMap(({ excess }) => excess ?? [])).filter((pair) => pair.length === 2);
  return { spearman: spearman(excesses), ...agreement(pairs) };
}

/** What changes when a viability screen is written another way. */
export function invariance(data: Screen, original: ReturnType<typeof screenAsIs>) {
  const untreated = data.scale === 'viability-percent' ? 100 : 1;
  const variants: Record<string, [(block: Observations) => Partial<Observations>, Scale]> = {
    'molar doses': [({ d1, d2 }) => ({ d1: d1.map((d) => d * 1e-9), d2: d2.map((d) => d * 1e-6) }), data.scale],
    'drugs swapped': [({ d1, d2 }) => ({ d1: d2, d2: d1 }), data.scale],
    'percent inhibition': [
      ({ effect }) => ({ effect: effect.map((y) => 100 - (100 * y) / untreated) }),
      'inhibition-percent',
    ],
  };
  const gap = (a: number | null, b: number | null) =>
    a === b ? 0 : a === null || b === null ? Infinity : Math.abs(a - b);
  const log = (value: number | null) => value && Math.log(value);
  return Object.entries(variants).map(([variant, [change, scale]]) => {
    const results = screenAll(
      data.blocks.map(({ observations }) => ({ ...observations, ...change(observations) })),
      scale,
    );
    return {
      variant,
      logTau: Math.max(...results.map(({ tau }, i) => gap(log(tau), log(original[i].tau)))),
      excess: Math.max(...results.map(({ excess }, i) => gap(excess, original[i].excess))),
      logP: Math.max(...results.map(({ p }, i) => gap(log(p), log(original[i].p)))),
      calls: results.filter(({ call, pattern }, i) => call !== original[i].call || pattern !== original[i].pattern)
        .length,
    };
  });
}
