import { platform } from '#platform';
import type { Plates } from '../../input/types.js';
import type { PlateReport, PlateSummary } from '../../input/plates/schema.js';
import { FILES } from '../../report/file-names.js';
import { plateFiles } from '../../report/plate-tables.js';
import type { Summary } from '../../report/summary-schema.js';
import type { Store } from './store.js';
import { indexes, readLines } from './work-files.js';

/** Resolves to the plates' summary, with the digest by which a later run knows whether `wells.csv` was edited. */
export async function writePlateFiles(store: Store, folder: string, plates: Plates): Promise<PlateSummary> {
  const hash = platform.sha256();
  async function* hashed(pieces: AsyncIterable<string>) {
    for await (const piece of pieces) {
      hash.update(piece);
      yield piece;
    }
  }
  for (const [name, text] of plateFiles(plates))
    await store.put(folder + name, name === FILES.wellsCsv ? hashed(text) : text);
  return { ...plates.summary, wellsSha256: hash.digest('hex') };
}

/** A run's plates, or none if it was not made from plates. */
export async function readPlateReports(store: Store, folder: string, { plates }: Pick<Summary, 'plates'>) {
  if (!plates) return [];
  const lines = await readLines<PlateReport>(store, folder + FILES.platesJson);
  return indexes(lines.length).map((line) => lines.at(line));
}
