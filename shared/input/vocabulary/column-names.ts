import { knownUnit } from './units.js';

export type ColumnRole =
  | 'dose'
  | 'drug'
  | 'unit'
  | 'effect'
  | 'block'
  | 'experiment'
  | 'batch'
  | 'cellLine'
  | 'plate'
  | 'ray'
  | 'replicate'
  | 'strain'
  | 'time'
  | 'condition'
  | 'study';

export type EffectKind = 'viability' | 'inhibition' | 'raw';

/** What a header says about its column. */
export interface Meaning {
  role: ColumnRole;
  /** 0 for a clear name. A vaguer one counts only where no clearer column has the role. */
  vagueness: number;
  /** Which drug: `1`, `b`, `row` and so on, or empty. For replicate effects, their number. */
  tag: string;
  /** The name without its tag. */
  stem: string;
}

const TAG = '(?<tag>[1-9abcr]|row|col|column|anchor|library)';
const DOSE = '(?:conc|concs|concn|concentration|concentrations|dose|doses|dosage)';
const DRUG = '(?:drug|cpd|cmpd|compound|agent|treatment|inhibitor)';
const ANTI = '(?:ab|abx|antibiotic|antimicrobial|antifungal|antiviral)';
const UNIT = 'units?';
const VIABILITY = 'viab(?:ility)?|viable|survival|surviving|growth|fu|unaffected';
const INHIBITION = 'inhib(?:ition)?|inh|fa|affected|kill(?:ing)?|death|(?:cyto)?toxicity|mortality';
const RAW = 'signal|luminescence|fluorescence|absorbance|intensity|rlu|rfu|od(?:\\d{3})?|counts?';
const QUALIFIERS = '(?:x|percent|percentage|pct|perc|fraction|frac|relative|rel|normali[sz]ed|norm|cell|raw)*';
const OF_CONTROL = '(?:(?:of|to|vs)?(?:control|ctrl|dmso|untreated))?';
const REPLICATE = '(?:(?:replicate|rep|r)?(?<tag>\\d{1,3}))?';
const effect = (words: string) => `${QUALIFIERS}(?:${words})${QUALIFIERS}${OF_CONTROL}${REPLICATE}`;

/** The vagueness of names that count only where none of the usual ones is there. */
export const LAST_RESORT = 3;

/** Whole names, in lower case and without punctuation. The first match wins. */
const NAMES = (
  [
    ['dose', 0, `d(?<tag>[1-9])`],
    ['dose', 0, `${DOSE}(?:of)?${DRUG}?${TAG}?`],
    ['dose', 0, `${DRUG}?${TAG}?${DOSE}`],
    ['dose', 0, `${DRUG}${DOSE}${TAG}`],
    ['dose', 1, `(?<tag>row|col|column|anchor|library)${DRUG}${DOSE}`],
    ['dose', LAST_RESORT, `${ANTI}(?<tag>[1-9])${DOSE}`],
    ['dose', LAST_RESORT, `${DOSE}${ANTI}(?<tag>[1-9])`],
    ['dose', 1, `(?<tag>[abc])`],
    ['dose', 1, `c(?<tag>[1-3])`],
    ['unit', 0, `${DRUG}?${DOSE}?${UNIT}${DRUG}?${TAG}?`],
    ['unit', 0, `(?:d|${DRUG}?${DOSE}?)${TAG}${DOSE}?${UNIT}`],
    ['drug', 0, `${DRUG}${TAG}?(?:name)?`],
    ['drug', 0, `(?:${DRUG}name|name${DRUG})${TAG}?`],
    ['drug', 0, `(?<tag>row|col|anchor|library)(?:name|${DRUG})`],
    ['drug', 1, `${DRUG}${TAG}?id`],
    ['drug', 1, `(?:${DRUG}id)${TAG}`],
    ['drug', 2, `nsc(?<tag>[1-9])?`],
    ['drug', LAST_RESORT, `${ANTI}(?<tag>[1-9ab])(?:name)?`],
    ['drug', LAST_RESORT, `(?<tag>row|col|column)${DRUG}(?:name)?`],
    ['drug', LAST_RESORT, `gnumber(?<tag>[1-9])?`],
    ['effect', 0, effect(`effect|response|growthinhibition|${VIABILITY}|${INHIBITION}`)],
    [
      'effect',
      0,
      effect('(?:percent|percentage|pct|fraction)(?:cells)?infect(?:ed|ion)|infect(?:ed|ion)(?:percent|pct|rate)'),
    ],
    ['effect', 1, effect(`e|y|resp|value|readout|measurement|activity|${RAW}`)],
    ['effect', 1, `(?:replicate|rep)(?<tag>\\d{1,3})`],
    ['effect', 1, `(?:mean|avg|average)${effect(`effect|response|${VIABILITY}|${INHIBITION}`)}`],
    ['effect', 1, `(?:percent|pct)?(?:of)control|(?:percent|pct)control|poc`],
    ['effect', 1, `${QUALIFIERS}(?:effect|response|${VIABILITY}|${INHIBITION})(?:at)?\\d+(?:h|hrs?|hours)`],
    ['effect', LAST_RESORT, `readoutvalue|gr(?:value)?|dead|alive|survivors|responders`],
    ['block', 0, `(?:block|pair|matrix)(?:id|index|no|nr|number)?|(?:combination|combo)id`],
    ['experiment', 0, `(?:exp|expt|experiment)(?:id|no|nr|number|name)?`],
    ['batch', 0, `batch(?:id|no|nr|number|name)?`],
    ['cellLine', 0, `cell(?:line|lines|linename|lineid|name|type)`],
    ['cellLine', 1, `cell|cellid|sample|sampleid|samplename`],
    ['plate', 0, `plate(?:id|no|nr|number|name)?`],
    ['plate', 1, `(?:plate)?barcode`],
    ['ray', 0, `ray(?:id|no|nr|number)?`],
    ['replicate', 0, `(?:tech|technical|bio|biological)?(?:rep|repl|replicate|repeat)(?:id|no|nr|number)?`],
    ['strain', 0, `(?:bacterial|virus|viral|yeast)?(?:strain|isolate|organism|species)s?(?:id|no|nr|number|name)?`],
    [
      'time',
      0,
      `(?:incubation|exposure|treatment|elapsed)?(?:time|timepoint|duration)(?:in)?(?:h|hrs?|hours|d|days|min)?`,
    ],
    ['time', 0, `hours?|hrs?|days?|minutes|hpi|dpi|elapsed(?:h|hrs?|hours|d|days|min)?`],
    ['condition', 0, `(?:growth|culture|experimental)?conditions?(?:id|name)?`],
    ['study', 0, `study(?:id|no|nr|number|name)?`],
  ] satisfies [ColumnRole, number, string][]
).map(([role, vagueness, pattern]) => ({ role, vagueness, pattern: new RegExp(`^(?:${pattern})$`) }));

/** `first_agent` is `agent1`. */
const ORDINALS = ['first', 'second', 'third'];
const ORDINAL = new RegExp(`(${ORDINALS.join('|')})(${DRUG})`);

const BRACKETS = /[([{]([^()[\]{}]*)[)\]}]/g;
const LOGARITHM = /(?<![a-z])(?:log(?:10|2)?|ln)(?=$|[^a-z]|conc|dose|d\d|[mun]?m$)/;

/** A name in lower case, with only its letters and digits. */
export const plainName = (name: string) =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** For each of a header's names, its place in another header; -1 where that lacks it. */
export function placesIn(other: string[], names: string[]): number[] {
  const theirs = other.map(plainName);
  return names.map(plainName).map((name, i) => (theirs[i] === name ? i : name ? theirs.indexOf(name) : -1));
}

function match(name: string): Meaning | undefined {
  const plain = plainName(name).replace(ORDINAL, (_, nth: string, drug: string) => drug + (ORDINALS.indexOf(nth) + 1));
  for (const { role, vagueness, pattern } of NAMES) {
    const found = pattern.exec(plain);
    const tag = found?.groups?.tag ?? '';
    if (found) return { role, vagueness, tag, stem: plain.replace(/\d+$/, '') };
  }
  return undefined;
}

/** Takes the unit off `Conc1 (µM)`, `dose_a_ng_ml` or `conc2nM`. */
export function splitHeader(header: string): { name: string; unit: string } {
  if (header.length > 100) return { name: header, unit: '' };
  for (const [bracket, inside] of header.matchAll(BRACKETS)) {
    if (knownUnit(inside)) return { name: header.replace(bracket, ''), unit: inside.trim() };
  }
  const text = header.replace(/[._\s]+$/, '');
  for (let start = 1; start < text.length; start++) {
    const unit = text.slice(start).replace(/(?<=\p{L})[._](?=\p{L})/u, '/');
    if (!/^\S/.test(unit) || !knownUnit(unit)) continue;
    const name = text.slice(0, start).replace(/[_. ]in[_. ]$/i, '');
    const apart = /[^\p{L}]$/u.test(text.slice(0, start));
    if (apart || match(name)?.role === 'dose') return { name, unit };
  }
  return { name: header, unit: '' };
}

/** Growth rate inhibition, which runs from 1 through 0, no growth, down to -1. */
export const isGrowthRate = (header: string) => /^gr(values?)?$/.test(plainName(header));

export const isLogarithm = (header: string) => LOGARITHM.test(header.toLowerCase());

export function recognise(header: string): Meaning | undefined {
  if (header.length > 100) return undefined;
  const whole = match(header);
  if (whole) return whole;
  const { name, unit } = splitHeader(isLogarithm(header) ? header.toLowerCase().replace(LOGARITHM, '') : header);
  const bare = match(name);
  // `Drug 1 (nM)` holds doses, not names.
  if (bare?.role === 'drug' && knownUnit(unit)) return { ...bare, role: 'dose' };
  if (bare?.role === 'dose') return { ...bare, vagueness: isLogarithm(header) ? 2 : bare.vagueness };
  if (bare?.role === 'effect' && unit === '%') return bare;
  // An unknown remark in brackets may change the meaning, as in `Viability (SD)`.
  if (/[([{]\s*(sd|se|sem|cv|std|stdev|error|n)\s*[)\]}]/i.test(header)) return undefined;
  const remarked = match(name.replace(BRACKETS, ''));
  return remarked && { ...remarked, vagueness: remarked.vagueness + 1 };
}

/** What an effect column's header says that it measures. */
export function measureOf(header: string): { measure?: EffectKind; percent: boolean } {
  const words = header
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/5.?fu|percent(age)?|fraction|relative|cell|growth(?=inhib)|(?<=[a-z])rep(?=\d)/g, ' ');
  const has = (pattern: string) => new RegExp(`(?<![a-zà-ž])(?:${pattern})(?![a-zà-ž])`).test(words);
  const percent = /%|percent|pct/i.test(header);
  if (has(INHIBITION)) return { measure: 'inhibition', percent };
  if (has(`${VIABILITY}|gr ?value`)) return { measure: 'viability', percent };
  const normalised = percent || /norm|rel(ative|[^a-z])|control|ctrl/i.test(header);
  return { measure: has(RAW) && !normalised ? 'raw' : undefined, percent };
}
