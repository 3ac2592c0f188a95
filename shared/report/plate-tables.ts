import type { Plates } from '../input/types.js';
import { plateRowSchema } from '../input/plates/schema.js';
import { csvLines } from './csv.js';
import { FILES } from './file-names.js';
import { chunksOf, csvTable, jsonlTable } from './tables.js';

const PLATE_COLUMNS = plateRowSchema.keyof().options;

async function* wellsCsv(plates: Plates): AsyncGenerator<string> {
  for (const records of plates.wells()) yield csvLines(records);
}

/** The text of each file that a run of plates adds. Ask for it once all the blocks have been made. */
export function plateFiles(plates: Plates): [name: string, text: AsyncIterable<string>][] {
  const table = csvTable(chunksOf(plates.reports), {
    header: PLATE_COLUMNS,
    fields: (plate) => PLATE_COLUMNS.map((name) => (name === 'corrected' ? String(plate[name]) : plate[name])),
  });
  return [
    [FILES.wellsCsv, wellsCsv(plates)],
    [FILES.platesJson, jsonlTable(chunksOf(plates.reports))],
    [FILES.platesCsv, table],
  ];
}
