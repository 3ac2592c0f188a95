import type { Drug } from '../../shared/model/curves.js';
import type { Call } from '../../shared/model/results.js';
import type { Scale } from '../../shared/model/scale.js';
import type { Reference } from '../../shared/screen/calls/schema.js';
import type { BlockStatus, FlagCode } from '../../shared/screen/results.js';
import type { BlockReport } from '../../shared/report/block-schema.js';
import type { ResultRow } from '../../shared/report/result-schema.js';

export const CALL_NAMES: Record<Call, string> = { synergy: 'Synergy', antagonism: 'Antagonism', none: 'No call' };

export const STATUS_NAMES: Record<BlockStatus, string> = {
  ok: 'Fitted',
  inactive: 'Inactive',
  opposed: 'Opposed',
  insufficient: 'Insufficient',
  failed: 'Failed',
};

export const STATUS_MEANINGS: Record<BlockStatus, string> = {
  ok: 'has a tau',
  inactive: 'neither drug acts alone',
  opposed: 'the drugs act in opposite directions',
  insufficient: 'too little data for a tau',
  failed: 'the fit failed',
};

export const FLAG_NAMES: Record<FlagCode, string> = {
  'poor-marginal-fit': 'Poor monotherapy fit',
  'ec50-outside-doses': 'EC50 outside the doses',
  'no-plateau': 'No plateau',
  'at-bound': 'Parameter at a bound',
  'outlying-well': 'Outlying well',
  'unusual-control': 'Unusual control',
  'peak-above-control': 'Peak above the control',
  'copied-replicates': 'Copied replicates',
  'bootstrap-failures': 'Bootstrap failures',
  'failed-plate': 'Failed plate',
  'doubtful-plate': 'Doubtful plate',
  'edge-layout': 'Edge layout',
  'no-effect-in-combination': 'No effect in combination',
  'dose-out-of-order': 'Dose out of order',
  'little-signal-left': 'Little signal left',
};

export const EFFECT_LABELS: Record<Scale, string> = {
  'viability-fraction': 'Viability (fraction)',
  'viability-percent': 'Viability (%)',
  'inhibition-fraction': 'Inhibition (fraction)',
  'inhibition-percent': 'Inhibition (%)',
  raw: 'Response (raw signal)',
};

interface ReferenceWords {
  /** As a methods section has it. */
  name: string;
  /** As in "12 points more than additivity predicts". */
  predictor: string;
  /** The key of its curve in a plot. */
  curve: string;
  meaning: string;
}

export const REFERENCES: Record<Reference, ReferenceWords> = {
  loewe: {
    name: 'Loewe additivity',
    predictor: 'additivity',
    curve: 'Additive',
    meaning: 'what the pair would do if each drug were only a dilution of the other',
  },
  bliss: {
    name: 'Bliss independence',
    predictor: 'Bliss independence',
    curve: 'Independent (Bliss)',
    meaning: 'what the pair would do if each drug acted on what the other leaves',
  },
  hsa: {
    name: 'the better single drug (HSA)',
    predictor: 'the better single drug',
    curve: 'Better single drug (HSA)',
    meaning: 'what the stronger of the two does alone, which an additive pair may beat too',
  },
};

/** What a block was tested against. A run of 1.0 knew only Loewe. */
export const referenceOf = ({ reference }: Pick<ResultRow, 'reference'>) => REFERENCES[reference ?? 'loewe'];

export const TAU_LABEL = 'Tau (below 1 is synergy)';
export const EXCESS_LABEL = 'Excess, points (positive is synergy)';

/** A label whose name may be cut to fit, but never its unit. */
export interface Label {
  name: string;
  unit?: string | null;
}

export const labelText = ({ name, unit }: Label) => (unit ? `${name} (${unit})` : name);

type Drugs = Pick<BlockReport, 'drugs'>;

export const drugName = ({ drugs }: Drugs, drug: Drug) => drugs[drug - 1].name ?? `Drug ${drug}`;

/** A report's sentences say "drug 1" and "drug 2"; the page may know their names. */
export const withDrugNames = ({ drugs }: Drugs, text: string) =>
  text.replace(/[Dd]rug ([12])\b/g, (whole, digit) => drugs[digit - 1].name ?? whole);

export function doseLabel(block: Drugs, drug: Drug): Label {
  const { unit } = block.drugs[drug - 1];
  return { name: drugName(block, drug), unit: unit ?? 'dose' };
}

export function totalDoseLabel({ drugs: [first, second] }: Drugs): Label {
  const unit = first.unit === second.unit ? first.unit : `${first.unit ?? 'dose'} + ${second.unit ?? 'dose'}`;
  return { name: 'Total dose', unit };
}

export function withUnit({ drugs }: Drugs, drug: Drug, dose: string): string {
  const { unit } = drugs[drug - 1];
  return unit ? `${dose} ${unit}` : dose;
}

const hasDrugNames = (row: ResultRow) => row.drug1 !== null || row.drug2 !== null;

export const blockTitle = (row: ResultRow) =>
  hasDrugNames(row) ? `${row.drug1 ?? 'Drug 1'} + ${row.drug2 ?? 'Drug 2'}` : row.id;

/** The cell line and the other keys that the title does not already give. */
export function blockContext(row: ResultRow): string {
  const shown = [row.drug1, row.drug2, row.cellLine];
  const keys = Object.entries(row.keys).filter(([, value]) => {
    const position = shown.indexOf(value);
    if (position >= 0) shown[position] = null;
    return position < 0 && value !== '';
  });
  return [...(row.cellLine ? [row.cellLine] : []), ...keys.map(([key, value]) => `${key} ${value}`)].join(' · ');
}

/** Ends a reason as a sentence, however it was written. */
export const asSentence = (text: string) => (/[.!?]$/.test(text) ? text : `${text}.`);
