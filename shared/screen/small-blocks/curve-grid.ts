// One drug's likelihood over a grid of Hill curves. Given the slope, the EC50 and the baseline, the plateau is linear
// and its prior a mixture of normals, so it is integrated out exactly.

import { extent } from '../../numerics/statistics.js';
import { PLATEAU_WIDTHS, PLATEAUS, SLOPES } from './priors.js';

/** A drug's wells alone, in percent inhibition. A weight is one over a variance. */
export interface AloneWell {
  logDose: number;
  inhibition: number;
  weight: number;
}

/** Any log EC50 is equally likely, from this far below the lowest dose to this far above the highest. */
const EC50_REACH = { below: 2, above: 3 };
/** From one EC50 to the next, no well's share of the plateau changes by more than this, nor the log EC50 by more. */
const STEP = { share: 0.06, logEc50: 0.5 };
/** A curve whose chi-square is this far above the best one's has no weight. */
const HOPELESS = 25;

const KINDS = PLATEAUS.length;
const CENTRES = Float64Array.from(PLATEAUS);
const VARIANCES = Float64Array.from(PLATEAU_WIDTHS, (width) => width * width);

/** A slope and an EC50, with the weighted sums over the wells of `f`, the share of the plateau, and of `y`. */
interface CurveShape {
  slope: number;
  logEc50: number;
  width: number;
  f: number;
  ff: number;
  fy: number;
}

function shapesOf(wells: AloneWell[]): CurveShape[] {
  const [lowest, highest] = extent(wells.map(({ logDose }) => logDose));
  return SLOPES.flatMap((h, slope) => {
    const shapes: CurveShape[] = [];
    for (let logEc50 = lowest - EC50_REACH.below; logEc50 < highest + EC50_REACH.above;) {
      const shape = { slope, logEc50, width: 0, f: 0, ff: 0, fy: 0 };
      let steepest = 0;
      for (const { logDose, inhibition, weight } of wells) {
        const f = 1 / (1 + Math.exp(h * (logEc50 - logDose)));
        shape.f += weight * f;
        shape.ff += weight * f * f;
        shape.fy += weight * f * inhibition;
        steepest = Math.max(steepest, h * f * (1 - f));
      }
      shape.width = Math.min(STEP.logEc50, 1 / h, STEP.share / steepest);
      logEc50 += shape.width;
      shapes.push(shape);
    }
    return shapes;
  });
}

export class CurveGrid {
  readonly doses: number;
  private readonly shapes: CurveShape[];
  /** For each baseline, the likelihood of each shape with each kind of plateau. */
  readonly likelihoods: Float64Array[];

  constructor(
    wells: AloneWell[],
    private readonly baselines: number[],
  ) {
    this.doses = wells.length;
    let w = 0;
    let y = 0;
    let yy = 0;
    for (const { inhibition, weight } of wells) {
      w += weight;
      y += weight * inhibition;
      yy += weight * inhibition * inhibition;
    }

    const shapes = (this.shapes = shapesOf(wells));
    let least = Infinity;
    this.likelihoods = baselines.map((b) => {
      const squares = new Float64Array(shapes.length * KINDS);
      let at = 0;
      for (const { f, ff, fy } of shapes) {
        // Less the baseline's part, the wells read z = plateau * f.
        const zz = yy - 2 * b * (y - fy) + b * b * (w - 2 * f + ff);
        const fz = fy - b * (f - ff);
        for (let kind = 0; kind < KINDS; kind++, at++) {
          const centre = CENTRES[kind];
          const variance = VARIANCES[kind];
          const gap = fz - centre * ff;
          squares[at] = zz - centre * (fz + gap) - (variance * gap * gap) / (1 + variance * ff);
          if (squares[at] < least) least = squares[at];
        }
      }
      return squares;
    });

    // Wells that no Hill curve fits say less of the curve than their noise suggests.
    const misfit = Math.max(1, least / wells.length);
    for (const squares of this.likelihoods) {
      for (let at = 0; at < squares.length; at++) {
        const gap = (squares[at] - least) / misfit;
        if (gap > HOPELESS) squares[at] = 0;
        else {
          const { width, ff } = shapes[Math.floor(at / KINDS)];
          squares[at] = (width * Math.exp(-gap / 2)) / Math.sqrt(1 + VARIANCES[at % KINDS] * ff);
        }
      }
    }
  }

  /** The place in `SLOPES` of an entry of the likelihoods. */
  slopeAt(entry: number): number {
    return this.shapes[Math.floor(entry / KINDS)].slope;
  }

  /** An entry's curve, with its plateau `deviate` standard deviations from the likeliest. */
  curveAt(baseline: number, entry: number, deviate: number) {
    const { slope, logEc50, f, ff, fy } = this.shapes[Math.floor(entry / KINDS)];
    const kind = entry % KINDS;
    const prior = 1 / VARIANCES[kind];
    const likeliest = (fy - this.baselines[baseline] * (f - ff) + prior * CENTRES[kind]) / (ff + prior);
    return { slope: SLOPES[slope], logEc50, plateau: likeliest + deviate / Math.sqrt(ff + prior) };
  }
}
