import type { CombinedName } from '../campaign/schema.js';

/** The names in a run's folder. */
export const FILES = {
  summary: 'summary.json',
  resultsJson: 'results.jsonl',
  resultsCsv: 'results.csv',
  pairsJson: 'pairs.jsonl',
  pairsCsv: 'pairs.csv',
  drugsJson: 'drugs.jsonl',
  drugsCsv: 'drugs.csv',
  repeatsJson: 'repeats.jsonl',
  repeatsCsv: 'repeats.csv',
  panelJson: 'panel.jsonl',
  panelCsv: 'panel.csv',
  contrastsJson: 'contrasts.jsonl',
  contrastsCsv: 'contrasts.csv',
  selectivityJson: 'selectivity.jsonl',
  selectivityCsv: 'selectivity.csv',
  wellsCsv: 'wells.csv',
  platesJson: 'plates.jsonl',
  platesCsv: 'plates.csv',
  page: 'report.html',
  /** Written by `tauscreen report --block`. */
  blocksPage: 'report-blocks.html',
  blocks: 'blocks',
} as const;

/** What every finished run has, besides its summary and its blocks. */
export const RESULT_FILES: readonly string[] = [FILES.resultsJson, FILES.resultsCsv, FILES.page];

/** What it has too when the input names the drugs. */
export const GROUP_FILES: readonly string[] = [FILES.pairsJson, FILES.pairsCsv, FILES.drugsJson, FILES.drugsCsv];

/** And when it was made from plates. */
export const PLATE_FILES: readonly string[] = [FILES.wellsCsv, FILES.platesJson, FILES.platesCsv];

/** The two files of a table that combines blocks. A run has them where its summary's field of that name is not null. */
export const combinedFiles = (name: CombinedName) => ({ json: FILES[`${name}Json`], csv: FILES[`${name}Csv`] });

export const blockFile = (id: string) => `${FILES.blocks}/${id}.json`;
