import { MAX_JSON_CHARACTERS, pack } from './page-packing.js';
import { strength, tierOf } from './ranking.js';
import type { ResultRow } from './result-schema.js';

interface Rank {
  tier: number;
  size: number;
  position: number;
}

interface Candidate extends Rank {
  json: string;
}

/** What the choice of blocks needs to know of a row. */
export type RankedRow = Pick<ResultRow, 'id' | 'n'>;

export interface PageRows {
  packed: string;
  /** The listed rows, most relevant first. */
  ranked: RankedRow[];
  total: number;
  /** Requested ids that no row has. */
  unknown: string[];
}

const byRelevance = (a: Rank, b: Rank) => a.tier - b.tier || b.size - a.size || a.position - b.position;

function mostRelevant<T extends Candidate>(candidates: T[], maxRows: number): T[] {
  let characters = 0;
  return candidates
    .sort(byRelevance)
    .filter(({ json }, rank) => rank < maxRows && (characters += json.length) <= MAX_JSON_CHARACTERS);
}

const packInFileOrder = (candidates: Candidate[]) =>
  pack(`[${candidates.toSorted((a, b) => a.position - b.position).map(({ json }) => json)}]`);

/**
 * Keeps the most relevant rows that fit: those asked for, then synergy, antagonism and the rest, each by its
 * strength. Memory holds about twice the rows kept, however many stream past.
 */
export async function selectRows(
  rows: AsyncIterable<ResultRow> | Iterable<ResultRow>,
  requested: ReadonlySet<string>,
  limits: { rows: number; rowBytes: number },
): Promise<PageRows> {
  const unknown = new Set(requested);
  let kept: (Candidate & RankedRow)[] = [];
  let worstKept: Rank | undefined;
  let characters = 0;
  let total = 0;

  for await (const row of rows) {
    const tier = unknown.delete(row.id) ? -1 : tierOf(row);
    const size = strength(row);
    const rank = { tier, size: size === null ? -1 : Math.abs(size), position: total++ };
    if (worstKept && byRelevance(rank, worstKept) > 0) continue;
    const json = JSON.stringify(row);
    // One absurdly long row must not push out all that rank below it.
    if (json.length > limits.rowBytes / 10) continue;
    kept.push({ tier, size: rank.size, position: rank.position, json, id: row.id, n: row.n });
    characters += json.length;
    if (kept.length >= 2 * limits.rows || characters >= 2 * MAX_JSON_CHARACTERS) {
      kept = mostRelevant(kept, limits.rows);
      worstKept = kept.at(-1);
      characters = kept.reduce((sum, candidate) => sum + candidate.json.length, 0);
    }
  }

  kept = mostRelevant(kept, limits.rows);
  let packed = await packInFileOrder(kept);
  while (packed.length > limits.rowBytes && kept.length > 0) {
    kept = kept.slice(0, Math.floor((0.95 * kept.length * limits.rowBytes) / packed.length));
    packed = await packInFileOrder(kept);
  }
  return { packed, ranked: kept.map(({ id, n }) => ({ id, n })), total, unknown: [...unknown] };
}
