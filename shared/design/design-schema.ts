import { z } from 'zod';
import { drugSchema } from '../input/schema.js';
import { noticeSchema } from '../notice-schema.js';
import { planSchema, SCHEMES } from './plan-schema.js';

const share = z.number().min(0).max(1);
const pairIndex = z.int().describe('The place in pairs, from 0');

const dilutionStepSchema = z.object({
  dose: z.number().describe('In the well'),
  take: z.number().describe('Microlitres of the tube before; for the first tube, of the solution in solvent'),
  add: z.number().describe('Microlitres of diluent; for the first tube, of plain medium'),
});

const plannedDrugSchema = drugSchema.extend({
  name: z.string(),
  doses: z.array(z.number()).describe('Tested alone, rising'),
  solution: z.number().describe('The concentration in solvent from which the first tube is made'),
  stock: z.number().nullable().describe('In unit'),
  dilutions: z.array(dilutionStepSchema).describe('A serial dilution, from the highest dose down'),
});

const plannedPairSchema = z.object({
  drugs: z.tuple([plannedDrugSchema, plannedDrugSchema]),
  cellLine: z.string().nullable(),
  condition: z.string().nullable(),
  block: z.string().nullable().describe('The block that it repeats'),
  scheme: z.enum(SCHEMES),
  replicates: z.int().describe("A dose pair's wells on each of its plates"),
  plates: z.array(z.string()),
  reasons: z.array(z.string()).describe('Why this scheme, these doses and these replicates'),
});

const wellSchema = z.object({
  well: z.string(),
  role: z.enum(['vehicle', 'blank', 'killed', 'ignore']).nullable().describe('null for a treated well'),
  pair: pairIndex.nullable(),
  conc1: z.number(),
  conc2: z.number(),
});

const plannedPlateSchema = z.object({
  name: z.string(),
  cellLine: z.string().nullable(),
  condition: z.string().nullable(),
  wells: z.array(wellSchema).describe('Every well, row by row'),
});

const sourceWellSchema = z.object({
  plate: z.string(),
  well: z.string(),
  drug: z.string().nullable().describe('null for plain solvent'),
  concentration: z.number().nullable(),
  unit: z.string().nullable(),
  dilution: z.number().nullable().describe('The stock over the concentration'),
  fill: z.number().describe('Microlitres'),
});

const transferSchema = z.object({
  source: z.int().describe('The place in sources, from 0'),
  plate: z.string(),
  well: z.string(),
  volume: z.number().describe('Nanolitres'),
});

/** What is done at the bench. It takes no fit, so a saved report can make it too. */
const protocolSchema = z.object({
  plan: planSchema.describe('With its defaults'),
  pairs: z.array(plannedPairSchema),
  plates: z.array(plannedPlateSchema),
  reasons: z.array(z.string()).describe('Why the plates are laid out as they are'),
  pipetting: z.object({
    volume: z.number().describe('Microlitres in a finished well'),
    strength: z.number().describe('A tube holds this many times its dose'),
    solvent: z.number().describe('Percent, in every well'),
  }),
  dispensing: z
    .object({
      solvent: z.number().describe('Nanolitres, in every well'),
      sources: z.array(sourceWellSchema),
      transfers: z.array(transferSchema),
    })
    .nullable()
    .describe('For an acoustic dispenser; null unless every drug has a stock'),
  notices: z.array(noticeSchema),
});

/** `design.json`. */
export const designSchema = z.object({
  schemaVersion: z.literal(1),
  version: z.string(),
  power: share.describe("The share of simulated experiments with the plan's tau that are called; the pairs' mean"),
  powerWithoutInteraction: share.describe('The share of additive ones that are called, either way'),
  simulations: z.int().describe('The simulated experiments behind power'),
  powerCurve: z
    .array(z.object({ tau: z.number(), experiments: z.int(), power: share }))
    .describe('Against tau, for one experiment and for the verdict from several'),
  powerIfEc50Off: z
    .array(z.object({ drug: z.literal([1, 2]), factor: z.number(), power: share }))
    .describe("Where a drug's true EC50 is factor times the plan's"),
  remedies: z
    .array(
      z.object({
        change: z.enum(['plates', 'plate', 'experiments', 'noise', 'minExcess', 'tau']),
        value: z.number(),
        power: share,
      }),
    )
    .describe('Where power is under 0.8: single changes that reach it'),
  assumptions: z.array(z.string()),
  ...protocolSchema.shape,
  pairs: z.array(plannedPairSchema.extend({ power: share, powerWithoutInteraction: share })),
  files: z
    .record(z.string(), z.string())
    .optional()
    .describe('The SHA-256 of each file that the command wrote beside this one, by which it knows its own'),
});

export type Design = z.output<typeof designSchema>;
export type Protocol = z.output<typeof protocolSchema>;
export type PlannedPair = Protocol['pairs'][number];
export type PlannedPlate = Protocol['plates'][number];
export type PlannedWell = PlannedPlate['wells'][number];
export type Dispensing = NonNullable<Protocol['dispensing']>;
export type Remedy = Design['remedies'][number];
