import { z } from 'zod';
import type { Cells } from '../../model/cells.js';
import type { Assay } from '../../model/marginals/assay.js';
import { maybeNumber } from '../../model/results.js';
import { isCheckerboard } from '../grid.js';
import { byDetail, type DetailName, DETAILS } from './detail-table.js';
import { type Detail, type MeasuredBlock, orNull, Unsupported } from './measure.js';
import type { ScoredBlock } from './score.js';
import { byMeasure, MEASURES } from './table.js';

export const scoreOptionsSchema = z.strictObject({
  micThreshold: z
    .number()
    .gt(1)
    .max(100)
    .default(90)
    .describe('The inhibition, in percent, that counts as no growth, for the MICs and the FIC index'),
  antimicrobial: z
    .union([z.literal('auto'), z.boolean()])
    .default('auto')
    .describe('Whether reports lead with the MICs and the FIC index; "auto" goes by the names and units in the file'),
});

export type ScoreOptions = z.output<typeof scoreOptionsSchema>;

const DEFAULT_OPTIONS: ScoreOptions = scoreOptionsSchema.parse({});

type DetailOf<Name extends DetailName> = (typeof DETAILS)[Name] extends Detail<infer T> ? T : never;

/** A run that is older than a number has null for it. */
export const measureFields = byMeasure((name) => maybeNumber.default(null).describe(MEASURES[name].meaning));

export const detailFields = {
  ...(byDetail((name) => z.nullable<z.ZodType>(DETAILS[name].schema).default(null).describe(DETAILS[name].meaning)) as {
    [Name in DetailName]: z.ZodDefault<z.ZodNullable<z.ZodType<DetailOf<Name>>>>;
  }),
  nullReasons: z
    .record(z.string(), z.string())
    .default({})
    .describe('By the name of a number of potency or sensitivity, why it is null'),
};

export type Details = z.infer<z.ZodObject<typeof detailFields>>;

const UNSCALED = new Unsupported('The signal has no known level of complete inhibition.');
const USED_UP = new Unsupported('The third drug alone leaves too little to measure a share of.');

/** Every number that belongs to a whole block. `block` is null where the effects cannot be put in percent. */
export function measureBlock(
  block: ScoredBlock | null,
  cells: Cells,
  { readout, names }: Assay,
  options = DEFAULT_OPTIONS,
) {
  if (!block?.bounded) return measured(readout.treatedBaseline && readout.full !== null && block ? USED_UP : UNSCALED);
  return measured({ ...block, checkerboard: isCheckerboard(cells), names, micThreshold: options.micThreshold });
}

/** The same fields, all null for one reason. */
export const unmeasured = (reason: string) => measured(new Unsupported(reason));

function measured(block: MeasuredBlock | Unsupported) {
  const nullReasons: Details['nullReasons'] = {};
  function valueOf<T>(name: string, row: { of(block: MeasuredBlock): T | Unsupported }): T | null {
    const value = block instanceof Unsupported ? block : row.of(block);
    if (value instanceof Unsupported) nullReasons[name] = value.reason;
    return orNull(value);
  }
  return {
    measures: byMeasure((name) => valueOf(name, MEASURES[name])),
    details: { ...byDetail((name) => valueOf<unknown>(name, DETAILS[name])), nullReasons } as Details,
  };
}
