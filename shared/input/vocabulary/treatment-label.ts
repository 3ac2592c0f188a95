import { meansNoDrug, SOLVENT } from './no-drug.js';
import { plainDigits } from './numbers.js';
import { knownUnit } from './units.js';

/** A drug that a label names. The number is as it is written, and empty where the label gives none. */
export interface LabelledDose {
  name: string;
  number: string;
  unit: string;
}

const LONGEST_LABEL = 200;
const BETWEEN_DRUGS = /(?<![\d.]e)\+|[&;]|,\s|\s(?:and|plus|with)\s|\s\/\s/i;
/** A number that is no part of a name, as that of MK-2206 is, and what may be its unit. */
const AMOUNT = /(?<![\p{L}\d.,-])(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)[ _]?([\p{L}%]+(?:\/\p{L}+)?)/giu;

const bare = (text: string) => text.replace(/^[\s_:=@,()[\]/-]+|(?:[\s_:=@,([/-]|\bat\b)+$/g, '');

function dosesIn(part: string): LabelledDose[] | undefined {
  const amounts = [...part.matchAll(AMOUNT)].filter(([, , unit]) => knownUnit(unit));
  if (amounts.length === 0) return bare(part) === '' ? [] : [{ name: bare(part), number: '', unit: '' }];
  const ends = [0, ...amounts.map(({ index, 0: { length } }) => index + length)];
  const words = ends.map((from, i) => bare(part.slice(from, amounts[i]?.index)));
  // Each name stands before its dose, or each after it.
  const names = words[0] === '' ? words.slice(1) : words.slice(0, -1);
  if (names.includes('') || (words[0] !== '' && words.at(-1) !== '')) return undefined;
  return amounts.map(([, number, unit], i) => ({ name: names[i], number, unit }));
}

/** The drugs of `Alfa_40uM+Beta_8uM` or `2.5 nM Alfa 8 uM Beta`; none for `Vehicle`; undefined if it is no such label. */
export function readTreatment(label: string): LabelledDose[] | undefined {
  if (label.length > LONGEST_LABEL) return undefined;
  const text = plainDigits(label);
  if (meansNoDrug(text)) return [];
  const parts = text.split(BETWEEN_DRUGS).map(dosesIn);
  return parts.includes(undefined)
    ? undefined
    : (parts as LabelledDose[][]).flat().filter(({ name }) => !SOLVENT.test(name));
}
