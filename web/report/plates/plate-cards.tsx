import { useState } from 'preact/hooks';
import type { PlateReport } from '../../../shared/input/plates/schema.js';
import { counted } from '../../../shared/text.js';
import { Pager } from '../controls/table.js';
import type { WellSigns } from './heat-map.js';
import { plateLink } from './links.js';
import { PlateCard } from './plate-card.js';

interface Props {
  plates: PlateReport[];
  atOnce: number;
  signsOn?: (plate: PlateReport) => WellSigns;
}

/** Heat maps, a page at a time, each with a link to its plate. */
export function PlateCards({ plates, atOnce, signsOn }: Props) {
  const [page, setPage] = useState(0);
  return (
    <>
      {plates.length > atOnce && (
        <div class="wide">
          <Pager page={page} size={atOnce} total={plates.length} onChange={setPage} />
        </div>
      )}
      {plates.slice(page * atOnce, (page + 1) * atOnce).map((plate) => (
        <PlateCard key={plate.plate} plate={plate} signs={signsOn?.(plate)}>
          <a href={plateLink(plate.plate)}>Controls and {counted(plate.blocks.length, 'block')} ›</a>
        </PlateCard>
      ))}
    </>
  );
}
