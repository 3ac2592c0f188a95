// Apart from the schemas, so that the report page does not bundle zod.

/** Worst first. */
export const PLATE_STATUSES = ['failed', 'doubtful', 'ok'] as const;

/** The letter of each kind of well in a plate's `layout`. */
export const WELL_LETTERS = {
  combination: 'c',
  single: 's',
  untreated: 'u',
  vehicle: 'v',
  killed: 'k',
  blank: 'b',
  day0: '0',
  ignore: 'i',
  absent: '.',
} as const;

/** By status, and then by Z′ or, where there is none, by the vehicle's CV. */
export function worstFirst(
  a: { status: (typeof PLATE_STATUSES)[number]; zPrime: number | null; vehicleCv: number | null },
  b: typeof a,
): number {
  const rank = ({ status }: typeof a) => PLATE_STATUSES.indexOf(status);
  const merit = ({ zPrime, vehicleCv }: typeof a) => zPrime ?? 1 - (3 * (vehicleCv ?? 0)) / 100;
  return rank(a) - rank(b) || merit(a) - merit(b);
}
