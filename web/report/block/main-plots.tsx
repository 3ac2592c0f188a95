import { DRUGS, type Drug } from '../../../shared/model/curves.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import type { Cell } from '../../../shared/screen/results.js';
import { Cards } from '../controls/section.js';
import { extent } from '../lists.js';
import { additiveSurface } from './geometry/surface.js';
import { doseOf, partnerOf } from './geometry/wells.js';
import { AnchorCurves } from './plots/anchor-curves.js';
import { FicMap } from './plots/fic-map.js';
import type { Fits } from './plots/fits.js';
import { Isobologram } from './plots/isobologram.js';
import { ResponseMap } from './plots/response-map.js';
import { ScoreMap } from './plots/score-map.js';
import { ShiftedCurves } from './plots/shifted-curves.js';
import type { Study } from './study.js';
import { tauDescribes } from './verdict.js';

/** With fewer doses of either drug, too few rows of a grid cross a response to trace an isobole. */
const ISOBOLE_DOSES = 4;

/** The drug with the longer series or, failing that, the one that does more alone. */
function leadingDrug({ block, design }: Study): Drug {
  const reach = (drug: Drug) =>
    extent(block.cells.map((cell) => (doseOf(cell, partnerOf(drug)) === 0 ? cell.inhibition : null)))[1];
  const [shorter, longer] = extent([design.doses1.length, design.doses2.length]);
  if (2 * shorter <= longer) return design.doses1.length === longer ? 1 : 2;
  return reach(2) > reach(1) ? 2 : 1;
}

/** The wells against the additive line, with no model between. Null where that is not what was tested. */
function isoboleFits(study: Study, row: ResultRow): Fits | null {
  const { design, wells, curves } = study;
  const enough = design.rays.length > 0 || Math.min(design.doses1.length, design.doses2.length) >= ISOBOLE_DOSES;
  const additive = additiveSurface(curves);
  if (!enough || !additive || row.status !== 'ok' || (row.reference ?? 'loewe') !== 'loewe') return null;
  return { study, wells, fit: null, overlay: null, additive };
}

/** The plots that a pharmacologist looks for first, as far as the design has them. */
export function MainPlots({ study, row, best }: { study: Study; row: ResultRow; best?: Cell }) {
  const { block, design } = study;
  const fits = isoboleFits(study, row);
  const series = { 1: design.doses1, 2: design.doses2 };
  const inOneFigure = fits !== null || design.rays.length === 1;
  const curved = inOneFigure ? [leadingDrug(study)] : DRUGS.filter((drug) => series[drug].length > 1);
  // An anchor's curves, or the grid of growth, take the place of the shifted curves.
  const drugs = block.anchors.length > 0 || (block.antimicrobial && fits) ? [] : curved;
  // An interaction that is no shift of the whole block shows only at the responses of its peak.
  const isPeaked = best && row.call !== 'none' && !tauDescribes(row);
  const atPeak = isPeaked ? (best.mean + (study.expected(best) ?? best.mean)) / 2 : undefined;
  return (
    <section aria-labelledby="plots">
      <h2 id="plots" class="unseen">
        Plots
      </h2>
      <Cards>
        {block.antimicrobial && <FicMap study={study} />}
        {block.anchors.map((anchor) => (
          <AnchorCurves study={study} anchor={anchor} />
        ))}
        <ResponseMap study={study} />
        <ScoreMap study={study} />
        {drugs.map((drug) => (
          <ShiftedCurves study={study} drug={drug} either={inOneFigure} through={best} />
        ))}
        {fits && <Isobologram {...fits} near={atPeak} />}
      </Cards>
    </section>
  );
}
