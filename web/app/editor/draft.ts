// A layout while it is being written: any field may still be empty.

import { InputError } from '../../../shared/errors.js';
import { columnLetter } from '../../../shared/input/messages.js';
import { RULE, wellsByRule, wellsIn } from '../../../shared/input/plates/maps/by-rule.js';
import type { LayoutRule, Region, RuledDrug } from '../../../shared/input/plates/options.js';
import { columnOf, type Format, rowOf } from '../../../shared/input/plates/positions.js';
import type { Dose } from '../../../shared/input/well.js';
import { asSentence } from '../../report/wording.js';
import { type Stroke, rangeOf, rangesOf, wellsOf } from './strokes.js';

export const CONTROLS = {
  vehicle: { name: 'Vehicle', mark: 'V', meaning: 'cells and no drug' },
  blank: { name: 'Blank', mark: 'B', meaning: 'no cells' },
  killed: { name: 'Killed', mark: 'K', meaning: 'cells that were all killed' },
  day0: { name: 'Day 0', mark: 'D0', meaning: 'the cells at the start' },
  ignore: { name: 'Not used', mark: '×', meaning: 'nothing to analyse' },
};

export type Control = keyof typeof CONTROLS;
export const CONTROL_ROLES = Object.keys(CONTROLS) as Control[];

export interface DrugDraft {
  name: string;
  unit: string;
  along: 'rows' | 'columns';
  /** From the top dose to the lowest. */
  places: string;
  /** The top dose, or every dose. */
  doses: string;
  fold: string;
}

export interface RegionDraft {
  wells: string;
  cellLine: string;
  drugs: DrugDraft[];
  controls: ReadonlyMap<number, Control>;
}

/** What a stroke over the plate marks. A number is one of the region's drugs. */
export type Brush = number | Control | 'area' | 'clear';

export const newDrug = (along: DrugDraft['along']): DrugDraft => ({
  name: '',
  unit: '',
  along,
  places: '',
  doses: '',
  fold: '',
});

export const NEW_REGION: RegionDraft = {
  wells: '',
  cellLine: '',
  drugs: [newDrug('rows'), newDrug('columns')],
  controls: new Map(),
};

function orElse<T>(attempt: () => T, refused: (error: InputError) => T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return refused(error);
    throw error;
  }
}

export const positionsIn = (ranges: Region['wells'], format: Format) =>
  orElse(
    () => wellsIn(ranges, format),
    () => [],
  );

export function draftOf(rule: LayoutRule | undefined, format: Format): RegionDraft[] {
  if (!rule) return [NEW_REGION];
  return [rule].flat().map((region) => ({
    wells: [region.wells ?? []].flat().join(', '),
    cellLine: region.cellLine ?? '',
    drugs: (region.drugs ?? []).map(({ name, unit = '', rows, columns, top, fold, doses, dose }) => ({
      name,
      unit,
      along: rows === undefined ? 'columns' : 'rows',
      places: String(rows ?? columns ?? ''),
      doses: doses?.join('; ') ?? String(top ?? dose ?? ''),
      fold: String(fold ?? ''),
    })),
    controls: new Map(
      CONTROL_ROLES.flatMap((role) => positionsIn(region[role], format).map((well) => [well, role] as const)),
    ),
  }));
}

/** A comma may be the decimal mark. In 1,000 it may not be, so that is no number here. */
const numberOf = (text: string) => (/^[1-9]\d{0,2},\d{3}$/.test(text) ? NaN : Number(text.replace(',', '.')));

const numbersOf = (text: string) =>
  text
    .split(/,?\s+|;/)
    .filter(Boolean)
    .map(numberOf);

function ruledDrug({ name, unit, along, places, doses, fold }: DrugDraft): RuledDrug {
  const [listed, [step]] = [doses, fold].map(numbersOf);
  const amounts =
    listed.length > 1 ? { doses: listed } : step === undefined ? { dose: listed[0] } : { top: listed[0], fold: step };
  return {
    name: name.trim(),
    ...(unit.trim() && { unit: unit.trim() }),
    ...(places.trim() && { [along]: places.trim() }),
    ...amounts,
  };
}

const isBegun = ({ name, places, doses }: DrugDraft) => (name + places + doses).trim() !== '';

function regionOf({ wells, cellLine, drugs, controls }: RegionDraft): Region {
  const roles = CONTROL_ROLES.flatMap((role) => {
    const ranges = rangesOf([...controls.keys()].filter((well) => controls.get(well) === role));
    return ranges ? [[role, ranges]] : [];
  });
  return {
    ...(wells.trim() && { wells: wells.trim() }),
    ...(cellLine.trim() && { cellLine: cellLine.trim() }),
    drugs: drugs.filter(isBegun).map(ruledDrug),
    ...Object.fromEntries(roles),
  };
}

export const ruleOf = (regions: RegionDraft[]): LayoutRule =>
  regions.length === 1 ? regionOf(regions[0]) : regions.map(regionOf);

export const drugTitle = ({ name }: DrugDraft, position: number) => name.trim() || `Drug ${position + 1}`;

/** A pair's drugs each have a series of doses. A further one may have one dose throughout. */
function drugLacks(drug: DrugDraft, position: number): string | null {
  const title = drugTitle(drug, position);
  const [doses, folds] = [drug.doses, drug.fold].map(numbersOf);
  if (position < 2 && drug.places.trim() === '')
    return `Drag over the doses of ${title}, from the highest to the lowest.`;
  if (drug.name.trim() === '') return `Name ${title.toLowerCase()}.`;
  if (!doses.some((dose) => dose > 0) || !doses.every((dose) => dose >= 0 && dose < Infinity))
    return `Give ${title} a top dose, such as 1000 or 0.5, or list its doses with spaces between them.`;
  const needsFold = doses.length === 1 && (folds.length > 0 || /[-–:,;]/.test(drug.places));
  return needsFold && !(folds.length === 1 && folds[0] >= 1 && folds[0] < Infinity)
    ? `Give ${title} a dilution of 1 or more: 2 halves the dose at each step.`
    : null;
}

/** The next thing to do before the layout can be used; null once there is none. */
export function lacking(regions: RegionDraft[], format: Format): string | null {
  for (const [i, { drugs, wells }] of regions.entries()) {
    const unplaced = regions.length > 1 && drugs.length > 0 && wells.trim() === '';
    const [first] = [
      ...(unplaced ? ['Drag over its area, with the row and the column that have one drug alone.'] : []),
      ...drugs.flatMap((drug, position) => ((position < 2 || isBegun(drug)) && drugLacks(drug, position)) || []),
    ];
    if (first) return regions.length > 1 ? `Pair ${i + 1}: ${first}` : first;
  }
  return orElse<string | null>(
    () => (wellsByRule(ruleOf(regions), format), null),
    ({ notice }) => asSentence(notice.message.replace(`${RULE}: `, '')),
  );
}

export interface WellContents {
  control?: Control;
  /** NaN for a drug that is there in a dose not yet given. */
  doses?: Dose[];
}

/** What the draft puts in each well so far. */
export function contentsOf(regions: RegionDraft[], format: Format): Map<number, WellContents> {
  const contents = new Map<number, WellContents>();
  for (const region of regions) {
    const placed = region.drugs.flatMap((drug, position) => {
      const isWhole = drugLacks({ ...drug, name: 'any' }, position) === null;
      const named = { ...drug, name: drugTitle(drug, position), ...(!isWhole && { doses: '1', fold: '1' }) };
      return isWhole || drug.places.trim() ? { drug: named, isWhole } : [];
    });
    const unknown = placed.flatMap(({ drug, isWhole }) => (isWhole ? [] : drug.name));
    const rule = regionOf({ ...region, controls: new Map(), drugs: placed.map(({ drug }) => drug) });
    const wells =
      regions.length > 1 && !rule.wells
        ? []
        : orElse(
            () => [...wellsByRule(rule, format)],
            () => [],
          );
    for (const [position, { drugs }] of wells) {
      const given = drugs.filter(({ dose }) => dose > 0);
      contents.set(position, { doses: given.map((one) => (unknown.includes(one.name) ? { ...one, dose: NaN } : one)) });
    }
  }
  for (const [position, control] of regions.flatMap(({ controls }) => [...controls]))
    contents.set(position, { control });
  return contents;
}

/** A drug's doses run along the stroke's longer side, from where it began. */
function placed(drug: DrugDraft, { from, to }: Stroke): DrugDraft {
  const [down, across] = [rowOf, columnOf].map((of) => Math.abs(of(to) - of(from)));
  const along = down === across ? drug.along : down > across ? 'rows' : 'columns';
  const nameOf = (well: number) => (along === 'rows' ? columnLetter(rowOf(well)) : String(columnOf(well) + 1));
  return { ...drug, along, places: [...new Set([from, to].map(nameOf))].join('-') };
}

/** The draft after a stroke in one of its regions. A well has one role, whichever region gave it. */
export function painted(regions: RegionDraft[], current: number, brush: Brush, stroke: Stroke): RegionDraft[] {
  const region = regions[current];
  if (brush === 'area') return regions.with(current, { ...region, wells: rangeOf(stroke) });
  if (typeof brush === 'number')
    return regions.with(current, { ...region, drugs: region.drugs.with(brush, placed(region.drugs[brush], stroke)) });
  return regions.map((each) => {
    const controls = new Map(each.controls);
    for (const well of wellsOf(stroke)) {
      if (each === region && brush !== 'clear') controls.set(well, brush);
      else controls.delete(well);
    }
    return { ...each, controls };
  });
}
