import { platform } from '#platform';
import { counted } from '../../text.js';
import type { BlockBuilder } from '../blocks/block-builder.js';
import {
  chooseScale,
  fallsBelowZero,
  isSigned,
  otherScale,
  refuseOtherScale,
  type ScaleChoice,
} from './choose-scale.js';
import { isGrowthRate } from '../vocabulary/column-names.js';
import type { Column } from '../tables/columns.js';
import { direction, LevelTally, measureLevels } from './effect-levels.js';
import { fault, quoteAll, setting } from '../messages.js';
import type { ReadFiles } from '../blocks/store-wells.js';
import type { InputOptions } from '../schema.js';
import { FIELD, shownName, type WellStore } from '../blocks/well-store.js';

/** A few blocks may dip below 0 by a wrong blank; more than this share, and the measurement itself does. */
const SIGNED_SHARE = 0.1;
const SIGNED =
  "The effects fall well below 0, as log counts do, so 0 is not complete inhibition. In every block the excess is a share of the drugs' own range, and there is no Bliss or ZIP.";

/** Counts the blocks that each warning applies to, so that the campaign says it once. */
class WarningTally {
  private readonly found = new Map<string, { blocks: number; first: string }>();

  add(warning: string, id: string) {
    const known = this.found.get(warning);
    if (known) known.blocks++;
    else this.found.set(warning, { blocks: 1, first: id });
  }

  list() {
    return [...this.found].map(
      ([warning, { blocks, first }]) =>
        `${blocks === 1 ? `Block ${first}` : `${counted(blocks, 'block')}, such as ${first}`}: ${warning}`,
    );
  }
}

function groupLevels(wells: WellStore, groups: number[]) {
  const tally = new LevelTally();
  for (const group of groups) {
    const rows = wells.store.rows(group);
    const field = (offset: number) =>
      Array.from({ length: wells.store.count(group) }, (_, i) => rows[i * wells.store.width + offset]);
    if (rows.length > 0) tally.add(group, measureLevels(field(FIELD.dose), field(FIELD.dose + 1), field(FIELD.effect)));
  }
  return tally.overall();
}

function checkSecondFile({ wells, main, second }: ReadFiles, { list }: BlockBuilder) {
  if (!second) return;
  const singles = groupLevels(
    wells,
    list.pools.filter((pool) => wells.group(pool).kind === 'second'),
  );
  const pairs = groupLevels(wells, list.groups);
  const [mainHeader, header] = [main, second].map(({ columns }) => columns.effects[0].name);
  if (singles && pairs)
    refuseOtherScale(pairs, mainHeader, singles, header, { file: second.table.name, column: header });
}

/** A monotherapy file may hold more drugs than were combined, so its spare wells matter only if some are lacking. */
function unusedWells(wells: WellStore, pools: number[], anyLacking: boolean) {
  const unused = pools.filter(
    (pool) => wells.store.count(pool) > 0 && (anyLacking || wells.group(pool).kind !== 'second'),
  );
  if (unused.length === 0) return [];
  const count = unused.reduce((sum, pool) => sum + wells.store.count(pool), 0);
  const { drugs, context } = wells.group(unused[0]);
  const example = quoteAll([...drugs.map(shownName), ...context].filter(Boolean));
  return [
    `No block has the drug and context of ${counted(count, 'monotherapy or untreated well')}, which went unused${example ? `; the first has ${example}` : ''}.`,
  ];
}

/** Signs that the file was split into too many blocks. */
function splittingWarnings({ wells, main, identity }: ReadFiles, { list }: BlockBuilder) {
  const { groups, keys } = list;
  const blockBy = (left?: Column) => setting({ blockBy: keys.filter((key) => key !== left).map(({ name }) => name) });
  const matrix = main.table.layout.unfolding ? keys.find(({ name }) => name === 'matrix') : undefined;
  if (matrix && groups.some((group) => list.value(wells.group(group), matrix) !== '1')) {
    return [
      `Some matrices have the same labels, and each is a block of its own. To pool them as replicates: ${blockBy(matrix)}`,
    ];
  }
  const tiny = groups.filter((group) => wells.store.count(group) <= main.columns.effects.length).length;
  if (groups.length <= 3 || tiny <= groups.length / 2) return [];
  const names = quoteAll(keys.map(({ name }) => name));
  return [
    `Most blocks have at most one row. If one of ${names} names wells, leave it out of input.blockBy, for example: ${blockBy(identity.cellLine)}`,
  ];
}

export interface Inspection extends ScaleChoice {
  /** By the block's index, for those whose effects are not on the file's scale. */
  scaleWarnings: Map<number, string>;
  /** Whether 0 is no floor of the effects. */
  signed: boolean;
  rises: boolean;
}

/** Builds every block once, so that a fault is found before any fit, and the scale rests on the whole file. */
export async function inspectBlocks(
  files: ReadFiles,
  builder: BlockBuilder,
  options: InputOptions,
): Promise<Inspection> {
  const { wells, main } = files;
  const { ids, pools } = builder.list;
  const levels = new LevelTally();
  const warnings = new WarningTally();
  const unused = new Set(pools);
  const advice = files.second ? '' : ' If they are in a second file, give it with --monotherapy or input.monotherapy.';
  // Beside a third drug, the wells without the pair say nothing of the scale.
  const besideThird = new LevelTally();
  let [lacking, logged] = [false, false];
  for (let index = 0; index < ids.length; index++) {
    if (index % 2000 === 1999) await platform.pause();
    const { block, found } = builder.build(index);
    const { d1, d2, effect } = block.observations;
    for (const warning of block.warnings) warnings.add(warning, block.id);
    for (const pool of found.pools) unused.delete(pool);
    if (effect.length === 0) continue;
    const own = measureLevels(d1, d2, effect);
    if (block.thirdDrug?.dose) besideThird.add(index, { ...own, untreated: false, nearby: undefined });
    else levels.add(index, own);
    logged ||= found.logged;
    if (found.hasAlone(0) && found.hasAlone(1)) continue;
    lacking = true;
    warnings.add(`A drug has no wells on its own.${advice}`, block.id);
  }
  checkSecondFile(files, builder);

  const overall = levels.overall() ?? besideThird.overall();
  if (!overall) throw fault('no-data', { file: main.table.name }, 'no row with two drugs has an effect.');
  const header = main.columns.effects[0].name;
  const at = { file: main.table.name, column: header };
  const choice = chooseScale(options.scale, overall, header, main.percentSigns, at);
  const scaleWarnings = new Map<number, string>();
  let [belowZero, signedBlocks, blocks] = [0, 0, 0];
  for (const [index, own] of levels.blocks()) {
    blocks++;
    if (isSigned(choice.scale, own)) signedBlocks++;
    if (fallsBelowZero(choice.scale, own)) belowZero++;
    const other = otherScale(choice.scale, own);
    if (!other) continue;
    const warning = `The effects look like ${other}, but the file is read as ${choice.scale}, so the excess and the scores may be wrong. Give each scale a file of its own.`;
    scaleWarnings.set(index, warning);
    warnings.add(warning, ids[index]);
  }
  const growth = `In ${counted(belowZero, 'block')} the effects go well below 0, as percent growth does when cells are lost. Tau is unaffected, but Bliss and ZIP take 0 as complete inhibition and are unreliable beyond it.`;
  const signed = signedBlocks > SIGNED_SHARE * blocks;
  return {
    ...choice,
    signed,
    rises: direction(overall) > 0,
    scaleWarnings,
    warnings: [
      ...choice.warnings,
      ...(belowZero > 0 && !isGrowthRate(header) ? [growth] : []),
      ...(signed ? [SIGNED] : []),
      ...(logged ? ['Doses within about 1% of each other, as dispensers log them, were read as one dose.'] : []),
      ...warnings.list(),
      ...unusedWells(wells, [...unused], lacking),
      ...splittingWarnings(files, builder),
    ],
  };
}
