import { z } from 'zod';

const block = z.string().optional().describe("The block's id. Without it, the rule is for every block");
const dose = (which: string) =>
  z.number().min(0).optional().describe(`The dose of the ${which} drug, in the block's unit`);
const text = (meaning: string) => z.string().trim().min(1).optional().describe(meaning);

/** A rule of `input.exclude`. A well is left out if it fits all that the rule says. */
export const exclusionRuleSchema = z
  .strictObject({
    block,
    d1: dose('first'),
    d2: dose('second'),
    replicate: z
      .int()
      .min(1)
      .optional()
      .describe("As the file numbers it, or else the well's place among those of its doses"),
    plate: z.union([z.string(), z.number()]).optional().describe("The plate's name"),
    well: z
      .string()
      .regex(/^[a-z]{1,2}\d{1,3}$/i, 'a well, such as B7')
      .optional()
      .describe('The position on the plate, such as B7'),
    line: z.int().min(1).optional().describe("The file's line"),
    reason: z.string().trim().min(1).describe('Why, for the record'),
  })
  .refine(
    (rule) => Object.keys(rule).length > 1,
    'The rule must say which wells: by block, d1, d2, replicate, plate, well or line',
  );

/** A rule of `input.names`. For one block it replaces what the file says; for all, it fills in what the file lacks. */
export const nameRuleSchema = z.strictObject({
  block,
  drug1: text("The first drug's name"),
  drug2: text("The second drug's name"),
  unit1: text("The unit of the first drug's doses, which are not converted"),
  unit2: text("The unit of the second drug's doses"),
  cellLine: text('The cell line or strain'),
});

export type ExclusionRule = z.infer<typeof exclusionRuleSchema>;
export type NameRule = z.infer<typeof nameRuleSchema>;

/** What the configuration calls a part of a block, or else what the file does. */
export function givenName(rules: NameRule[], id: string, part: Exclude<keyof NameRule, 'block'>, own: string | null) {
  const from = (wanted?: string) => rules.findLast((rule) => rule.block === wanted && rule[part])?.[part];
  return from(id) ?? own ?? from(undefined) ?? null;
}
