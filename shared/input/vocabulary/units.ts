const PREFIXES: Record<string, number> = { '': 0, d: -1, m: -3, u: -6, n: -9, p: -12, f: -15, k: 3 };
const SPELLED: Record<string, string> = { milli: 'm', micro: 'u', nano: 'n', pico: 'p', mc: 'u' };

/** One unit is `10 ** power` of its kind's base unit. Only units of one kind convert. */
export interface Unit {
  kind: string;
  power: number;
}

const plainUnit = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s${}]/g, '')
    .replace(/\\*mu(?=[mg])|â?μ/g, 'u')
    .replace(/milli|micro|nano|pico|mc(?=g)/g, (word) => SPELLED[word]);

/** Undefined for text that is not known as a unit of dose. */
export function knownUnit(text: string): Unit | undefined {
  const plain = plainUnit(text);
  const molar = /^([munpf]?)(?:m|molar|mol(?:\/?l)?)$/.exec(plain);
  if (molar) return { kind: plain.endsWith('mol') ? 'mol' : 'molar', power: PREFIXES[molar[1]] };
  const ratio = /^([munp]?)(g|i?u|mol)(?:\/|per)?(?:([mud]?)l|(kg))$/.exec(plain);
  if (ratio?.[4]) return { kind: `${ratio[2]}/kg`, power: PREFIXES[ratio[1]] };
  if (ratio)
    return { kind: ratio[2] === 'mol' ? 'molar' : `${ratio[2]}/l`, power: PREFIXES[ratio[1]] - PREFIXES[ratio[3]] };
  const mass = /^([munp])g$/.exec(plain);
  if (mass) return { kind: 'g', power: PREFIXES[mass[1]] };
  return /^(%|gy|ppm|moi|x?mic)$/.test(plain) ? { kind: plain, power: 0 } : undefined;
}

/** Combenefit's units are written for TeX, as `\muM`. */
export const shownUnit = (text: string) => (text.includes('\\') ? text.replace(/\$?\{?\\+mu\}?\$?\s*/, 'u') : text);

/** An unknown unit is a kind of its own. */
export const parseUnit = (text: string): Unit => knownUnit(text) ?? { kind: `other ${plainUnit(text)}`, power: 0 };

/** Moves the decimal point in the text, so that 0.3 uM is exactly the 300 nM of another row. */
export function convertDose(dose: number, from: Unit, to: Unit) {
  if (from.power === to.power) return dose;
  const [digits, exponent] = dose.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + from.power - to.power}`);
}

/** Splits `10 nM` into its number and its unit. */
export function splitUnit(cell: string): [number: string, unit: string] | undefined {
  const parts = cell.length < 50 ? /^(.*?[\d.])\s*([\p{L}%\\][^\d]*)$/u.exec(cell) : null;
  return parts && knownUnit(parts[2]) ? [parts[1], parts[2]] : undefined;
}
