import { worstFirst } from '../input/plates/kinds.js';
import type { PlateReport } from '../input/plates/schema.js';
import { pack } from './page-packing.js';

/** The page's room for plates. It holds the heat maps of about 2,000 plates of 384 wells. */
const PLATE_BYTES = 3_000_000;
const LINKS_A_PLATE = 2_000;

/** The plates, worst first. Where they do not all fit, the best lose their heat maps and curves, and then are left out. */
export async function packPlates(plates: readonly PlateReport[]): Promise<string> {
  if (plates.length === 0) return '';
  const sorted = plates
    .toSorted(worstFirst)
    .map((plate) => ({ ...plate, blocks: plate.blocks.slice(0, LINKS_A_PLATE) }));
  for (let drawn = sorted.length, listed = drawn; ;) {
    const held = sorted
      .slice(0, listed)
      .map((plate, i) => (i < drawn ? plate : { ...plate, heatMap: null, curves: null }));
    const packed = await pack(JSON.stringify(held));
    if (packed.length <= PLATE_BYTES) return packed;
    const share = (0.9 * PLATE_BYTES) / packed.length;
    if (drawn > 100) drawn = Math.floor(drawn * share);
    else listed = Math.floor(listed * share);
  }
}
