import { MEASURES, SCORES } from '../../../shared/screen/scores/table.js';

const MEANINGS = {
  id: 'The block: one drug pair in one cell line or condition.',
  drug1: 'The first drug.',
  drug2: 'The second drug.',
  cellLine: 'The cell line.',
  call: 'synergy, antagonism or none. None does not mean additive.',
  pattern:
    'potency: the same effects at other doses. efficacy: an effect beyond either drug’s, or a loss of it. local: at a few doses only. mixed: synergy at some doses and antagonism at others.',
  peakExcess: 'The mean excess of the neighbouring doses that depart most; negative is antagonism.',
  q: 'p, corrected for the number of blocks tested (Benjamini-Hochberg).',
  p: 'The test of no interaction, in this block alone.',
  pTau: 'The test of whether one tau for the whole block differs from 1.',
  reference:
    'What the call is against: loewe is Loewe additivity, bliss is Bliss independence, hsa the better single drug.',
  n: 'The number of wells.',
  status:
    'ok: has a tau. inactive: neither drug acts alone. opposed: they act in opposite directions. insufficient: too little data. failed: the fit failed.',
  reason: 'Why the block has no tau.',
  flags: 'What the quality checks found.',
  doubts: 'The flags that put the call in doubt.',
  selectedModel: 'The model of how tau varies with dose that fits best for its size.',
  tau: 'The Loewe interaction index: the fraction of the additive doses that the pair needs. Below 1 is synergy.',
  tauLower: 'The lower end of tau’s confidence interval.',
  tauUpper: 'The upper end of tau’s confidence interval.',
  peakTau: 'The interaction index at the doses of peakExcess. 0.0009 and 1097 are bounds.',
  tauScope: 'block: one tau describes the call. peak: it does not, so read peakTau.',
  noCall: 'Why a block that may interact has no call: it only beats its better drug, or its doses cannot tell.',
  excessSe: 'The standard error of the mean excess over the reference, within this experiment.',
  expectedExcess: 'The excess that a repeat of this block should show, given the rest of the campaign.',
  micDrug1: 'The MIC of the first drug: its lowest dose alone from which nothing grows, in unit1.',
  micDrug2: 'The MIC of the second drug, in unit2.',
  ficIndex: 'The lowest FIC among the combinations without growth. 0.5 or less is usually read as synergy.',
  grows: 'Whether the wells show growth.',
  fic: 'The fractional inhibitory concentration: d1 / micDrug1 + d2 / micDrug2.',
  expected: 'The percent inhibition that the block’s reference predicts.',
  unit1: 'The unit of the first drug’s doses.',
  unit2: 'The unit of the second drug’s doses.',
  d1: 'The dose of the first drug.',
  d2: 'The dose of the second drug.',
  mean: 'The mean effect of the wells, on the scale of the data.',
  additive: 'The effect that Loewe additivity predicts, on the scale of the data.',
  inhibition: 'The mean effect, in percent inhibition.',
  excessLower: 'The lower end of the excess’s interval, which holds for all of a block’s doses at once.',
  excessUpper: 'The upper end of that interval.',
};

const BY_FIELD = new Map([
  ...Object.entries(MEANINGS),
  ...Object.entries(SCORES).map(([name, { meaning }]): [string, string] => [
    name,
    `${meaning} In points of inhibition; positive is synergy. A block’s is the mean over its combinations.`,
  ]),
  ...Object.entries(MEASURES).map(([name, { meaning, unit }]): [string, string] => [
    name,
    `${meaning} ${unit === 'dose' ? 'In the unit of its doses; empty where the tested doses do not cross 50%.' : 'In percent.'}`,
  ]),
]);

const PAIR_MEANINGS = {
  context: 'What is never pooled, such as the time or a third drug’s dose.',
  firstBlock: 'The id of the pair’s first block, by which the sheets refer to each other.',
  experiments: 'How many experiments count.',
  lines: 'How many cell lines count.',
  excess: 'The mean excess over the reference, in points of inhibition; positive is synergy.',
  excessLower: 'The lower end of its confidence interval.',
  excessUpper: 'The upper end of its confidence interval.',
  p: 'The test of no interaction, with the experiment or the line as the unit.',
  q: 'p, corrected for the number of pairs tested (Benjamini-Hochberg).',
  agree: 'False if the experiments or lines have opposite calls, or differ more than experiments usually do.',
  spread: 'The standard deviation of the experiments’ or lines’ excess.',
  synergy: 'How many experiments or lines are called synergistic alone.',
  antagonism: 'How many are called antagonistic alone.',
  reason: 'Why there is no test, or why some experiments or lines do not count.',
  heterogeneity: 'The spread, less its noise: how much the lines truly differ.',
  responding: 'How many lines have a call, or a large enough excess, on the side of the pair’s call.',
  breadth: 'Whether the pair works in most, some or few of its lines.',
  topExcess: 'The mean excess of the strongest tenth of the lines, and of at least two.',
  label: 'The experiment or the line.',
  blocks: 'The ids of its blocks.',
  used: 'Whether it counts towards the pair’s verdict.',
};

const GROUP_MEANINGS = {
  ...PAIR_MEANINGS,
  column: 'The column of the table of lines.',
  group: 'Its value in the group’s lines.',
  versus: 'Its value in the other lines; empty where they have several.',
  measure: 'What is compared: the mean excess, or the combination’s mean inhibition.',
  lines: 'How many lines the group has.',
  otherLines: 'How many lines it is compared with.',
  mean: 'The mean of the group.',
  otherMean: 'The mean of the other lines.',
  tumourLines: 'How many tumour lines have these doses.',
  normalLines: 'How many normal lines have them.',
  tumour: 'The mean inhibition of the tumour lines, in percent.',
  normal: 'The mean inhibition of the normal lines, in percent.',
  worstNormal: 'The inhibition of the normal line that suffers most.',
  difference: 'The first mean less the second, in points of inhibition.',
  differenceLower: 'The lower end of its confidence interval.',
  differenceUpper: 'The upper end of its confidence interval.',
  p: 'The test of no difference, in this comparison alone.',
  q: 'p, corrected for the number of comparisons (Benjamini-Hochberg).',
  discovery: 'Whether q is within the false discovery rate. No other row is evidence of a marker.',
  selective:
    'Whether these doses kill the tumour lines that were tested, and spare the normal ones. q says whether that could be chance.',
};

const RULE_MEANINGS = {
  place: 'The wells that the rule names.',
  wells: 'How many it left out.',
  reason: 'Why they were left out.',
};

export type Subject = 'blocks' | 'pairs' | 'groups' | 'rules';

/** A field can mean one thing for a block and another for a pair. */
const OWN_MEANINGS: Record<Subject, Record<string, string>> = {
  blocks: {},
  pairs: PAIR_MEANINGS,
  groups: GROUP_MEANINGS,
  rules: RULE_MEANINGS,
};

/** A field of the results, for a reader who has only the workbook. */
export const meaningOf = (field: string, subject: Subject) => OWN_MEANINGS[subject][field] ?? BY_FIELD.get(field);
