import type { ResultRow } from '../../../../shared/report/result-schema.js';
import { minPeakExcess } from '../../../../shared/screen/calls/discoveries.js';
import type { Reference } from '../../../../shared/screen/calls/schema.js';
import { DEFAULT_PRIORS, FEW } from '../../../../shared/screen/small-blocks/priors.js';
import { counted } from '../../../../shared/text.js';
import { formatNumber, formatPercent } from '../../numbers.js';
import { isAntimicrobial, type Report } from '../../report.js';
import { cite } from '../references.js';
import type { RunSettings } from '../settings.js';
import { listed, type Sentence } from './sentences.js';

const RESAMPLING = {
  all: 'the wells',
  mono: 'single-drug and combination wells separately',
  stratified: 'the wells within each dose pair',
};

const OTHER_MODELS: Record<string, string> = {
  musyc: `MuSyC ${cite('Meyer et al. 2019')}`,
  braid: `BRAID ${cite('Twarog et al. 2016')}`,
};

function curves({ marginals: { fixed, sharedPlateau, bounds, inactive } }: RunSettings): Sentence[] {
  const held = Object.entries(fixed).map(([name, value]) => `${name} = ${value}`);
  const within = bounds === 'none' ? 'without bounds' : bounds === 'auto' ? 'within bounds' : 'within custom bounds';
  return [
    `The single drugs were fitted with Hill curves that share a baseline${sharedPlateau ? ' and a plateau' : ''}, by least squares ${within}${held.length > 0 ? `, holding ${listed(held)}` : ''}.`,
    inactive === 'auto' && 'A drug whose curve could not be told from a flat line was treated as inactive.',
    typeof inactive === 'number' && `Drug ${inactive} was treated as inactive.`,
  ];
}

function tauModels({ models, level, comparison, bootstrap }: RunSettings): Sentence[] {
  const named = (model: Exclude<RunSettings['models'], 'auto'>[number]) =>
    typeof model === 'string'
      ? model
      : `${model.model ?? model.formula}${model.stage === 2 ? ' with the curves held fixed' : ''}`;
  const criterion = comparison.criterion.toUpperCase();
  const { replicates, resample, seed, models: which } = bootstrap;
  const resampled = Array.isArray(which) ? listed(which) : which === 'all' ? 'each model' : 'the selected model';
  return [
    `Interaction was measured against Loewe additivity ${cite('Loewe 1953')} by the interaction index tau ${cite('Harbron 2010')}, which is below 1 for synergy; each block’s overall tau was estimated together with the curves, with a robust ${formatPercent(level)} confidence interval.`,
    models === 'auto'
      ? `Preset models of how tau varies with dose were compared by ${criterion}.`
      : models.length > 0 &&
        `Tau’s dependence on dose was modelled as ${listed(models.map(named))}${models.length > 1 ? `, compared by ${criterion}` : ''}.`,
    replicates > 0 &&
      models.length > 0 &&
      which.length > 0 &&
      `Percentile intervals for ${resampled} came from ${counted(replicates, 'bootstrap replicate')} of ${RESAMPLING[resample]} (seed ${seed}).`,
  ];
}

/** What the test is of, and what the excess is over. Loewe additivity has been cited before. */
const TESTS: Record<Reference, { from: string; over: string }> = {
  loewe: {
    from: 'additivity (or, without a Loewe model, from the better single drug)',
    over: 'the additive prediction',
  },
  bliss: { from: `Bliss independence ${cite('Bliss 1939')}`, over: 'the Bliss prediction' },
  hsa: { from: `the highest single agent ${cite('Berenbaum 1989')}`, over: 'that of the better single drug' },
};

function calls({ hits }: RunSettings, blocks: number): Sentence[] {
  const { from, over } = TESTS[hits.reference ?? 'loewe'];
  const significant = blocks > 1 ? `q ≤ ${hits.fdr}` : `p ≤ ${hits.fdr}`;
  const adjusted =
    blocks > 1 && `P-values were adjusted to q-values over all tested blocks ${cite('Benjamini and Hochberg 1995')}.`;
  const excess = `The excess is the observed inhibition minus ${over}, in percentage points.`;
  if (hits.test !== 'surface') {
    return [
      'Additivity was tested by a robust (sandwich) test of the overall tau against 1 or, where neither drug was active alone, by a t test of the combinations against the baseline.',
      adjusted,
      excess,
      `A block was called synergistic or antagonistic at ${significant} if its mean excess was at least ${hits.minExcess} points in size and tau pointed the same way.`,
    ];
  }
  return [
    `Each block was tested for any smooth departure from ${from}, by score tests combined with the Cauchy rule ${cite('Liu and Xie 2020')}.`,
    `The test allowed for plate errors with standard deviations of ${hits.potencyError} in log potency, ${hits.doseError} in each log dose and ${hits.levelError}% in signal, widened where the untreated wells were unreliable.`,
    adjusted,
    excess,
    `A block was called synergistic or antagonistic at ${significant} if its mean excess was at least ${hits.minExcess} points in size, or that of its best region of up to 3 × 3 doses at least ${minPeakExcess(hits)}.`,
    hits.reference === 'loewe' && 'Beating the better single drug alone was not called synergy.',
  ];
}

function otherNumbers({ otherModels = [], hits }: RunSettings, rows: readonly ResultRow[]): Sentence[] {
  const scores = Object.entries({
    bliss: `Bliss ${cite('Bliss 1939')}`,
    hsa: `highest single agent ${cite('Berenbaum 1989')}`,
    zip: `ZIP ${cite('Yadav et al. 2015')}`,
  }).flatMap(([score, name]) =>
    score !== hits.reference && rows.some((row) => Reflect.get(row, score) !== null) ? [name] : [],
  );
  return [
    scores.length > 0 && `For comparison, ${listed(scores)} scores were averaged over the combination doses.`,
    rows.some(({ css }) => css !== null) &&
      `Sensitivity was summarised by the combination sensitivity score ${cite('Malyutina et al. 2019')}.`,
    otherModels.length > 0 &&
      `Response surfaces were also fitted with ${listed(otherModels.map((name) => OTHER_MODELS[name]))}; these did not enter the calls.`,
  ];
}

function smallBlocks({ summary: { priors } }: Report, { hits: { priors: given = {} } }: RunSettings): Sentence[] {
  if (!priors) return [];
  const isDefault = (['slopes', 'plateaus'] as const).every((kind) => `${priors[kind]}` === `${DEFAULT_PRIORS[kind]}`);
  const shapes = isDefault
    ? 'tauscreen’s default'
    : given.slopes && given.plateaus
      ? 'set in advance'
      : 'learnt from the screen’s own curves';
  const noise =
    priors.noise &&
    `a standard deviation of ${formatNumber(priors.noise.atNoEffect, 2)} points at no effect and ${formatNumber(priors.noise.atFullEffect, 2)} at full effect, ${given.noise ? 'set in advance' : 'learnt from the screen'}`;
  return [
    `In blocks with ${FEW.doses} or fewer doses of a drug, or ${FEW.combinations} or fewer combinations, the additive prediction was averaged over Hill curves drawn from their posterior, so that the test allows for their uncertainty.`,
    `The prior of slopes and plateaus was ${shapes}, and ${noise === null ? 'each block’s noise was estimated from its own wells' : `the prior of the noise was ${noise}`}.`,
  ];
}

function mics({ scores }: RunSettings): Sentence[] {
  return [
    `The MIC was the lowest dose of a drug alone from which growth was inhibited by at least ${scores?.micThreshold}%, above any background of the clear wells.`,
    `The FIC index was the lowest sum of the two doses, each over its MIC, among the combinations without growth; 0.5 or less is usually read as synergy, and over 4 as antagonism ${cite('Odds 2003')}.`,
  ];
}

/** How each block was fitted, tested and scored. */
export const blockSentences = (report: Report, settings: RunSettings): Sentence[] => [
  ...(isAntimicrobial(report) ? mics(settings) : []),
  ...curves(settings),
  ...tauModels(settings),
  ...smallBlocks(report, settings),
  ...calls(settings, report.summary.counts.blocks),
  ...otherNumbers(settings, report.rows),
];
