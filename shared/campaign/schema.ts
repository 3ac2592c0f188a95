import { z } from 'zod';
import { callSchema, maybeNumber } from '../model/results.js';
import { referenceSchema } from '../screen/calls/schema.js';
import { flagCodeSchema } from '../screen/results.js';

export const combineSchema = z
  .enum(['named', 'all', 'none'])
  .default('named')
  .describe(
    'Which blocks are combined into repeats and panels: those that name their drugs; all, taking those without names for one pair; or none',
  );

const maybeText = z.string().nullable();

const pairFields = {
  drug1: maybeText.describe('The names are sorted. Null for a drug without a name'),
  drug2: maybeText,
  context: z.record(z.string(), z.string()).describe('The keys that are never pooled, such as time or a third drug'),
  firstBlock: z.string().describe("The id of the pair's first block, by which the tables refer to each other"),
};

const unitFields = {
  unit1: maybeText.describe("Of drug1's doses"),
  unit2: maybeText.describe("Of drug2's doses"),
};

const excessMapSchema = z
  .object({ d1: z.array(z.number()), d2: z.array(z.number()), excess: z.array(z.number()), ...unitFields })
  .describe("The excess at each combination, column by column. d1 is the dose of the row's drug1");

const estimateFields = {
  excess: maybeNumber.describe('The mean excess over the reference, in points of inhibition'),
  excessLower: maybeNumber,
  excessUpper: maybeNumber,
  tau: maybeNumber.describe('Below 1 is synergy'),
  tauLower: maybeNumber,
  tauUpper: maybeNumber,
};

/** An experiment of a repeats row, or a line of a panel row. */
export const memberSchema = z.object({
  label: z.string().describe("The experiment's keys, or the line's name"),
  blocks: z.array(z.string()).describe('The ids of its blocks'),
  used: z.boolean().describe("False without a test against the row's reference; its numbers are then null"),
  ...estimateFields,
  call: callSchema.describe("Its own call: the block's, or that of the line's repeats"),
  doubts: z.array(flagCodeSchema),
  map: excessMapSchema.nullable(),
});

const { drug1, drug2, context, firstBlock } = pairFields;

const verdictFields = {
  drug1,
  drug2,
  cellLine: maybeText.describe('Null in a panel'),
  context,
  experiments: z.int().describe('How many experiments count; in a panel, over all its lines'),
  ...estimateFields,
  p: maybeNumber.describe('Test of no interaction, with the experiment or the line as the unit'),
  q: maybeNumber.describe("Benjamini-Hochberg, over the table's rows"),
  call: callSchema,
  agree: z.boolean().nullable().describe('False if members have opposite calls, or differ more than experiments do'),
  spread: maybeNumber.describe("The standard deviation of the members' excess"),
  peakExcess: maybeNumber.describe("The excess of the region that departs most in the members' mean map"),
  synergy: z.int().describe('Members that are called synergistic alone'),
  antagonism: z.int().describe('Members that are called antagonistic alone'),
  reference: referenceSchema.nullable(),
  doubts: z
    .array(flagCodeSchema)
    .describe('Those of a third or more of the members behind the call and, where few make it, those of the strongest'),
  reason: maybeText.describe('Why there is no test, or why some members do not count'),
  firstBlock,
};

const detailFields = {
  map: excessMapSchema.nullable().describe("The members' mean map"),
  members: z.array(memberSchema),
};

/** A line of `repeats.csv`: one pair in one line and context, over its experiments. */
export const repeatVerdictSchema = z.object(verdictFields);

/** A line of `panel.csv`: one pair in one context, over three or more lines. */
export const panelVerdictSchema = z.object({
  ...verdictFields,
  lines: z.int().describe('How many lines count'),
  heterogeneity: maybeNumber.describe("The standard deviation of the lines' true excess: the spread, less its noise"),
  responding: z.int().describe("Lines with a call, or an excess of hits.minExcess, on the call's side"),
  breadth: z
    .enum(['most', 'some', 'few'])
    .nullable()
    .describe('In how many of its lines the pair works; null without a call'),
  topExcess: maybeNumber.describe(
    "The mean excess of the tenth of the lines, at least two, furthest on the call's side",
  ),
});

export const repeatRowSchema = repeatVerdictSchema.extend(detailFields);
export const panelRowSchema = panelVerdictSchema.extend(detailFields);

const differenceFields = {
  difference: z.number().describe('In points of inhibition'),
  differenceLower: z.number(),
  differenceUpper: z.number(),
  p: z.number(),
  q: z.number(),
};

/** A line of `contrasts.jsonl`: one pair in a group of lines, less the same in the column's other lines. */
export const contrastRowSchema = z.object({
  drug1,
  drug2,
  context,
  column: z.string().describe('Of the table of lines'),
  group: z.string().describe("The column's value in the group's lines"),
  versus: maybeText.describe("The other lines' value; null where they have several"),
  measure: z.enum(['excess', 'inhibition']).describe("The mean excess, or the combination's mean effect"),
  lines: z.int().describe('In the group'),
  otherLines: z.int(),
  mean: z.number().describe('In the group'),
  otherMean: z.number(),
  ...differenceFields,
  firstBlock,
});

/** A line of `selectivity.jsonl`: one pair at one combination of doses, in tumour lines less normal ones. */
export const selectivityRowSchema = z.object({
  drug1,
  drug2,
  context,
  d1: z.number(),
  d2: z.number(),
  ...unitFields,
  tumourLines: z.int(),
  normalLines: z.int(),
  tumour: z.number().describe('Mean inhibition of the tumour lines, in percent'),
  normal: z.number().describe('Mean inhibition of the normal lines'),
  worstNormal: z.number().describe('Inhibition of the normal line that suffers most'),
  ...differenceFields,
  selective: z.boolean().describe('Whether these doses kill the tumour lines and spare the normal ones'),
  firstBlock,
});

const verdictsSummary = <Verdict extends z.ZodType>(verdict: Verdict) =>
  z.object({ rows: z.int(), byCall: z.record(callSchema, z.int()), top: z.array(verdict).describe('The first rows') });

const findingsSummary = <Row extends z.ZodType>(row: Row) =>
  z.object({ rows: z.int(), found: z.int(), top: z.array(row).describe('The first of those found') });

export const linesSummarySchema = z.object({
  name: z.string(),
  sha256: z.string(),
  columns: z.array(z.string()).describe('Besides the names of the lines'),
  matched: z
    .array(z.object({ cellLine: z.string(), groups: z.array(maybeText) }))
    .describe('Each line as the data name it, with its group in each column; null is unknown'),
  notInTable: z.array(z.string()).describe('Lines of the data that the table lacks'),
  notInData: z.array(z.string()).describe('Lines of the table that the data lack'),
});

/** In `summary.json`. Each is null where the run has no such table. */
export const combinedSummaryFields = {
  repeats: verdictsSummary(repeatVerdictSchema).nullable().default(null),
  panel: verdictsSummary(panelVerdictSchema).nullable().default(null),
  contrasts: findingsSummary(contrastRowSchema).nullable().default(null).describe('Found: q is within hits.fdr'),
  selectivity: findingsSummary(selectivityRowSchema).nullable().default(null).describe('Found: selective'),
  lines: linesSummarySchema.nullable().default(null).describe('The table of lines'),
};

/** The tables that combine blocks, each in ranked order. */
export const COMBINED_SCHEMAS = {
  repeats: repeatRowSchema,
  panel: panelRowSchema,
  contrasts: contrastRowSchema,
  selectivity: selectivityRowSchema,
};

export type CombinedName = keyof typeof COMBINED_SCHEMAS;
export const COMBINED_NAMES = Object.keys(COMBINED_SCHEMAS) as CombinedName[];

export type CombinedRow<Name extends CombinedName> = z.infer<(typeof COMBINED_SCHEMAS)[Name]>;
export type CombinedRows = { [Name in CombinedName]: CombinedRow<Name>[] };
export type CombinedSummary = z.infer<z.ZodObject<typeof combinedSummaryFields>>;
export type Combine = z.infer<typeof combineSchema>;
export type ExcessMap = z.infer<typeof excessMapSchema>;
export type Member = z.infer<typeof memberSchema>;
export type RepeatVerdict = z.infer<typeof repeatVerdictSchema>;
export type PanelVerdict = z.infer<typeof panelVerdictSchema>;
export type RepeatRow = z.infer<typeof repeatRowSchema>;
export type PanelRow = z.infer<typeof panelRowSchema>;
export type ContrastRow = z.infer<typeof contrastRowSchema>;
export type SelectivityRow = z.infer<typeof selectivityRowSchema>;
export type LinesSummary = z.infer<typeof linesSummarySchema>;

export const NOTHING_COMBINED: CombinedSummary = {
  repeats: null,
  panel: null,
  contrasts: null,
  selectivity: null,
  lines: null,
};
