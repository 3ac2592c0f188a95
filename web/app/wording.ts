import type { COLUMN_NAMES } from '../report/suggestions.js';
import type { FileRole } from './job.js';

export const ROLE_NAMES: Record<FileRole, string> = {
  data: 'Measurements',
  monotherapy: 'Single drugs only',
  map: 'Plate map',
  list: 'List of plates',
  lines: 'Table of cell lines',
  settings: 'Settings',
  unused: 'Not used',
};

export type ColumnRole = keyof typeof COLUMN_NAMES;
