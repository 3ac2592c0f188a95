// Measures the verdicts of repeats and panels:
// npm run bench:panels -- [data folder] [--only repeats|panel|flobak|statin|visage|oneil] [--seed text] [--cache folder]
import { parseArgs } from 'node:util';
import { fitWithCache } from './panels/fitting.js';
import { flobak, panelWithLines } from './panels/public.js';
import { simulatedPanel, simulatedRepeats } from './panels/simulated.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true },
    seed: { type: 'string', default: 'report' },
    cache: { type: 'string' },
  },
});
const [folder] = positionals;
const { only, seed } = values;
const fit = fitWithCache(values.cache);

const simulations = {
  async repeats() {
    for (const together of [false, true]) {
      console.log(`Pairs that are called, when ${together ? 'both stocks err together' : 'each stock errs'} by 30%`);
      console.table(await simulatedRepeats(fit, together, seed));
    }
  },
  async panel() {
    console.log('Pairs that are called across twelve lines');
    console.table({ ...(await simulatedPanel(fit, 0.1, seed)), ...(await simulatedPanel(fit, 0.3, seed)) });
  },
};
const screens = {
  flobak: () => flobak(folder, fit),
  statin: () => panelWithLines(folder, fit, 'statin', 200),
  visage: () => panelWithLines(folder, fit, 'visage', 200),
  oneil: () => panelWithLines(folder, fit, 'oneil', 20),
};

for (const [name, measure] of Object.entries({ ...simulations, ...(folder ? screens : {}) })) {
  if (!only || only.includes(name)) await measure();
}
