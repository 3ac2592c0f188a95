import type { Call } from '../model/results.js';
import { normalCritical } from '../numerics/distributions.js';
import { benjaminiHochberg, callOf, meanExcess } from '../screen/calls/discoveries.js';
import type { Reference } from '../screen/calls/schema.js';
import { isDoubt } from '../screen/flags/kinds.js';
import type { FlagCode, HitOptions } from '../screen/results.js';
import { type Design, type DoseGrid, unpackDesign, unpackGrid } from './dose-grid.js';
import { type BlockEvidence, isTurned } from './evidence.js';
import type { Combine } from './schema.js';

export interface CampaignSettings {
  level: number;
  hits: HitOptions;
  combine: Combine;
}

const NUMBERS = ['p', 'excess', 'excessSe', 'tau', 'tauLower', 'tauUpper', 'z', 'singleDrugs'] as const;
/** Each holds the code of a text. */
const TEXTS = ['drug1', 'drug2', 'context', 'line', 'repeat', 'reference', 'call', 'doubts', 'design'] as const;

export type NumberField = (typeof NUMBERS)[number];
export type TextField = (typeof TEXTS)[number];

/** The code of a text that is absent. */
export const NONE = -1;

/** A block's evidence counts up to this many standard deviations, so that an overwhelming one is no disagreement. */
const LARGEST_Z = 10;
/** Below this, 1 - p has too few digits, and the tail's asymptote serves. */
const TINY_P = 1e-10;
/** In points. Stands in where a block's test gives no standard error. */
const USUAL_SE = 3;
const DESIGNS_HELD = 1000;

/** The block's p-value as a standard normal deviate, positive for synergy. */
function signedZ(block: BlockEvidence): number {
  const p = Math.max(Number.MIN_VALUE, block.p ?? 1);
  const square = -2 * Math.log(p);
  const size = p < TINY_P ? Math.sqrt(square - Math.log((Math.PI * square) / 2)) : normalCritical(1 - p);
  return Math.sign(block.peakExcess ?? meanExcess(block) ?? 0) * Math.min(LARGEST_Z, size);
}

/** Sorted and without blanks, so that files whose columns differ still match. */
const labelsText = (labels: Record<string, string> = {}) =>
  JSON.stringify(
    Object.entries(labels)
      .filter(([, value]) => value !== '')
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );

const columns = <Name extends string, Column>(names: readonly Name[], make: () => Column) =>
  Object.fromEntries(names.map((name) => [name, make()])) as Record<Name, Column>;

/** What the campaign needs of every block, in typed columns, since there may be a million. */
export class Ledger {
  size = 0;
  readonly ids: string[] = [];
  /** NaN where a block has none. `excess` is over the block's reference. */
  readonly numbers: Record<NumberField, Float64Array>;
  readonly codes: Record<TextField, Int32Array>;
  private readonly texts: string[] = [];
  private readonly codeOfText = new Map<string, number>();
  private readonly gridValues: string[] = [];
  private readonly designs = new Map<number, Design>();
  private readonly contexts = new Map<number, Record<string, string>>();
  private qValues?: Float64Array;

  constructor(
    readonly settings: CampaignSettings,
    capacity: number,
  ) {
    this.numbers = columns(NUMBERS, () => new Float64Array(capacity));
    this.codes = columns(TEXTS, () => new Int32Array(capacity));
  }

  add(block: BlockEvidence): void {
    const { numbers, codes } = this;
    const { identity, drug1, drug2, grid } = block;
    const at = this.size++;
    const excess = meanExcess(block);
    this.ids.push(block.id);
    this.gridValues.push(grid?.values ?? '');
    numbers.p[at] = block.p ?? NaN;
    numbers.excess[at] = excess ?? NaN;
    numbers.excessSe[at] = block.excessSe || USUAL_SE;
    numbers.tau[at] = block.tau ?? NaN;
    numbers.tauLower[at] = block.tauLower ?? NaN;
    numbers.tauUpper[at] = block.tauUpper ?? NaN;
    numbers.z[at] = signedZ(block);
    numbers.singleDrugs[at] = block.singleDrugs;
    const turned = isTurned(drug1, drug2);
    codes.drug1[at] = this.code(turned ? drug2 : drug1);
    codes.drug2[at] = this.code(turned ? drug1 : drug2);
    codes.context[at] = this.code(labelsText(identity?.context));
    codes.line[at] = this.code(identity?.cellLine ?? null);
    codes.repeat[at] = this.code(labelsText(identity?.repeat));
    codes.reference[at] = this.code(excess === null || block.p === null ? null : block.reference);
    codes.call[at] = this.code(callOf(block, 0, this.settings.hits));
    codes.doubts[at] = this.code(block.flags.filter(isDoubt).join() || null);
    codes.design[at] = this.code(grid?.design ?? null);
  }

  private code(text: string | null): number {
    if (text === null) return NONE;
    let code = this.codeOfText.get(text);
    if (code === undefined) this.codeOfText.set(text, (code = this.texts.push(text) - 1));
    return code;
  }

  /** Each block's, once all are added. NaN for a block without a test. */
  get q(): Float64Array {
    return (this.qValues ??= benjaminiHochberg(this.numbers.p));
  }

  text(field: TextField, block: number): string | null {
    const code = this.codes[field][block];
    return code === NONE ? null : this.texts[code];
  }

  labels(field: 'context' | 'repeat', block: number): Record<string, string> {
    return Object.fromEntries(JSON.parse(this.texts[this.codes[field][block]]));
  }

  /** One object for all the blocks of a context. */
  context(block: number): Record<string, string> {
    const code = this.codes.context[block];
    const labels = this.contexts.get(code) ?? this.labels('context', block);
    this.contexts.set(code, labels);
    return labels;
  }

  isNamed(block: number): boolean {
    return this.codes.drug1[block] !== NONE && this.codes.drug2[block] !== NONE;
  }

  /** Null for a block without a test or without an excess, which counts for nothing. */
  reference(block: number): Reference | null {
    return this.text('reference', block) as Reference | null;
  }

  call(block: number): Call {
    return this.q[block] <= this.settings.hits.fdr ? (this.text('call', block) as Call) : 'none';
  }

  doubts(block: number): FlagCode[] {
    return (this.text('doubts', block)?.split(',') ?? []) as FlagCode[];
  }

  /** Whether two blocks have the same readings, as when a file is given twice. */
  isCopy(block: number, other: number): boolean {
    const { excess, singleDrugs } = this.numbers;
    const isClose = Math.abs(excess[block] - excess[other]) < 1e-3;
    return isClose && singleDrugs[block] === singleDrugs[other] && this.gridValues[block] === this.gridValues[other];
  }

  grid(block: number): DoseGrid | null {
    const code = this.codes.design[block];
    if (code === NONE) return null;
    let design = this.designs.get(code);
    if (!design) {
      if (this.designs.size === DESIGNS_HELD) this.designs.clear();
      this.designs.set(code, (design = unpackDesign(this.texts[code])));
    }
    return unpackGrid(design, this.gridValues[block]);
  }

  distinct(field: TextField, blocks: number[]): number {
    return new Set(blocks.map((block) => this.codes[field][block])).size;
  }

  /** The runs of blocks that agree in the fields, each in the order given. */
  *groups(blocks: ArrayLike<number>, fields: TextField[]): Generator<number[]> {
    const keys = fields.map((field) => this.codes[field]);
    const compare = (a: number, b: number) => {
      for (const codes of keys) if (codes[a] !== codes[b]) return codes[a] - codes[b];
      return 0;
    };
    const sorted = Array.from(blocks).sort(compare);
    for (let start = 0, end = 1; start < sorted.length; start = end++) {
      while (end < sorted.length && compare(sorted[start], sorted[end]) === 0) end++;
      yield sorted.slice(start, end);
    }
  }
}
