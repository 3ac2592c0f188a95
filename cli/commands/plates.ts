import { localReadings } from '../../shared/pipeline/local/local-inputs.js';
import { NamedWells } from '../../shared/input/plates/quality/named-wells.js';
import { wellName } from '../../shared/input/plates/positions.js';
import { readPlates } from '../../shared/input/plates/readings/read-plates.js';
import { finiteOrNull } from '../../shared/numerics/statistics.js';
import { csvLines } from '../../shared/report/csv.js';
import { interruptible } from '../interruption.js';
import { print, warnOf } from '../terminal.js';

export interface PlatesOptions {
  config?: string;
}

/** Prints every grid of a reader's export as one long table. */
export function plates(path: string, options: PlatesOptions): Promise<number> {
  return interruptible(async (signal) => {
    const readings = await readPlates(localReadings(path, options, signal));
    const unread = new NamedWells();
    const hasTimes = readings.plates.some(({ reads }) => reads.some(({ times }) => times));
    print(`plate,read,well,value${hasTimes ? ',time,time_unit' : ''}`);
    for (const { name: plate, reads } of readings.plates) {
      for (const { name, scans, times } of reads) {
        scans.forEach(({ positions, values, words }, place) => {
          for (const [position, word] of words) unread.add(plate, position, word);
          const time = hasTimes ? [times?.values[place] ?? null, times?.unit ?? null] : [];
          const rows = Array.from(positions, (position, i) => [
            plate,
            name,
            wellName(position),
            finiteOrNull(values[i]),
            ...time,
          ]);
          print(csvLines(rows).trimEnd());
        });
      }
    }
    [...readings.notices, ...unread.notices('no-reading', 'no reading')].forEach(warnOf);
    return 0;
  });
}
