import { useMemo } from 'preact/hooks';
import type { PlateReport } from '../../../shared/input/plates/schema.js';
import { counted } from '../../../shared/text.js';
import type { Doses } from '../block/geometry/wells.js';
import type { Study } from '../block/study.js';
import { placeOf } from '../block/wells/listing.js';
import { Cards, Fold } from '../controls/section.js';
import type { Report } from '../report.js';
import type { WellSigns } from './heat-map.js';
import { PlateCards } from './plate-cards.js';

function signsOn({ plate }: PlateReport, { block, wells, flagged, pick }: Study): WellSigns {
  const here = [
    ...wells.map((well) => ({ well, place: placeOf(block, well.index) })),
    ...block.excluded.map((well) => ({ well, place: well })),
  ].filter(({ place }) => place.plate === plate);
  const names = (some: readonly Doses[]) => {
    const wanted = new Set(some);
    return new Set(here.flatMap(({ well, place }) => (wanted.has(well) ? [place.well] : [])));
  };
  return {
    outlined: names(wells.filter(({ d1, d2 }) => d1 + d2 > 0)),
    triangle: names(flagged),
    cross: names(block.excluded),
    picks: new Map(here.map(({ well, place }) => [place.well, () => pick?.(well)])),
  };
}

/** The plates that a block's wells lie on, worst first. */
export function BlockPlates({ report, id, study }: { report: Report; id: string; study: Study | null }) {
  const plates = useMemo(() => report.plates.filter(({ blocks }) => blocks.includes(id)), [report, id]);
  if (plates.length === 0) return null;
  return (
    <Fold id="plates" title="Plates" lead={`Where the wells lay, on ${counted(plates.length, 'plate')}`}>
      <Cards>
        <PlateCards plates={plates} atOnce={4} signsOn={study ? (plate) => signsOn(plate, study) : undefined} />
      </Cards>
    </Fold>
  );
}
