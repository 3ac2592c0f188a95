import { timeText } from '../../../../shared/input/vocabulary/times.js';
import type { Scale } from '../../../../shared/model/scale.js';
import type { Summary } from '../../../../shared/report/summary-schema.js';
import { counted } from '../../../../shared/text.js';
import { blockTitle, blockContext } from '../../wording.js';
import type { Report } from '../../report.js';
import { cite } from '../references.js';
import type { RunSettings } from '../settings.js';
import { listed, type Sentence } from './sentences.js';

const SCALES: Record<Scale, string> = {
  'viability-fraction': 'viability, as a fraction of untreated',
  'viability-percent': 'percent viability',
  'inhibition-fraction': 'fractional inhibition',
  'inhibition-percent': 'percent inhibition',
  raw: 'a raw signal',
};

/** How each well's readings over time became one signal. A plate too large for a heat map has no curves in the page. */
function timeCourse({ plates }: Report, { input }: RunSettings): Sentence {
  const courses = plates.flatMap(({ curves }) => curves ?? []);
  const asked = input.plates?.time;
  if (courses.length === 0 && asked === undefined) return null;
  const times = (end: 'from' | 'to') => [
    ...new Set(courses.toSorted((a, b) => a[end] - b[end]).map(({ [end]: value, unit }) => timeText({ value, unit }))),
  ];
  const span = courses.length > 0 ? `, from ${listed(times('from'), 'or')} to ${listed(times('to'), 'or')}` : '';
  const taken = {
    time: `its reading at ${listed(times('to'), Array.isArray(asked) ? 'and' : 'or') || (Array.isArray(asked) ? listed(asked.map(String)) : 'the last time')}`,
    area: `the area under its curve, by trapezoids${span}`,
    rate: `its growth rate: the slope of the logarithm of its signal above the blank while the controls grew exponentially${span}`,
  };
  return `The plates were read over time, and each well’s signal was ${taken[asked === 'area' || asked === 'rate' ? asked : 'time']}.`;
}

function plates({ summary, plates }: Report, { input }: RunSettings): Sentence[] {
  if (!summary.plates) return [];
  const { count, byStatus, response } = summary.plates;
  const checked = `Each plate was checked by its Z′ ${cite('Zhang et al. 1999')} where it had both controls, and by its variation, edge and gradients: ${byStatus.failed ?? 0} of ${count} failed.`;
  // A run of an earlier run's wells.csv keeps that run's normalisation, whose settings are not known here.
  if (!input.plates && !summary.plates.map) return ['The wells had been normalised within each plate.', checked];
  const { read, average = 'trimmed', correct, keepFailed } = input.plates ?? {};
  const to = response === 'gr' ? `growth rate inhibition, GR ${cite('Hafner et al. 2016')}` : 'percent viability';
  const corrected =
    plates.length === count
      ? `On ${counted(plates.filter((plate) => plate.corrected).length, 'plate')}`
      : 'Where possible';
  return [
    `Raw signals${read === undefined ? '' : ` (read ${read})`} were normalised within each plate to ${to}, from the ${average === 'mean' ? 'means' : 'interquartile means'} of its vehicle wells and of any killed or blank wells.`,
    correct === 'spatial' &&
      `${corrected}, a smooth spatial pattern fitted to the drug-free wells was first divided out.`,
    checked,
    Boolean(byStatus.failed) &&
      (keepFailed ? 'Failed plates were kept.' : 'Failed plates were left out, unless a block had no other.'),
  ];
}

/** Each time and each dose of a third drug is a block, so any one block tells of them. */
function splits({ blockIds, block }: Report): Sentence[] {
  const { time, thirdDrug } = block(blockIds[0]) ?? {};
  return [
    time && 'Each time point was analysed apart, and times were not treated as repeats.',
    thirdDrug && `The pair was analysed apart at each dose of ${thirdDrug.name ?? 'a third drug'}.`,
  ];
}

function units({ rows }: Report): Sentence {
  const used = [...new Set(rows.flatMap(({ unit1, unit2 }) => [unit1 ?? [], unit2 ?? []].flat()))];
  const unitOfDrug = new Map(
    rows.flatMap(
      (row) =>
        [
          [row.drug1, row.unit1],
          [row.drug2, row.unit2],
        ] as const,
    ),
  );
  const isOnePair = unitOfDrug.size === 2 && !unitOfDrug.has(null);
  const isSteady = rows.every(
    (row) => unitOfDrug.get(row.drug1) === row.unit1 && unitOfDrug.get(row.drug2) === row.unit2,
  );
  if (used.length === 2 && isOnePair && isSteady) {
    return `Doses were in ${listed([...unitOfDrug].map(([drug, unit]) => `${unit} for ${drug}`))}.`;
  }
  const lacking = rows.some(({ unit1, unit2 }) => unit1 === null || unit2 === null);
  return used.length > 0 && `Doses were in ${listed(used, 'or')}${lacking ? ', where their unit was given' : ''}.`;
}

type Exclusion = Summary['exclusions'][number];

/** The wells that a rule names, in words. */
export function placeOf({ rows }: Report, rule: Exclusion): string {
  const row = rows.find(({ id }) => id === rule.block);
  const dose = (drug: 1 | 2) =>
    rule[`d${drug}`] !== undefined &&
    [row?.[`drug${drug}`] ?? `drug ${drug}`, 'at', rule[`d${drug}`], row?.[`unit${drug}`] ?? []].flat().join(' ');
  const named = (key: keyof Exclusion) => rule[key] !== undefined && `${key} ${rule[key]}`;
  const block = row && rows.length > 1 ? [blockTitle(row), blockContext(row)] : [!row && named('block')];
  return [
    ...block,
    named('plate'),
    named('well'),
    named('line') && `line ${rule.line} of the file`,
    dose(1),
    dose(2),
    named('replicate'),
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeExclusion(report: Report, rule: Exclusion): string {
  const place = placeOf(report, rule);
  return `${counted(rule.wells, 'well')}${place && ` (${place})`}, for the reason “${rule.reason}”`;
}

function exclusions(report: Report): Sentence {
  const each = report.summary.exclusions
    .filter(({ wells }) => wells > 0)
    .map((rule) => describeExclusion(report, rule));
  return each.length > 0 && `Left out before the analysis: ${each.join('; ')}.`;
}

/** What was measured, and what was done to it before any fit. Without settings, only what the results show. */
export function dataSentences(report: Report, settings: RunSettings | null): Sentence[] {
  const { input, plates: judged } = report.summary;
  const scales = new Set((input.files ?? [input]).flatMap(({ scale }) => (scale ? SCALES[scale] : [])));
  return [
    units(report),
    !judged && scales.size > 0 && `Effects were read as ${listed([...scales], 'or')}.`,
    ...(settings && judged ? [timeCourse(report, settings), ...plates(report, settings)] : []),
    exclusions(report),
    ...splits(report),
  ];
}
