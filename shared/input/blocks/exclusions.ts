import { notice, type Notice } from '../../notices.js';
import { printable } from '../../text.js';
import { wellName } from '../plates/positions.js';
import { parseWell } from '../vocabulary/well-places.js';
import type { ExclusionRule } from './rules.js';
import { originAt } from './origins.js';
import type { ExcludedWell, Origins } from './schema.js';

/** So that 33.3 names a dose of 33.33. A block's own doses are further apart than this. */
const SAME_DOSE = 0.002;

type Found = Omit<ExcludedWell, 'rule' | 'reason'>;

const isDose = (wanted: number | undefined, dose: number) =>
  wanted === undefined || Math.abs(dose - wanted) <= SAME_DOSE * wanted;

const isPlace = ({ plate, well }: ExclusionRule, found: Pick<Found, 'plate' | 'well'>) =>
  (plate === undefined || String(plate) === found.plate) &&
  (well === undefined || wellName(parseWell(well)) === found.well);

const fits = (rule: ExclusionRule, found: Found) =>
  isDose(rule.d1, found.d1) &&
  isDose(rule.d2, found.d2) &&
  (rule.replicate ?? found.replicate) === found.replicate &&
  (rule.line ?? found.line) === found.line &&
  isPlace(rule, found);

/** Applies `input.exclude`, and counts what each rule leaves out. A well counts once, however often it is asked about. */
export class Exclusions {
  private readonly wells: Set<string>[];

  constructor(private readonly rules: ExclusionRule[]) {
    this.wells = rules.map(() => new Set());
  }

  /** Whether a rule names this well by its place alone. Such a well is no control of its plate either. */
  namesWell(plate: string, position: number): boolean {
    if (position < 0 || this.rules.length === 0) return false;
    const well = wellName(position);
    const named = this.rules.flatMap((rule, i) =>
      rule.well &&
      Object.keys(rule).every((key) => ['plate', 'well', 'reason'].includes(key)) &&
      isPlace(rule, { plate, well })
        ? [i]
        : [],
    );
    for (const i of named) this.wells[i].add(`${plate}\0${well}`);
    return named.length > 0;
  }

  /** The wells of a block that are left out, by their place in it. */
  of(id: string, [d1, d2]: number[][], effect: number[], origins: () => Origins): Map<number, ExcludedWell> {
    const excluded = new Map<number, ExcludedWell>();
    const rules = [...this.rules.entries()].filter(([, { block = id }]) => block === id);
    if (rules.length === 0) return excluded;
    const all = origins();
    const counts = new Map<string, number>();
    effect.forEach((value, row) => {
      const { file, sheet, line, plate, well, replicate } = originAt(all, row);
      const doses = `${d1[row]} ${d2[row]}`;
      counts.set(doses, (counts.get(doses) ?? 0) + 1);
      const own = {
        d1: d1[row],
        d2: d2[row],
        effect: value,
        replicate: replicate ?? (counts.get(doses) as number),
        file,
        sheet,
        line,
        plate,
        well,
      };
      const key = plate && well ? [plate, well] : [file, sheet, line, own.replicate, value, d1[row] + d2[row]];
      for (const [index, rule] of rules.filter(([, rule]) => fits(rule, own))) {
        this.wells[index].add(key.join('\0'));
        if (!excluded.has(row)) excluded.set(row, { ...own, rule: index, reason: rule.reason });
      }
    });
    return excluded;
  }

  /** Each rule, with how many wells it has left out. */
  get applied() {
    return this.rules.map((rule, i) => ({ ...rule, wells: this.wells[i].size }));
  }

  get notices(): Notice[] {
    return this.rules.flatMap((rule, i) => {
      const message = `Rule ${i + 1} of input.exclude matches no well, so it left nothing out: ${printable(JSON.stringify(rule))}. Check its block, doses and place against the results.`;
      return this.wells[i].size === 0 ? notice('exclusion-unmatched', message) : [];
    });
  }
}
