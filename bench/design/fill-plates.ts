// Fills a design's plates from its map.csv alone. It shares no code with the product: not its model, nor its random numbers.

import Papa from 'papaparse';

export interface TrueDrug {
  name: string;
  ec50: number;
  slope?: number;
  plateau?: number;
}

export interface Assay {
  drugs: TrueDrug[];
  tau: number;
  /** A well's standard deviation, in points of viability. */
  noise: number;
  /** Whether the combinations' potency and signal, and each dilution step, are off as the default `hits` allow. */
  plateErrors?: boolean;
  /** What the outer ring of a 96-well plate reads, as a share of the inside. */
  edge?: number;
}

export const parseCsv = (text: string) =>
  Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;

/** Standard normal numbers, as the sum of twelve of Park and Miller's uniform ones. */
export function normals(seed: number): () => number {
  let state = (1 + seed * 7919) % 2147483647;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Array.from({ length: 12 }, uniform).reduce((total, value) => total + value, -6);
  normal();
  return normal;
}

/** Percent viability: the kill at which the doses, each over the dose that kills as much alone, sum to tau. */
function viability(given: { drug: TrueDrug; dose: number }[], tau: number): number {
  const share = ({ drug: { ec50, slope = 1, plateau = 0 }, dose }: (typeof given)[number], kill: number) =>
    kill < 100 - plateau ? dose / (ec50 * (kill / (100 - plateau - kill)) ** (1 / slope)) : 0;
  let [low, high] = [0, 100];
  for (let turn = 0; turn < 40; turn++) {
    const kill = (low + high) / 2;
    if (given.reduce((total, own) => total + share(own, kill), 0) > (given.length > 1 ? tau : 1)) low = kill;
    else high = kill;
  }
  return 100 - low;
}

/** One experiment, as a plate reader's table of `plate,well,value`. A map without layouts is of the plate P1. */
export function fillPlates(mapCsv: string, assay: Assay, normal: () => number): string {
  const errors = new Map<string, number>();
  const error = (key: string, sd: number) => {
    if (!errors.has(key)) errors.set(key, normal());
    return assay.plateErrors ? Math.exp(sd * Number(errors.get(key))) : 1;
  };
  const lines = parseCsv(mapCsv).map(({ layout: plate = 'P1', well, role, ...row }) => {
    const pair = `${row.drug1}+${row.drug2}`;
    const dosed = [1, 2].filter((i) => Number(row[`conc${i}`]) > 0);
    const given = dosed.map((i) => {
      const [name, dose] = [row[`drug${i}`], Number(row[`conc${i}`])];
      const drug = assay.drugs.find((own) => own.name === name);
      if (!drug) throw new Error(`The map has an unknown drug, ${name}`);
      const potency = dosed.length > 1 ? error(pair, 0.0707) * error(`${pair} ${name}`, 0.0707) : 1;
      return { drug, dose: dose * potency * error(`${pair} ${name} ${dose}`, 0.05) };
    });
    const alive = role === '' ? viability(given, assay.tau) : role === 'vehicle' ? 100 : 0;
    const place = /^[AH]\d+$|^[A-H](1|12)$/.test(well) ? (assay.edge ?? 1) : 1;
    const percent = alive * place * (dosed.length > 1 ? error(plate, 0.03) : 1) + assay.noise * normal();
    const gain = 400 + 90 * (Number(plate.slice(1)) % 3);
    return `${plate},${well},${Math.round(gain * (40 + percent))}`;
  });
  return `plate,well,value\n${lines.join('\n')}\n`;
}
