/** Slopes, the shared baseline, plateaus and log EC50s, in the order that every parameter vector starts with. */
export const CURVE_PARAMETERS = ['h1', 'h2', 'b', 'm1', 'm2', 'e1', 'e2'] as const;
export type CurveParameter = (typeof CURVE_PARAMETERS)[number];

/** Both drugs' Hill curves. An inactive drug has its plateau at the baseline. */
export type Curves = Record<CurveParameter, number>;

export type Drug = 1 | 2;
export const DRUGS = [1, 2] as const;

/** For messages where the drugs' names are not known. */
export const DRUG_PHRASES: Record<Drug, string> = { 1: 'the first drug', 2: 'the second drug' };

/** Places in a parameter vector. Drug 2's slope, plateau and log EC50 each follow drug 1's. */
export const SLOPE = 0;
export const BASELINE = 2;
export const PLATEAU = 3;
export const LOG_EC50 = 5;
export const CURVE_COUNT = 7;

export function isCurveParameter(name: string): name is CurveParameter {
  return (CURVE_PARAMETERS as readonly string[]).includes(name);
}

/** A parameter in plain words, with the name under which the tables list it. */
export function parameterPhrase(name: string): string {
  if (name === 'b') return 'the baseline (b)';
  if (!isCurveParameter(name)) return `the coefficient ${name}`;
  const part = { h: 'slope', m: 'plateau', e: 'EC50' }[name[0]];
  return `${DRUG_PHRASES[name[1] === '1' ? 1 : 2]}'s ${part} (${name})`;
}

/** The places of a drug's slope, plateau and log EC50. */
export function placesOf(drug: Drug): [number, number, number] {
  return [SLOPE + drug - 1, PLATEAU + drug - 1, LOG_EC50 + drug - 1];
}

export function curvesFrom(values: readonly number[]): Curves {
  return { h1: values[0], h2: values[1], b: values[2], m1: values[3], m2: values[4], e1: values[5], e2: values[6] };
}

/** The response to one drug alone. */
export function hill(curves: Curves, drug: Drug, dose: number): number {
  const h = drug === 1 ? curves.h1 : curves.h2;
  const m = drug === 1 ? curves.m1 : curves.m2;
  const e = drug === 1 ? curves.e1 : curves.e2;
  return dose > 0 ? curves.b + (m - curves.b) / (1 + Math.exp(h * (e - Math.log(dose)))) : curves.b;
}

/** The curves of a reported fit, which lists no parameters for an inactive drug. */
export function curvesOf(parameters: Readonly<Partial<Record<string, { estimate: number | null }>>>): Curves {
  const value = (name: CurveParameter, absent: number) => parameters[name]?.estimate ?? absent;
  const b = value('b', NaN);
  return {
    h1: value('h1', 1),
    h2: value('h2', 1),
    b,
    m1: value('m1', b),
    m2: value('m2', b),
    e1: value('e1', 0),
    e2: value('e2', 0),
  };
}
