import type { Scale } from '../../shared/model/scale.js';
import { SOME_FILE, type Suggestion } from '../../shared/notices.js';

export const COLUMN_NAMES = {
  d1: 'Dose of drug 1',
  d2: 'Dose of drug 2',
  effect: 'Effect',
  drug1: 'Name of drug 1',
  drug2: 'Name of drug 2',
} as const;

export const SCALE_NAMES: Record<Scale, string> = {
  'viability-percent': 'Viability in %: untreated is 100',
  'viability-fraction': 'Viability as a fraction: untreated is 1',
  'inhibition-percent': 'Inhibition in %: untreated is 0, all dead is 100',
  'inhibition-fraction': 'Inhibition as a fraction: untreated is 0, all dead is 1',
  raw: 'A raw signal, such as counts or absorbance',
};

const KEY_NAMES = new Map(
  Object.entries({
    ...COLUMN_NAMES,
    unit1: 'Unit of drug 1',
    unit2: 'Unit of drug 2',
    blockBy: 'Blocks by',
  }),
);

/** A key of the configuration, or a column's role, as the page names it. */
export const keyName = (key: string) =>
  KEY_NAMES.get(key) ?? key.charAt(0).toUpperCase() + key.slice(1).replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`);

/** Settings whose key and value would not speak for themselves. */
const SETTINGS = new Map(
  Object.entries({
    'decimal ,': 'The decimal mark is a comma',
    'decimal .': 'The decimal mark is a point',
    'correct spatial': 'Correct edge effects and gradients',
    'keepFailed true': 'Keep the failed plates',
    'files plates': 'The files are plates of one experiment',
    'files repeats': 'The files are repeats',
    'combine all': 'Take the blocks for repeats of one pair',
    'time last': 'Use the last time',
    'time area': 'Use the area under each well’s curve',
    'time rate': 'Use each well’s growth rate',
    [`monotherapy ${SOME_FILE}`]: 'Add a file: the single drugs',
    [`map ${SOME_FILE}`]: 'Add a file: the plate map',
    [`list ${SOME_FILE}`]: 'Add a file: the list of plates',
    [`lines ${SOME_FILE}`]: 'Add a file: the table of cell lines',
    ...Object.fromEntries(Object.entries(SCALE_NAMES).map(([scale, name]) => [`scale ${scale}`, name])),
  }),
);

export const needsFile = (suggestion: Suggestion) => JSON.stringify(suggestion).includes(SOME_FILE);

/** Each setting of a configuration, in words. */
export const settingsInWords = (settings: object): string[] =>
  Object.entries(settings).flatMap(([key, value]) => {
    const known = SETTINGS.get(`${key} ${value}`);
    if (known) return known;
    const values = [value].flat();
    if (values.every((each) => typeof each !== 'object')) return `${keyName(key)} = ${values.join(', ') || 'nothing'}`;
    const parts = values.flatMap((each) => settingsInWords(each ?? {}));
    return key === 'plates' && parts.length === 0 ? 'Normalise within each plate' : parts;
  });
