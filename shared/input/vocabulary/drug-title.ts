import { cleanText } from '../formats/row.js';
import { splitHeader } from './column-names.js';
import { knownUnit } from './units.js';

/** What a column's header or a grid's axis says of its drug. Each part may be empty. */
export interface DrugTitle {
  name: string;
  unit: string;
  /** Whether it has a unit or a word for dose. */
  saysDose: boolean;
}

const DOSE_WORD = /(?<![\p{L}])(?:final[ _.])?(?:conc(?:s|n|entrations?)?|doses?|dosage)(?:[ _]of)?(?!\p{L})\.?/giu;
const GLUED_DOSE_WORD = /(?<=[\p{L}\d])(?:Conc(?:entration)?|Dose)$/u;
const NO_NAME = /^((rows?|col(umn)?s?)?[ _.]?(drugs?|compounds?|agents?|treatments?)?|in)$/i;

/** Reads `Cisplatin (uM)`, `[Cisplatin]`, `conc_cisplatin` or `Cisplatin dose`. */
export function drugTitle(text: string): DrugTitle {
  const title = cleanText(text.slice(0, 200).replace(/[←-⇿▶►▼]|-+>/gu, ' '));
  const bare = title.replace(/^[([]|[)\]]$/g, '');
  if (knownUnit(bare)) return { name: '', unit: bare, saysDose: true };
  const { name: rest, unit } = splitHeader(title);
  const unworded = rest.replace(DOSE_WORD, ' ').replace(GLUED_DOSE_WORD, '');
  const trimmed = unworded.replace(/\(\s*\)/, '').replace(/^[\s_.,:-]+|[\s_.,:/-]+$/g, '');
  const name = trimmed.replace(/^\[(.*)\]$/, '$1');
  return { name: NO_NAME.test(name) ? '' : name, unit, saysDose: unit !== '' || unworded !== rest || name !== trimmed };
}
