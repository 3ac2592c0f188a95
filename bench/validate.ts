// Measures how far the hits can be trusted: npm run validate [-- <data folder>] [--only real|shapes|designs|rates]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { threeDigits } from '../shared/numerics/statistics.js';
import { referenceSchema } from '../shared/screen/calls/schema.js';
import { designRates, SPARSE_DESIGNS } from './validation/design-rates.js';
import { discoveryRates, errorRates, LAYOUTS } from './validation/error-rates.js';
import { answerRates, invariance, readScreen, screenAsIs, splitHalves } from './validation/public-screens.js';
import { flagRates, readStrongBlocks, repeatedPairs, shamCalls, strongCalls } from './validation/real-calls.js';
import { DESIGNS, rateAlone, scenarioRates } from './validation/scenario-rates.js';
import { SHAPES } from './validation/scenarios.js';
import { scoreGaps } from './validation/score-gaps.js';
import { thinnedCalls, THINNINGS } from './validation/thinning.js';

const BLOCKS_A_SCENARIO = 200;
const BLOCKS_A_DESIGN = 100;
const [ADDITIVE_BLOCKS, SYNERGISTIC_BLOCKS] = [1000, 400];
const NULLS_A_DESIGN = 200;
const CAMPAIGN_BLOCKS = 1500;

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

function scenarios() {
  console.log(`One campaign of ${BLOCKS_A_SCENARIO} blocks of each shape and fault`);
  console.table(
    scenarioRates(BLOCKS_A_SCENARIO).map(({ name, called, calledByTau, significant, marked, rightPattern }) => ({
      name,
      called: percent(called),
      'by one tau': percent(calledByTau),
      'p < 0.05': percent(significant),
      'marks a cell': percent(marked),
      'right pattern': rightPattern === null ? '' : percent(rightPattern),
    })),
  );
  console.log(`Blocks run alone, ${BLOCKS_A_DESIGN} for each figure`);
  const names = ['no fault', ...Object.keys(SHAPES).filter((name) => SHAPES[name].pattern !== 'local')];
  const rates = (name: string) =>
    Object.entries(DESIGNS).map(([title, design]) => [title, percent(rateAlone(name, design, BLOCKS_A_DESIGN))]);
  console.table(Object.fromEntries(names.map((name) => [name, Object.fromEntries(rates(name))])));
}

function designs() {
  console.log(`By design and reference: falsely called of ${NULLS_A_DESIGN}, and found of half as many`);
  const rows = Object.entries(SPARSE_DESIGNS).map(([title, design]) => {
    const figures = referenceSchema.options.map((reference) => {
      const { falselyCalled, found, coverage } = designRates(design, reference, NULLS_A_DESIGN);
      const covers = reference === 'loewe' ? `, covers tau ${percent(coverage)}` : '';
      return [reference, `${percent(falselyCalled)}, ${percent(found)}${covers}`];
    });
    return [title, Object.fromEntries(figures)];
  });
  console.table(Object.fromEntries(rows));
}

function simulations() {
  console.log(
    `Error rates, over ${ADDITIVE_BLOCKS} additive blocks and ${SYNERGISTIC_BLOCKS} with tau 0.5: pTau, then p`,
  );
  const both = ({ pTau, p }: ReturnType<typeof errorRates>, rate: keyof typeof p) =>
    `${percent(pTau[rate])}, ${percent(p[rate])}`;
  const rows = LAYOUTS.map((layout) => {
    const [additive, synergistic] = [
      errorRates(layout, 1, ADDITIVE_BLOCKS),
      errorRates(layout, 0.5, SYNERGISTIC_BLOCKS),
    ];
    return {
      design: `${layout.doses.join('x')}, ${layout.replicates} replicate(s), ${layout.noise}`,
      'false at 5%': both(additive, 'significant'),
      'false at 0.1%': both(additive, 'verySignificant'),
      'covers 1': percent(additive.coverage),
      'covers 0.5': percent(synergistic.coverage),
      'power for 0.5': both(synergistic, 'significant'),
    };
  });
  console.table(rows);
  const { called, falseDiscoveries, power } = discoveryRates(CAMPAIGN_BLOCKS, 1);
  console.log(
    `A mixed campaign of ${CAMPAIGN_BLOCKS}: ${called} calls, ${percent(falseDiscoveries)} false, power ${percent(power)}`,
  );
}

async function publicScreens(folder: string) {
  const path = (name: string) => join(folder, 'data', 'screens', name);
  const strong = readStrongBlocks(folder);
  const screens = {
    'mathews-griner': await readScreen(path('mathews-griner.csv.gz')),
    oneil: await readScreen(path('oneil-combo.csv'), path('oneil-single.csv')),
    cokol: await readScreen(path('cokol.csv')),
    almanac: await readScreen(path('almanac.csv')),
  };
  for (const [name, screen] of Object.entries(screens)) {
    const results = screenAsIs(screen);
    const rates = answerRates(results);
    console.log(`\n${name}`);
    console.table([{ ...rates, withTauAndP: percent(rates.withTauAndP), withP: percent(rates.withP) }]);
    console.table([flagRates(results)]);
    if (name in strong) console.table([strongCalls(screen, results, strong[name])]);
    if (name === 'cokol') console.table(shamCalls(screen, results));
    for (const [title, design] of Object.entries(THINNINGS[name] ?? {}))
      console.table({ [title]: thinnedCalls(screen.blocks, results, design) });
    if (name === 'oneil') console.table({ halves: splitHalves(screen), batches: repeatedPairs(screen, results) });
    if (!(name in strong)) continue;
    console.log('The largest change when the same data are written another way');
    console.table(
      invariance(screen, results).map((row) => ({
        ...row,
        logTau: threeDigits(row.logTau),
        excess: threeDigits(row.excess),
        logP: threeDigits(row.logP),
      })),
    );
  }
  console.log("The largest gap to synergyfinder's block scores, in points");
  console.table([await scoreGaps(folder)]);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' } },
});
const wanted = (part: string) => (values.only ?? part) === part;
if (wanted('real') && positionals[0]) await publicScreens(positionals[0]);
if (wanted('shapes')) scenarios();
if (wanted('designs')) designs();
if (wanted('rates')) simulations();
if (!positionals[0])
  console.log('\nGive a folder of public data to check real screens too; docs/validation.md describes it.');
