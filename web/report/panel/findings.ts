import type { ContrastRow } from '../../../shared/campaign/schema.js';
import type { Report } from '../report.js';
import { isPanel, type Pair } from './pairs.js';

export const isDiscovery = ({ hits }: Report, { q }: ContrastRow) => hits !== null && q <= hits.fdr;

export const contrastsOf = ({ combined }: Report, pair: Pair) =>
  isPanel(pair) ? combined.contrasts.filter(({ firstBlock }) => firstBlock === pair.firstBlock) : [];
