// npm run bench [-- <data folder>]                 one block beside drugCombo, threads, and the floor
// npm run bench -- --floor <data file>             the floor alone
// npm run bench -- --beside <checkout> <data file> whole runs and their results, beside another built checkout's
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { threeDigits } from '../shared/numerics/statistics.js';
import { describeAgreement } from './speed-agreement.js';
import { experimentCase, simulatedCase } from './speed-case.js';
import { describeThreads, inScratchFolder, outOf, THIS_CHECKOUT, timeThreads } from './speed-clock.js';
import { printBesideDrugCombo } from './speed-drugcombo.js';
import { printFloor } from './speed-floor.js';

const CAMPAIGN = join(THIS_CHECKOUT, 'examples', 'campaign.csv');
const CAMPAIGN_REPLICATES = 30_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { beside: { type: 'string' }, floor: { type: 'boolean' }, rounds: { type: 'string', default: '3' } },
});
const path = positionals.at(0);
const rounds = Number(values.rounds);
if (!(Number.isInteger(rounds) && rounds > 0)) throw new Error('Give --rounds as a whole number.');

async function printBeside(other: string, file: string, out: string): Promise<void> {
  const [ours, theirs] = await timeThreads([THIS_CHECKOUT, other], out, rounds, file);
  console.log(`This checkout: ${describeThreads(ours)}`);
  console.log(`${other}: ${describeThreads(theirs)}`);
  const [one, two] = ours.map((seconds, i) => threeDigits(theirs[i] / seconds));
  console.log(`This checkout is ${one} times as fast on one thread, and ${two} times on two`);
  console.log(describeAgreement(outOf(out, 0), outOf(out, 1)));
}

async function printCampaign(out: string): Promise<void> {
  const [seconds] = await timeThreads(
    [THIS_CHECKOUT],
    out,
    rounds,
    CAMPAIGN,
    '--bootstrap',
    String(CAMPAIGN_REPLICATES),
  );
  console.log(`The example campaign with ${CAMPAIGN_REPLICATES} replicates: ${describeThreads(seconds)}`);
}

console.log(`${availableParallelism()} threads of ${cpus()[0].model}, Node ${process.versions.node}`);
const { beside, floor } = values;
if (beside !== undefined) await inScratchFolder((folder) => printBeside(beside, path ?? CAMPAIGN, join(folder, 'out')));
else if (floor) await printFloor(path ?? CAMPAIGN);
else {
  await inScratchFolder(async (folder) => {
    await printBesideDrugCombo(path ? experimentCase(path) : simulatedCase(), folder, rounds);
    await printCampaign(join(folder, 'out'));
  });
  await printFloor(path ? join(path, 'data', 'screens', 'mathews-griner.csv.gz') : CAMPAIGN);
}
