// One simulated experiment, written in each form that a lab might keep it in.

import { Random } from '../../../shared/numerics/random.js';
import { table } from '../reading.js';

export interface Features {
  seed: number;
  third: boolean;
  times: boolean;
  /** Whether a drug alone is measured once for both its pairs. */
  shared: boolean;
  raw: boolean;
  /** One partner is held at two anchor doses. */
  anchored: boolean;
  /** Each plate is laid twice, as independent experiments. */
  repeats: boolean;
  /** One combination is left out by a rule. */
  excluded: boolean;
}

const DOSES = [0, 1, 3, 9, 27];
const PAIRS = [
  { drugs: ['Alpha 1', 'Beta'], tau: 0.3 },
  { drugs: ['Alpha 1', 'Gamma'], tau: 1 },
];
/** A plate's vehicle wells read exactly this, so that normalising them changes nothing but the unit. */
const VEHICLE = 8000;

export type SimulatedWell = ReturnType<typeof simulate>[number];

export function simulate({ seed, third, times, shared, anchored, repeats }: Features) {
  const random = new Random(`every form ${seed}`);
  const plates = (repeats ? ['1', '2'] : ['']).flatMap((experiment) =>
    (times ? [24, 48] : [null]).flatMap((hours) =>
      (third ? [0, 5] : [null]).map((conc3) => ({ experiment, hours, conc3 })),
    ),
  );
  return plates.flatMap(({ experiment, hours, conc3 }) => {
    const treatments = PAIRS.flatMap(({ drugs, tau }, pair) =>
      DOSES.flatMap((conc1) =>
        (anchored ? [0, 3, 9] : DOSES).flatMap((conc2) => {
          if (shared && pair > 0 && conc2 === 0) return [];
          const [drug1, drug2] = [conc1, conc2].map((dose, side) => (shared && dose === 0 ? '' : drugs[side]));
          const strength = ((conc1 / 6 + conc2 / 8) * (hours === 48 ? 1.5 : 1)) / (conc1 && conc2 ? tau : 1);
          const noise = conc1 + conc2 + (conc3 ?? 0) > 0 ? 3 * random.normal() : 0;
          return {
            drug1,
            conc1,
            drug2,
            conc2,
            viability: Number(((conc3 ? 70 : 100) / (1 + strength) + noise).toFixed(2)),
          };
        }),
      ),
    );
    // The doses of the third drug share a plate, since only the wells without it are controls.
    const top = conc3 ? 5 : 0;
    return treatments.map((treatment, i) => ({
      ...treatment,
      experiment,
      hours,
      conc3,
      plate: `Plate ${experiment}${hours ?? 0}`,
      well: `${'ABCDEFGHIJ'[top + Math.floor(i / 12)]}${(i % 12) + 1}`,
    }));
  });
}

const signalOf = ({ viability }: SimulatedWell) => Number(((viability * VEHICLE) / 100).toFixed(1));

const contents = ({ drug1, conc1, drug2, conc2, conc3 }: SimulatedWell) => ({
  ...{ drug1, conc1, drug2, conc2 },
  ...(conc3 !== null && { drug3: 'Delta', conc3 }),
  conc_unit: 'nM',
});

const context = ({ experiment, hours }: SimulatedWell) => ({
  ...(experiment && { experiment }),
  ...(hours && { hpi: hours }),
});

export const asRows = (wells: SimulatedWell[], raw: boolean) =>
  wells.map((well) => ({
    ...context(well),
    ...contents(well),
    ...(raw ? { plate: well.plate, well: well.well, signal: signalOf(well) } : { viability: well.viability }),
  }));

export const csvOf = (rows: object[]) => table(Object.keys(rows[0]).join(), rows.map(Object.values));

/** Labelled matrices, which can hold neither a third drug nor a time. Each has its own copy of the single drugs. */
export function asGrids(wells: SimulatedWell[]) {
  return PAIRS.map(({ drugs }) => {
    const own = wells.filter((well) =>
      [well.drug1, well.drug2].every((name, side) => name === '' || name === drugs[side]),
    );
    const top = [...new Set(own.map(({ conc2 }) => conc2))];
    const line = (dose: number) => [
      dose,
      ...top.map((conc2) => own.find((well) => well.conc1 === dose && well.conc2 === conc2)!.viability),
    ];
    return table(`Drug1:,${drugs[0]}\nDrug2:,${drugs[1]}\nConcUnit:,nM`, [['', ...top], ...DOSES.map(line)]);
  }).join('\n');
}

/** A reader's export for each plate, their map and their list. */
export function asPlates(wells: SimulatedWell[]) {
  const plates = [...new Set(wells.map(({ plate }) => plate))].map((plate) =>
    wells.filter((well) => well.plate === plate),
  );
  return {
    exports: plates.map((own) => [
      `${own[0].plate}.csv`,
      table(
        'Well,Luminescence',
        own.map((well) => [well.well, signalOf(well)]),
      ),
    ]),
    map: csvOf(plates[0].map((well) => ({ well: well.well, ...contents(well) }))),
    list: csvOf(plates.map(([first]) => ({ plate: first.plate, operator: 'AB', ...context(first) }))),
  };
}
