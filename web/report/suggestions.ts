import type { Scale } from '../../shared/model/scale.js';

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

/** Each setting of a configuration, in words. */
export const settingsInWords = (settings: object): string[] =>
  Object.entries(settings).flatMap(([key, value]) => {
    if (key === 'scale' && Object.hasOwn(SCALE_NAMES, value)) return SCALE_NAMES[value as Scale];
    if (key === 'decimal') return `The decimal mark is a ${value === ',' ? 'comma' : 'point'}`;
    if (key === 'correct' && value === 'spatial') return 'Correct edge effects and gradients';
    if (key === 'keepFailed') return 'Keep the failed plates';
    const values = [value].flat();
    if (values.every((each) => typeof each !== 'object')) return `${keyName(key)} = ${values.join(', ') || 'nothing'}`;
    const parts = values.flatMap((each) => settingsInWords(each ?? {}));
    return key === 'plates' && parts.length === 0 ? 'Normalise within each plate' : parts;
  });
