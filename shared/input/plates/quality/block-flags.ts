import { groupBy } from '../../../group-by.js';
import { quote } from '../../messages.js';
import type { Block } from '../../types.js';
import { mean } from '../../../numerics/statistics.js';
import { notice } from '../../../notices.js';
import { parseWell } from '../../vocabulary/well-places.js';
import { isOnEdge } from '../positions.js';
import { hasEdgeEffect } from './judge-plate.js';
import { worstFirst } from '../kinds.js';
import type { PlateReport } from '../schema.js';

/** How much more of a drug's wells than of the combinations must be on the edge, or the reverse, to bias the block. */
const UNEVEN_SHARE = 0.5;

type Flag = NonNullable<Block['flags']>[number];

/** The rows of a block's observations that each plate gave. */
type BlockPlates = Map<PlateReport, number[]>;

/** @param otherFile A monotherapy file, whose plates are none of these. */
export function platesOfBlock({ observations, origins }: Block, reports: Map<string, PlateReport>, otherFile?: string) {
  const at = <T>(column: T | T[], row: number) => (Array.isArray(column) ? column[row] : column);
  const rows = groupBy(observations.effect.keys(), (row) =>
    at(origins?.file, row) === otherFile ? undefined : reports.get(at(origins?.plate, row) ?? ''),
  );
  rows.delete(undefined);
  return rows as BlockPlates;
}

function statusFlag(plates: PlateReport[], status: 'failed' | 'doubtful', verb = 'has'): Flag[] {
  const [worst, ...others] = plates.filter((plate) => plate.status === status).sort(worstFirst);
  if (!worst) return [];
  const which =
    others.length > 0
      ? `${others.length + 1} ${status} plates, the worst ${quote(worst.plate)}`
      : `the ${status} plate ${quote(worst.plate)}`;
  return [{ code: `${status}-plate`, message: `It ${verb} wells on ${which}: ${worst.reason}.` }];
}

/** An edge effect cancels where the single drugs and the combinations lie alike, and otherwise looks like an interaction. */
function edgeFlag({ observations: { d1, d2, columns } }: Block, plates: BlockPlates): Flag[] {
  const isCombination = (row: number) => d1[row] > 0 && d2[row] > 0;
  for (const [plate, rows] of plates) {
    const { heatMap } = plate;
    if (!heatMap || plate.corrected || !hasEdgeEffect(plate)) continue;
    const share = (some: number[]) =>
      mean(some.map((row) => Number(isOnEdge(parseWell(String(columns.well[row])), heatMap))));
    const combined = rows.some(isCombination) ? share(rows.filter(isCombination)) : 0;
    const alone = [d1, d2].map((doses) => share(rows.filter((row) => doses[row] > 0 && !isCombination(row))));
    const uneven = alone.find((single) => Math.abs(single - combined) >= UNEVEN_SHARE);
    if (uneven === undefined) continue;
    const [outer, inner] = uneven > combined ? ['single drugs', 'combinations'] : ['combinations', 'single drugs'];
    const ratio = (100 * Number(plate.outerToInner)).toFixed(0);
    const message = `Its ${outer} lie on the edge of the plate ${quote(plate.plate)} and its ${inner} inside; the edge reads ${ratio}% of the inside, which can look like an interaction.`;
    return [{ code: 'edge-layout', message }];
  }
  return [];
}

/** Normalising leaves each plate the error of its own controls, which the intervals do not allow for. */
function singlesLieApart({ observations: { d1, d2 } }: Block, plates: BlockPlates): boolean {
  const holding = (drugs: number) =>
    [...plates.values()].filter((rows) => rows.some((row) => Number(d1[row] > 0) + Number(d2[row] > 0) === drugs));
  const [singles, combinations] = [holding(1), holding(2)];
  return singles.length > 0 && combinations.length > 0 && !singles.some((rows) => combinations.includes(rows));
}

/** Gives a block the doubts that its plates cast on it. `lost` are the failed plates that took some of its doses along. */
export function judgeByPlates(block: Block, plates: BlockPlates, lost: PlateReport[]): void {
  const reports = [...plates.keys()];
  const failed = [...statusFlag(reports, 'failed'), ...statusFlag(lost, 'failed', 'lost')];
  block.flags = [...failed, ...edgeFlag(block, plates), ...statusFlag(reports, 'doubtful')];
  const code = 'singles-on-other-plates';
  if (!singlesLieApart(block, plates) || block.notices.some((own) => own.code === code)) return;
  const message =
    "The single drugs lie on other plates than the combinations. Tau's interval leaves out the error of each plate's controls, so it is too narrow.";
  block.notices.push(notice(code, message));
}
