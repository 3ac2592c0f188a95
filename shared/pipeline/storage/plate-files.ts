import type { Plates } from '../../input/plates/plate-campaign.js';
import type { PlateReport } from '../../input/plates/schema.js';
import { FILES } from '../../report/file-names.js';
import { plateFiles } from '../../report/plate-tables.js';
import type { Summary } from '../../report/summary-schema.js';
import type { Store } from './store.js';
import { indexes, readLines } from './work-files.js';

export async function writePlateFiles(store: Store, folder: string, plates?: Plates): Promise<void> {
  for (const [name, text] of plates ? plateFiles(plates) : []) await store.put(folder + name, text);
}

/** A run's plates, or none if it was not made from plates. */
export async function readPlateReports(store: Store, folder: string, { plates }: Pick<Summary, 'plates'>) {
  if (!plates) return [];
  const lines = await readLines<PlateReport>(store, folder + FILES.platesJson);
  return indexes(lines.length).map((line) => lines.at(line));
}
