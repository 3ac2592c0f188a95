/** One well. Formulas may use any further property. */
export interface Row {
  /** The dose of the first drug; 0 where it is absent. */
  d1: number;
  /** The dose of the second drug; 0 where it is absent. */
  d2: number;
  /** A row whose effect is null or NaN is skipped. */
  effect: number | null;
}
