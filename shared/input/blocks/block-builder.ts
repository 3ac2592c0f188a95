import { readoutOf } from '../../model/readout.js';
import { BlockList } from './block-list.js';
import { gatherWells, unifyUnits, type BlockWells } from './block-wells.js';
import { isGrowthRate } from '../vocabulary/column-names.js';
import { drugTitle } from '../vocabulary/drug-title.js';
import { intendedDoses } from './logged-doses.js';
import { separateUntreated } from './untreated-groups.js';
import { quote } from '../messages.js';
import type { ReadFiles } from './store-wells.js';
import { SharedWells } from './shared-wells.js';
import { readMark, splitsWells } from './split-columns.js';
import type { Block } from '../types.js';
import { FIELD, shownName } from './well-store.js';

const THIRD_DRUG =
  'The block is the pair at one dose of a third drug, measured against that dose alone. This is no test of a three-way interaction.';

const SCORES =
  'Every well without both drugs is exactly 0, as in a grid of synergy scores. Give the measured effects instead.';

function looksLikeScores({ doses: [d1, d2], effect }: BlockWells) {
  const single = effect.filter((_, i) => d1[i] === 0 || d2[i] === 0);
  return single.length > 4 && single.every((value) => value === 0) && effect.some((value) => value !== 0);
}

/** Puts blocks together from the stored wells, one at a time and as often as asked. */
export class BlockBuilder {
  readonly list: BlockList;
  readonly shared: SharedWells;
  /** For each carried column, the value of each code. */
  private readonly values: (number | string | null)[][];
  /** A dose column with no known name is probably named after its drug. */
  private readonly headerNames: (string | null)[];

  constructor(private readonly files: ReadFiles) {
    const { wells, identity, main } = files;
    this.list = new BlockList(main.table.name, wells, identity, main.columns);
    this.shared = new SharedWells(wells, this.list, identity);
    this.headerNames = main.columns.drugs.map(({ dose, name }) =>
      dose && !dose.meaning && !name ? drugTitle(dose.name).name || null : null,
    );
    this.values = wells.carried.map(({ texts }, i) => {
      const given = texts.slice(1);
      const numbers = given.map((text) => main.numbers.read(text, () => ({ file: main.table.name })));
      return [null, ...(identity.carried[i].factor || numbers.some(Number.isNaN) ? given : numbers)];
    });
  }

  private splitWarnings(found: BlockWells) {
    const { wells, identity } = this.files;
    if (identity.unused.length === 0) return [];
    const [d1, d2] = found.doses.map((doses) => doses.slice(0, found.ownCount));
    return identity.unused
      .filter((_, column) =>
        splitsWells(
          d1,
          d2,
          d1.map((_, i) => readMark(found.rows[i], found.starts[i] + wells.firstMark, column)),
        ),
      )
      .map(
        (column) =>
          `The column ${quote(column.name)} looks as if it splits the data, but its values were pooled as replicates. To keep them apart: ${this.list.blockByWith(column)}`,
      );
  }

  private cellLine(found: BlockWells, number: number, warnings: string[]) {
    const { wells, identity } = this.files;
    const { cellLine, pooledCellLine, carried } = identity;
    if (!pooledCellLine) return (cellLine && this.list.value(wells.group(number), cellLine)) || null;
    const codes = [...new Set(found.field(FIELD.cellLine))].filter(Boolean);
    if (codes.length > 1 && !carried.some(({ column }) => column === pooledCellLine)) {
      warnings.push(
        `Several cell lines were pooled as replicates. To keep them apart: ${this.list.blockByWith(pooledCellLine)}`,
      );
    }
    return codes.length === 1 ? wells.cellLines.texts[codes[0]] : null;
  }

  private thirdDrug(number: number) {
    const third = this.files.main.columns.third;
    if (!third) return undefined;
    const [name, dose] = [third.nameKey, third.doseKey].map((key) =>
      key ? this.list.value(this.files.wells.group(number), key) : '',
    );
    return { ...third.label(name), dose: Number(dose), key: third.doseKey.name };
  }

  gather(index: number) {
    const { files, list } = this;
    return gatherWells(files.main.table.name, files.wells, list, this.shared, list.groups[index]);
  }

  build(index: number): { block: Block; found: BlockWells } {
    const { wells, identity, main } = this.files;
    const { list } = this;
    const number = list.groups[index];
    const group = wells.group(number);
    const found = this.gather(index);
    const units = [0, 1].map((side) => unifyUnits(found, side, wells, main.table.name, number));
    const label = (side: number) => ({
      name: shownName(group.drugs[side]) || this.headerNames[side],
      unit: units[side].unit,
    });
    const doses = intendedDoses(found.doses);
    found.logged = doses !== found.doses;
    [found.doses[0], found.doses[1]] = doses;
    const groups = separateUntreated(found);
    const thirdDrug = this.thirdDrug(number);
    const [d1, d2] = found.doses;
    const { effect } = found;

    const warnings = this.splitWarnings(found);
    if (groups) warnings.push(groups);
    if (main.table.layout.unfolding && looksLikeScores(found)) warnings.push(SCORES);
    if (thirdDrug) warnings.push(THIRD_DRUG);
    if (units.some(({ assumed }) => assumed))
      warnings.push("Some doses have no unit, and were taken to have that of the drug's other doses.");
    if (found.borrowed)
      warnings.push(
        'Monotherapy or untreated wells were taken from other block ids, because the block has none of its own.',
      );
    if (found.otherPlates)
      warnings.push(
        'Monotherapy or untreated wells come from other plates than the combinations, so a difference between plates would look like an interaction.',
      );
    if (found.copied)
      warnings.push(
        'A drug is combined with itself, and some of its monotherapy wells serve both curves, so intervals are too narrow.',
      );

    const columns = identity.carried.map(({ name }, i) => [
      name,
      found.field(FIELD.carried + i).map((code) => this.values[i][code]),
    ]);
    const keysOf = (some: typeof list.keys) =>
      Object.fromEntries(some.map((column) => [column.name, list.value(group, column)]));
    const drugs: Block['drugs'] = [label(0), label(1)];
    const cellLine = this.cellLine(found, number, warnings);
    const [first, second] = drugs.flatMap(({ name }) => name ?? []).sort();
    const others = list.keys.filter((column) => identity.context.includes(column) && column !== identity.cellLine);
    const repeat = others.filter(({ meaning }) => ['block', 'experiment', 'batch'].includes(meaning?.role ?? ''));
    const block: Block = {
      id: list.ids[index],
      keys: keysOf(list.keys),
      drugs,
      cellLine,
      identity: {
        pair: second === undefined ? null : [first, second],
        cellLine,
        repeat: keysOf(repeat),
        context: keysOf(others.filter((column) => !repeat.includes(column))),
      },
      readout: readoutOf('raw'),
      notices: [],
      ...(thirdDrug && { thirdDrug }),
      ...(thirdDrug?.dose && { footing: 'third-drug' }),
      ...(isGrowthRate(main.columns.effects[0].name) && { growthRate: true }),
      observations: { d1, d2, effect, columns: Object.fromEntries(columns) },
      warnings,
    };
    return { block, found };
  }
}
