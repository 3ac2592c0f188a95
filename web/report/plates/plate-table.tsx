import type { PlateReport } from '../../../shared/input/plates/schema.js';
import { formatCount } from '../../../shared/text.js';
import { type Column, TableCard } from '../controls/table.js';
import { formatFixed, formatScore } from '../numbers.js';
import { plateLink } from './links.js';
import { StatusBadge } from './plate-card.js';

const measure = (heading: string, cell: (plate: PlateReport) => string, hint?: string) => ({
  heading,
  hint,
  cell,
  numeric: true,
});

const COLUMNS: Column<PlateReport>[] = [
  { heading: 'Plate', cell: ({ plate }) => <a href={plateLink(plate)}>{plate}</a> },
  { heading: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
  measure('Z′', ({ zPrime }) => formatFixed(zPrime, 2)),
  measure('SSMD', ({ ssmd }) => formatFixed(ssmd, 1)),
  measure('Vehicle CV', ({ vehicleCv }) => formatFixed(vehicleCv, 1), '%'),
  measure('Outer / inner', ({ outerToInner }) => formatFixed(outerToInner, 2)),
  measure('Gradient', ({ rowGradient }) => formatScore(rowGradient, 0), 'down, %'),
  measure('Gradient', ({ columnGradient }) => formatScore(columnGradient, 0), 'across, %'),
  measure('Blocks', ({ blocks }) => formatCount(blocks.length)),
  { heading: 'Reason', cell: ({ reason }) => <small>{reason}</small> },
];

export const PlateTable = ({ plates }: { plates: PlateReport[] }) => (
  <TableCard
    label="Plates"
    title="Plates, worst first"
    wide
    columns={COLUMNS}
    rows={plates}
    empty="There are no plates."
  >
    Z′ and SSMD need killed or blank wells. The edge and the gradients are those of the drug-free wells, before any
    correction.
  </TableCard>
);
