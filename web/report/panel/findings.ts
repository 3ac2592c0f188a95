import type { ContrastRow, SelectivityRow } from '../../../shared/campaign/schema.js';
import { counted } from '../../../shared/text.js';
import { formatFixed, formatNumber } from '../numbers.js';
import type { Report } from '../report.js';
import { rowsOf } from './pair-query.js';
import { blocksOf, drugsOf, isPanel, type Pair } from './pairs.js';

export const isDiscovery = ({ hits }: Report, { q }: ContrastRow | SelectivityRow) => hits !== null && q <= hits.fdr;

export const contrastsOf = ({ combined }: Report, pair: Pair) =>
  isPanel(pair) ? combined.contrasts.filter(({ firstBlock }) => firstBlock === pair.firstBlock) : [];

export const ficIndexesOf = (report: Report, pair: Pair) =>
  rowsOf(report, blocksOf(pair)).flatMap(({ ficIndex }) => ficIndex ?? []);

export const selectivityOf = (rows: readonly SelectivityRow[], pair: Pair) =>
  isPanel(pair) ? rows.filter(({ firstBlock }) => firstBlock === pair.firstBlock) : [];

/** The most selective first. */
export const selectiveOf = (rows: readonly SelectivityRow[]) =>
  rows.filter(({ selective }) => selective).sort((a, b) => b.difference - a.difference);

export const percent = (inhibition: number) => `${formatFixed(inhibition, 0)}%`;

export function dosesOf(row: Pick<SelectivityRow, 'drug1' | 'drug2' | 'd1' | 'd2' | 'unit1' | 'unit2'>): string {
  const [first, second] = drugsOf(row);
  const dose = (drug: string, dose: number, unit: string | null) =>
    [drug, formatNumber(dose), unit].filter(Boolean).join(' ');
  return `${dose(first, row.d1, row.unit1)} with ${dose(second, row.d2, row.unit2)}`;
}

export function selectivityText(report: Report, row: SelectivityRow): string {
  const chance = isDiscovery(report, row)
    ? ''
    : ` With ${counted(row.normalLines, 'normal line')}, that could be chance.`;
  return `${dosesOf(row)} inhibits the tumour lines by ${percent(row.tumour)}, and the normal ones by ${percent(row.normal)}.${chance}`;
}
