import { notice, type Notice } from '../../notices.js';
import { printable } from '../../text.js';
import { fault, quote } from '../messages.js';
import type { BlockRequest } from '../types.js';
import type { Column } from '../vocabulary/header.js';
import { isClockOrDate } from '../vocabulary/times.js';
import { type Pass, readWhole, SKIPS, type TakeWell, type WellSource } from '../well.js';
import { findKeyColumns, type KeyColumns } from './key-columns.js';
import { arrangeDrugs, DrugArrangement } from './several-drugs.js';
import { type StoredColumns, WellStore } from './well-store.js';

/** A source whose wells are in the store. */
export type StoredSource = Pass & { source: WellSource };

export interface StoredWells {
  wells: WellStore;
  keys: KeyColumns;
  drugs: DrugArrangement;
  main: StoredSource;
  second?: StoredSource;
}

/** Those of the columns in which the wells differ, other than by the clock. */
async function varying(source: WellSource, columns: Column[]): Promise<Column[]> {
  const values = columns.map(() => new Set<string>());
  if (columns.length > 0) {
    await readWhole(source, () => (well) => {
      columns.forEach((column, i) => values[i].size < 3 && values[i].add(source.label(well, column)));
      return undefined;
    });
  }
  return columns.filter((_, i) => [...values[i]].filter((text) => text && !isClockOrDate(text)).length > 1);
}

const SECOND_CONTEXTS = ['cellLine', 'experiment', 'batch', 'strain', 'time', 'condition'] as const;

/** Finds the main file's columns in the monotherapy file, by name or else by role. */
export const counterpartIn = ({ header }: WellSource, column?: Column) =>
  column && (header.find(column.name) ?? (column.meaning && header.withRole(column.meaning.role).at(0)));

/** @param varied The second file's columns of context in which its wells differ. */
function matchSecond(main: WellSource, second: WellSource, keys: KeyColumns, varied: Column[]) {
  const { header } = second;
  const context = keys.context.map((column) => counterpartIn(second, column));
  const pooledCellLine = counterpartIn(second, keys.pooledCellLine);
  const roles = [...context, pooledCellLine].map((column) => column?.meaning?.role);
  const notices: Notice[] = varied
    .filter(({ meaning }) => !roles.includes(meaning?.role))
    .map(({ name, meaning }) => {
      const cause = `the wells differ in this column, but the blocks of ${printable(main.name)} are not split by one like it`;
      if (meaning?.role === 'cellLine')
        throw fault('missing-column', { ...header.at, column: name }, `${cause}. Add the column there.`);
      return notice(
        'unmatched-context',
        `${printable(second.name)}, column ${quote(name)}: ${cause}, so all serve every block.`,
      );
    });
  const carried = keys.carried.map(({ column }) => counterpartIn(second, column));
  return { columns: { context, pooledCellLine, carried, unused: [], described: [] }, notices };
}

/** Puts each well in the group of its drugs and context. */
function intake(
  wells: WellStore,
  source: WellSource,
  columns: StoredColumns,
  drugs: DrugArrangement,
  third = drugs.third,
  isSecond = false,
): TakeWell {
  return (well) => {
    const [first, second, held] = drugs.arrange(well);
    const measured = !Number.isNaN(well.effect);
    if (Number.isNaN(first.dose + second.dose)) return measured ? SKIPS.dose : SKIPS.effect;
    if (isSecond && first.dose > 0 && second.dose > 0) return SKIPS.combination;
    const kind = isSecond ? 'second' : first.name && second.name ? 'pair' : 'shared';
    const context = columns.context.map((column) => (column && column.index >= 0 ? source.label(well, column) : ''));
    if (third) context.splice(-third.keys.length, Infinity, ...third.keyValues(held, kind !== 'pair'));
    wells.add({ kind, drugs: [first.name, second.name], context }, well, [first, second], source, columns);
    return measured ? undefined : SKIPS.effect;
  };
}

/**
 * Reads the combinations and any monotherapy file into one store. The caller closes it.
 * @param contexts The columns such as strain and time that split the file.
 */
export async function storeWells(request: BlockRequest, contexts: Column[] = []): Promise<StoredWells> {
  const { source, monotherapy: second, options, formulaColumns } = request;
  const drugs = await arrangeDrugs(source, options.thirdDrug);
  const varied = second
    ? await varying(
        second,
        SECOND_CONTEXTS.flatMap((role) => second.header.withRole(role)),
      )
    : [];
  const keysBy = (more: Column[]) => findKeyColumns(source, drugs, options, formulaColumns, [...contexts, ...more]);
  const keys = keysBy(
    keysBy([]).watched.filter((own) => varied.some(({ meaning }) => meaning?.role === own.meaning?.role)),
  );
  source.findRolesIn?.(keys.unused);
  const own = { ...keys, carried: keys.carried.map(({ column }) => column) };
  const matched = second && matchSecond(source, second, keys, varied);

  for (;;) {
    const wells = new WellStore(keys);
    try {
      const main = await source.read(intake(wells, source, own, drugs));
      const singles =
        main && second && matched
          ? await second.read(intake(wells, second, matched.columns, new DrugArrangement(second), drugs.third, true))
          : undefined;
      if (main && singles !== null) {
        wells.store.seal();
        singles?.notices.push(...(matched?.notices ?? []));
        return {
          wells,
          keys,
          drugs,
          main: { ...main, source },
          second: singles && second && { ...singles, source: second },
        };
      }
    } catch (error) {
      wells.store.close();
      throw error;
    }
    wells.store.close();
  }
}
