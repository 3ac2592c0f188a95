import { localReadings } from '../../shared/pipeline/local/local-inputs.js';
import { NamedWells } from '../../shared/input/plates/quality/named-wells.js';
import { wellName } from '../../shared/input/plates/positions.js';
import { readPlates } from '../../shared/input/plates/readings/read-plates.js';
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
    print('plate,read,well,value');
    for (const { name: plate, reads } of readings.plates) {
      for (const { name, positions, values, words } of reads) {
        for (const [position, word] of words) unread.add(plate, position, word);
        const valueOf = (i: number) => (Number.isNaN(values[i]) ? null : values[i]);
        print(
          csvLines(Array.from(positions, (position, i) => [plate, name, wellName(position), valueOf(i)])).trimEnd(),
        );
      }
    }
    [...readings.notices, ...unread.notices('no-reading', 'no reading')].forEach(warnOf);
    return 0;
  });
}
