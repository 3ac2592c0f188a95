import { groupBy } from '../../../group-by.js';
import { extent } from '../../../numerics/statistics.js';
import { recognise } from '../../vocabulary/column-names.js';
import { meansNoDrug } from '../../vocabulary/no-drug.js';
import { asThousands, plainDigits, roughNumber } from '../../vocabulary/numbers.js';
import { roleWord, setsApart } from '../../vocabulary/roles.js';
import { readTreatment } from '../../vocabulary/treatment-label.js';
import { knownUnit } from '../../vocabulary/units.js';

/** A dose as it heads a row or a column: `10`, `10 uM`, `10_2`, `Taxol 10 nM` or `DMSO`. */
export interface DoseLabel {
  number: string;
  unit: string;
  name: string;
  /** It has a replicate's suffix. */
  suffixed: boolean;
  /** A word for no drug. */
  worded: boolean;
}

/** A row or column of a grid. */
export interface Line extends DoseLabel {
  /** Counted from the corner, from 0. */
  step: number;
  /** Which of its dose's subcolumns it is, from 0. */
  subcolumn: number;
}

export interface Axis {
  /** The lines, split wherever the series starts again. */
  passes: Line[][];
  /** The controls and summaries among them. */
  asides: { step: number; text: string }[];
  /** How many steps it takes up. */
  length: number;
  hasZero: boolean;
  ordered: boolean;
  /** Every dose comes equally often. */
  even: boolean;
}

const MOST_SUBCOLUMNS = 24;
/** Doses differ by more than this ratio, and span the second unless one is 0. Effects seldom do both. */
const [LEAST_STEP, LEAST_SPAN] = [1.04, 3];
/** 5, 10, 25, 50, 75, 100 is as uneven as series come. */
const UNEVEN_STEPS = 4;

const SUFFIX =
  /(?:[_#]\d{1,2}|\s*\((?:rep\w*)?\s*\d{1,2}\)|[\s_.-]+(?:rep(?:licate)?|r)[\s_.]*\d{1,2}|[_ ][a-f]|\.{3}\d+)$/i;
const LABEL =
  /^(?:(\p{L}.*?|\d+-?\p{L}{2}.*?)[\s_:=(]+|X)?([.,]?\d[\d.,]*(?:e[+-]?\d+)?)[\s_]*([\p{L}%\\×][^\d()]*)?\)?$/iu;
const ASIDE = /^(vc|gc|sc|(growth|virus)[ ._-]?(control|ctrl|only)|mean|average|avg|sd|stdev|sem|cv|totals?|sum)$/i;

/** A line of controls or of summaries. */
export function isAside(cell: string) {
  const word = /\d/.test(cell) ? undefined : roleWord(cell.trim());
  return (
    ASIDE.test(cell.trim()) ||
    setsApart(word) ||
    word === 'medium' ||
    (word === 'either' && /c$|control|ctrl|only/i.test(cell))
  );
}

function plainLabel(text: string, suffixed: boolean): DoseLabel | undefined {
  if (roughNumber(text) >= 0 && !text.includes('%'))
    return { number: text, unit: '', name: '', suffixed, worded: false };
  if (meansNoDrug(text)) return { number: '0', unit: '', name: '', suffixed, worded: true };
  // In `Alfa + 1 uM Beta`, the drug without a dose is the one along the other side.
  const dosed = readTreatment(text)?.filter(({ number }) => number !== '') ?? [];
  if (dosed.length > 1) return undefined;
  const [, name = '', number = '', unit = ''] = dosed[0]
    ? ['', dosed[0].name, dosed[0].number, dosed[0].unit]
    : (LABEL.exec(text) ?? []);
  if (!(roughNumber(number) >= 0) || (unit && !knownUnit(unit))) return undefined;
  const role = name && recognise(name)?.role;
  return role && role !== 'dose' && role !== 'drug'
    ? undefined
    : { number, unit: unit.trim(), name, suffixed, worded: false };
}

export function doseLabel(cell: string): DoseLabel | undefined {
  if (cell === '' || cell.length > 80) return undefined;
  const text = plainDigits(cell);
  const stem = text.replace(SUFFIX, '');
  return (stem !== text && plainLabel(stem, true)) || plainLabel(text, false);
}

/** Before headings such as `Beta_0.5`, this one heads the other drug alone. */
const saysAlone = (text: string) =>
  recognise(text)?.role === 'effect' || /[ _](?:alone|only)$|^(?:no|without|w\/o|-) ?\p{L}/iu.test(text);

/** R and pandas tell repeated names apart as 3, 3.1, 3.2. Returns how often each is repeated. */
function numberedRepeats(cellAt: (step: number) => string) {
  let count = 1;
  while (count < 10 && cellAt(count) === `${cellAt(0)}.${count}`) count++;
  const repeated = (start: number) => cellAt(start + count - 1) === `${cellAt(start)}.${count - 1}`;
  return count > 1 && repeated(count) && repeated(2 * count) ? count : 1;
}

/** Prism writes a dose once over all its replicates, and so does a merged cell. */
function subcolumnCount(cellAt: (step: number) => string) {
  let count = 1;
  while (count <= MOST_SUBCOLUMNS && cellAt(count) === '') count++;
  const spaced = cellAt(count + 1) === '' && doseLabel(cellAt(count)) && doseLabel(cellAt(2 * count));
  return count > 1 && spaced ? count : 1;
}

/** Splits the lines wherever a dose comes back, unless it is only a closing 0. */
function inPasses(lines: Line[], value: (line: Line) => number) {
  const passes: Line[][] = [[]];
  let seen = new Set<number>();
  const lastDosed = lines.findLastIndex((line) => value(line) > 0);
  lines.forEach((line, i) => {
    const dose = value(line);
    if (seen.has(dose) && dose !== value(lines[i - 1]) && i <= lastDosed) {
      passes.push([]);
      seen = new Set();
    }
    seen.add(dose);
    passes[passes.length - 1].push(line);
  });
  return passes;
}

/** Whether doses rise by similar ratios or by similar amounts. The effects along a curve do neither. */
function isRegular(sorted: number[]) {
  return [Math.log, Number].some((scale) => {
    const [least, greatest] = extent(sorted.slice(1).map((dose, i) => scale(dose) - scale(sorted[i])));
    return greatest <= UNEVEN_STEPS * least;
  });
}

/** Undefined unless the lines are a series of doses, or the same series several times. */
function asSeries(lines: Line[], read: (number: string) => number) {
  const value = ({ number, unit }: Line) => read(number) * 10 ** (knownUnit(unit)?.power ?? 0);
  const passes = inPasses(lines, value);
  const series = passes.map((pass) => [...new Set(pass.map(value))].filter((dose) => dose > 0));
  const [doses] = series;
  const sorted = doses.toSorted((a, b) => a - b);
  const hasZero = lines.some((line) => value(line) === 0);
  const hasUnit = lines.some(({ unit }) => unit);
  const counts = [...groupBy(lines, value).values()].map(({ length }) => length);

  if (doses.length === 0 || counts.length < 2 || series.some((other) => other.join() !== doses.join()))
    return undefined;
  if (sorted.some((dose, i) => i > 0 && dose < LEAST_STEP * sorted[i - 1])) return undefined;
  // Without 0 or a unit, 1, 2, 3 numbers rows or replicates, and `Plate 4` is no dose.
  const counting = sorted.every((dose, i) => dose === sorted[0] + i) || lines.some(({ name }) => name);
  if (!hasZero && !hasUnit && (counting || sorted[sorted.length - 1] < LEAST_SPAN * sorted[0])) return undefined;
  if (!hasZero && !hasUnit && !isRegular(sorted)) return undefined;
  // Where a dose comes once, `0_5` may be 0.5.
  if (lines.some(({ suffixed }) => suffixed) && counts.includes(1)) return undefined;
  const ordered = [sorted, sorted.toReversed()].some((order) => order.join() === doses.join());
  return { passes, hasZero, ordered, even: counts.every((count) => count === counts[0]) };
}

/** Reads doses outward from a corner, up to the first cell that is neither a dose nor a known control. */
export function readAxis(cellAt: (step: number) => string): Axis | undefined {
  const repeats = numberedRepeats(cellAt);
  const stride = repeats > 1 ? repeats : subcolumnCount(cellAt);
  const asides: Axis['asides'] = [];
  const all: Line[] = [];
  let length = 0;
  for (; ; length += stride) {
    const text = cellAt(length);
    const isFirst = length === 0 && saysAlone(text) && doseLabel(cellAt(stride))?.name;
    const label = doseLabel(text) ?? (isFirst ? plainLabel('control', false) : undefined);
    if (!label && !isAside(text)) break;
    for (let subcolumn = 0; subcolumn < stride; subcolumn++) {
      const step = length + subcolumn;
      if (subcolumn > 0 && repeats === 1 && cellAt(step) !== '') return undefined;
      if (label) all.push({ ...label, step, subcolumn });
      else asides.push({ step, text: text.trim() });
    }
  }
  // Beside a dose of 0, a line named `control` has neither drug.
  const zero = all.some(({ number, worded }) => !worded && roughNumber(number) === 0);
  for (const { step, worded } of all) if (zero && worded) asides.push({ step, text: cellAt(step).trim() });
  const lines = all.filter(({ worded }) => !(zero && worded));
  const names = lines.map(({ name }) => name).filter(Boolean);
  if (new Set(names).size > 1 || (names.length > 0 && names.length < lines.length / 2)) return undefined;
  const readings = [roughNumber, asThousands].flatMap((read) => asSeries(lines, read) ?? []);
  const series = readings.find(({ ordered }) => ordered) ?? readings.at(0);
  return series && { ...series, asides, length };
}
