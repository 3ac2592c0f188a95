import { readoutOf } from '../../model/readout.js';
import { notice, type Notice } from '../../notices.js';
import { quote } from '../messages.js';
import type { Block, BlockRequest } from '../types.js';
import type { Column } from '../vocabulary/header.js';
import { isMissing, isNumber, roughNumber } from '../vocabulary/numbers.js';
import { isClockOrDate, parseTime } from '../vocabulary/times.js';
import { shownName } from '../well.js';
import { BlockList } from './block-list.js';
import { type BlockWells, gatherWells, lostPlates, originsOf, unifyUnits } from './block-wells.js';
import { identityOf } from './identity.js';
import { isContext } from './key-columns.js';
import { intendedDoses } from './logged-doses.js';
import { givenName } from './rules.js';
import { titleOf } from './several-drugs.js';
import { SharedWells } from './shared-wells.js';
import { readMark, splitsWells } from './split-columns.js';
import type { StoredWells } from './store-wells.js';
import { separateUntreated } from './untreated-groups.js';
import { FIELD, type Group } from './well-store.js';

const NOTICES = {
  'scores-not-effects':
    'Every well without both drugs is exactly 0, as in a grid of synergy scores. Give the measured effects instead.',
  'third-drug':
    'The block is the pair at one dose of a third drug, measured against that dose alone. This is no test of a three-way interaction.',
  'unit-assumed': "Some doses have no unit, and were taken to have that of the drug's other doses.",
  'singles-borrowed':
    'Monotherapy or untreated wells were taken from other block ids or experiments, because the block has none of its own.',
  'singles-on-other-plates':
    'Monotherapy or untreated wells come from other plates than the combinations, so a difference between plates would look like an interaction.',
  'singles-used-twice':
    'A drug is combined with itself, and some of its monotherapy wells serve both curves, so intervals are too narrow.',
};

const LONGEST_ANNOTATION = 200;

function looksLikeScores({ doses: [d1, d2], effect }: BlockWells) {
  const single = effect.filter((_, i) => d1[i] === 0 || d2[i] === 0);
  return single.length > 4 && single.every((value) => value === 0) && effect.some((value) => value !== 0);
}

const byName = (labels: [Column, string][]) => Object.fromEntries(labels.map(([{ name }, value]) => [name, value]));

/** Puts blocks together from the stored wells, one at a time and as often as asked. */
export class BlockBuilder {
  readonly list: BlockList;
  readonly shared: SharedWells;
  /** For each carried column, the value of each code. */
  private readonly values: (number | string | null)[][];

  constructor(
    private readonly stored: StoredWells,
    private readonly request: BlockRequest,
  ) {
    const { wells, keys, drugs } = stored;
    const { source } = request;
    this.list = new BlockList(source.name, wells, keys, drugs);
    const { file } = request;
    if (file)
      this.list.ids.forEach((id, i, ids) => (ids[i] = this.list.keys.length > 0 ? `${file.id}_${id}` : file.id));
    this.shared = new SharedWells(wells, this.list, keys);
    this.values = wells.carried.map(({ texts }, i) => {
      const given = texts.slice(1);
      const numbers = given.map((text) => source.number?.(text) ?? roughNumber(text));
      return [null, ...(keys.carried[i].factor || numbers.some(Number.isNaN) ? given : numbers)];
    });
  }

  private pooledColumns(found: BlockWells): Notice[] {
    const { wells, keys } = this.stored;
    if (keys.unused.length === 0) return [];
    const [d1, d2] = found.doses.map((doses) => doses.slice(0, found.ownCount));
    const marks = (column: number) =>
      d1.map((_, i) => readMark(found.rows[i], found.starts[i] + wells.firstMark, column));
    return keys.unused
      .filter((_, column) => splitsWells(d1, d2, marks(column)))
      .map((column) => {
        const message = `The column ${quote(column.name)} looks as if it splits the data, but its values were pooled as replicates. If they are not, keep them apart.`;
        return notice('pooled-column', message, this.list.blockByWith(column));
      });
  }

  private cellLine(found: BlockWells, group: Group, notices: Notice[]) {
    const { wells, keys } = this.stored;
    const { cellLine, pooledCellLine, carried } = keys;
    if (!pooledCellLine) return (cellLine && this.list.value(group, cellLine)) || null;
    const codes = [...new Set(found.field(FIELD.cellLine))].filter(Boolean);
    if (codes.length > 1 && !carried.some(({ column }) => column === pooledCellLine)) {
      const message = 'Several cell lines were pooled as replicates. If they are not, keep them apart.';
      notices.push(notice('pooled-cell-lines', message, this.list.blockByWith(pooledCellLine)));
    }
    return codes.length === 1 ? wells.cellLines.texts[codes[0]] : null;
  }

  /** What the keys and the other columns say of a block, and so what it is. */
  private describe(number: number, group: Group, names: (string | null)[], cellLine: string | null) {
    const { wells, keys, drugs } = this.stored;
    // Among several files, a lone grid is told by its file's name.
    const isIdle = ({ name }: Column) =>
      this.request.file && this.request.source.gridRoles && name === 'matrix' && this.list.groups.length === 1;
    const own = this.list.keys
      .filter((column) => !isIdle(column))
      .map((column): [Column, string] => [column, this.list.value(group, column)]);
    const { file } = this.request;
    const fileKey = { index: -1, name: own.some(([{ name }]) => name === 'file') ? 'file name' : 'file' };
    const ofFile: typeof own = file ? [[fileKey, file.label]] : [];
    const described = keys.described.flatMap((column, i): [Column, string][] => {
      const value = wells.described[i][number];
      return value && !isMissing(value) && value.length <= LONGEST_ANNOTATION ? [[column, value]] : [];
    });
    // A time or a strain that splits no block still tells one experiment from another.
    const contexts = described.filter(
      ([column, value]) => isContext(column) && column.meaning?.role !== 'study' && !isClockOrDate(value),
    );
    const labels = [
      ...ofFile,
      ...own.filter(([column]) => keys.context.includes(column) && column !== keys.cellLine),
      ...contexts,
    ];
    const [timeKey, timeText = ''] = own.find(([{ meaning }]) => meaning?.role === 'time') ?? [];
    const time = timeKey && parseTime(timeText, timeKey.name);
    const { third } = drugs;
    const [name, dose] = [third?.nameKey, third?.doseKey].map((key) => (key ? this.list.value(group, key) : ''));
    return {
      keys: byName([...ofFile, ...own]),
      identity: identityOf(names, cellLine, labels, keys.captions),
      annotations: byName(described.filter(([, value]) => !isNumber(value))),
      ...(third && { thirdDrug: { ...third.label(name), dose: Number(dose), key: third.doseKey.name } }),
      ...(time && { time: { ...time, key: timeKey.name } }),
    };
  }

  gather(index: number) {
    return gatherWells(this.request.source.name, this.stored.wells, this.list, this.shared, this.list.groups[index]);
  }

  /** Its readout is a stand-in, until all the blocks have been seen. */
  build(index: number): { block: Block; found: BlockWells } {
    const { wells, keys, drugs: arrangement } = this.stored;
    const { source, options, exclusions, judgePlates } = this.request;
    const id = this.list.ids[index];
    const number = this.list.groups[index];
    const group = wells.group(number);
    const found = this.gather(index);
    const lost = lostPlates(found, wells, number);
    const units = [0, 1].map((side) => unifyUnits(found, side, wells, source.name, number));
    const label = (side: 0 | 1) => ({
      name: givenName(
        options.names,
        id,
        side ? 'drug2' : 'drug1',
        shownName(group.drugs[side]) || titleOf(arrangement.pair[side]) || null,
      ),
      unit: givenName(options.names, id, side ? 'unit2' : 'unit1', units[side].unit),
    });
    const doses = intendedDoses(found.doses);
    found.logged = doses !== found.doses;
    [found.doses[0], found.doses[1]] = doses;
    const excluded = exclusions.of(id, doses, found.effect, () => originsOf(found, wells));
    if (excluded.size > 0) found.remove(new Set(excluded.keys()));
    const twoGroups = separateUntreated(found);

    const applies: Record<keyof typeof NOTICES, boolean> = {
      'scores-not-effects': source.gridRoles !== undefined && looksLikeScores(found),
      'third-drug': arrangement.third !== undefined,
      'unit-assumed': units.some(({ assumed }) => assumed),
      'singles-borrowed': found.borrowed,
      'singles-on-other-plates': found.otherPlates,
      'singles-used-twice': found.copied,
    };
    const notices = [
      ...this.pooledColumns(found),
      ...(twoGroups ? [twoGroups] : []),
      ...Object.entries(NOTICES).flatMap(([code, message]) =>
        applies[code as keyof typeof NOTICES] ? notice(code, message) : [],
      ),
    ];
    const columns = keys.carried.map(({ name }, i) => [
      name,
      found.field(FIELD.carried + i).map((code) => this.values[i][code]),
    ]);
    const drugs: Block['drugs'] = [label(0), label(1)];
    const cellLine = givenName(options.names, id, 'cellLine', this.cellLine(found, group, notices));
    const block: Block = {
      id,
      drugs,
      cellLine,
      ...this.describe(
        number,
        group,
        drugs.map(({ name }) => name),
        cellLine,
      ),
      readout: readoutOf('raw'),
      observations: { d1: doses[0], d2: doses[1], effect: found.effect, columns: Object.fromEntries(columns) },
      origins: originsOf(found, wells),
      excluded: [...excluded.values()],
      notices,
    };
    judgePlates?.(block, lost);
    return { block, found };
  }
}
