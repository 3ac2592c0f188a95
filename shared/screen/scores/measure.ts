import type { ZodType } from 'zod';
import type { Drug } from '../../model/curves.js';
import type { ScoredBlock } from './score.js';

/** Stands for a number that the data do not support. */
export class Unsupported {
  /** @param limit For a dose outside those tested: the end that it lies beyond. */
  constructor(
    readonly reason: string,
    readonly limit: { below?: number; above?: number } = {},
  ) {}
}

export const orNull = <T>(value: T | Unsupported): T | null => (value instanceof Unsupported ? null : value);

/** The first reason among some values, or null. */
export const reasonAmong = (...values: unknown[]) =>
  values.find((value) => value instanceof Unsupported)?.reason ?? null;

/** A block on which 100 is complete inhibition. */
export interface MeasuredBlock extends ScoredBlock {
  /** Whether the combinations fill most of a checkerboard. */
  checkerboard: boolean;
  names: Record<Drug, string>;
  /** The inhibition, in percent, that counts as no growth. */
  micThreshold: number;
}

/** One number for a whole block. It is in the block's `overall`, in the results, and in a table of the block's page. */
export interface Measure {
  /** Follows the drug's name, where there is a `drug`. */
  label: string;
  /** One sentence, for the schemas and the page. */
  meaning: string;
  drug?: Drug;
  /** A dose is in the unit of `drug`. */
  unit: 'dose' | 'percent';
  of(block: MeasuredBlock): number | Unsupported;
}

/** Numbers that belong together. They are in the block's file alone. */
export interface Detail<T> {
  meaning: string;
  schema: ZodType<T>;
  of(block: MeasuredBlock): T | Unsupported;
}
