import { z } from 'zod';
import { hitOptionsSchema } from '../screen/results.js';

export const PLATE_SIZES = [48, 96, 384, 1536] as const;
export const SCHEMES = ['checkerboard', 'rays', 'anchors'] as const;
export const PLAN_LIMITS = { pairs: 100, plates: 100 } as const;

const text = z.string().trim().min(1).max(200);
const dose = z.number().min(1e-18).max(1e18);
const noise = z.number().positive().max(50);
const doseRange = z.tuple([dose, dose]);

const drugSchema = z.strictObject({
  name: text,
  unit: z.string().trim().max(30).optional().describe('Of every dose of this drug'),
  ec50: dose.describe('The dose with half of its greatest effect'),
  slope: z.number().min(0.1).max(20).default(1).describe('The Hill slope'),
  plateau: z.number().min(0).max(100).default(0).describe('The percent viability left at its greatest effect'),
  maxDose: dose.optional().describe('The highest dose allowed'),
  stock: z.union([dose, text]).optional().describe('The stock in solvent: a number in unit, or a text such as "10 mM"'),
});

const pairFields = {
  drugs: z.tuple([drugSchema, drugSchema]),
  cellLine: text.optional(),
  condition: text.optional().describe('Anything else that takes plates of its own, such as a time'),
  cover: z
    .strictObject({ d1: doseRange, d2: doseRange })
    .optional()
    .describe("Each drug's lowest and highest dose that the series must reach"),
};

const pairSchema = z.strictObject({
  ...pairFields,
  noise: noise.optional().describe("In place of the plan's"),
  excess: z
    .number()
    .min(1)
    .max(100)
    .optional()
    .describe(
      'In place of tau, where neither drug acts alone: the points that combinations gain from the doses of cover up',
    ),
  block: z.string().optional().describe('The block that it repeats'),
});

/** `plan.json`. */
export const planSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors; ignored'),
  ...pairFields,
  drugs: pairFields.drugs.optional().describe('The two drugs of a plan for one pair'),
  pairs: z.array(pairSchema).min(1).max(PLAN_LIMITS.pairs).optional().describe('Several pairs, in place of drugs'),
  plate: z.literal(PLATE_SIZES).default(96).describe('Wells on a plate'),
  plates: z
    .int()
    .min(1)
    .max(PLAN_LIMITS.plates)
    .optional()
    .describe('The plates of one experiment, for all pairs together; by default about 100 wells for each pair'),
  noise: noise.default(6).describe("A well's standard deviation, in points of viability"),
  tau: z
    .number()
    .min(0.01)
    .max(100)
    .default(0.5)
    .describe('The weakest interaction worth finding; above 1, antagonism'),
  scheme: z
    .enum(['auto', ...SCHEMES])
    .default('auto')
    .describe('Which doses are combined'),
  replicates: z.int().min(1).max(100).optional().describe("A dose pair's wells on a plate; by default all that fit"),
  layout: z.enum(['rows', 'random']).default('rows').describe('For a multichannel pipette, or for a dispenser'),
  seed: z.int().default(1).describe('Of the random layout, and of the simulations'),
  edge: z.boolean().default(true).describe('Whether the outer wells are used'),
  lowControl: z.enum(['blank', 'killed']).default('blank').describe('Wells without cells, or with killed cells'),
  volume: z.number().min(1).max(2000).optional().describe('Microlitres in a well; by default as usual for the plate'),
  solvent: z.number().min(0.01).max(10).default(0.5).describe('The most solvent in a well, in percent'),
  hits: hitOptionsSchema.prefault({}).describe('What a call needs, and the errors of plates, as in the configuration'),
  simulations: z
    .int()
    .min(10)
    .max(10_000)
    .optional()
    .describe('Simulated experiments for each power; by default as many as its precision needs'),
});

export type PlanInput = z.input<typeof planSchema>;
export type Plan = z.output<typeof planSchema>;
export type PairInput = z.input<typeof pairSchema>;
export type GivenPair = z.output<typeof pairSchema>;
export type Scheme = (typeof SCHEMES)[number];
