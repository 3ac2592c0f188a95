import { platform } from '#platform';
import { type Readout, readoutOf } from '../../model/readout.js';
import { notice, type Notice, SOME_FILE } from '../../notices.js';
import { mean } from '../../numerics/statistics.js';
import { counted } from '../../text.js';
import type { BlockBuilder } from '../blocks/block-builder.js';
import type { StoredWells } from '../blocks/store-wells.js';
import { FIELD, type WellStore } from '../blocks/well-store.js';
import { fault, quoteAll, setting } from '../messages.js';
import type { Block, BlockRequest } from '../types.js';
import { isGrowthRate } from '../vocabulary/column-names.js';
import type { Column } from '../vocabulary/header.js';
import { shownName } from '../well.js';
import {
  chooseScale,
  fallsBelowZero,
  isSigned,
  otherScale,
  refuseOtherScale,
  type ScaleChoice,
} from './choose-scale.js';
import { LevelTally, measureLevels, rises } from './effect-levels.js';

/** A few blocks may dip below 0 by a wrong blank; more than this share, and the measurement itself does. */
const SIGNED_SHARE = 0.1;
const SIGNED =
  "The effects fall well below 0, as log counts do, so 0 is not complete inhibition. In every block the excess is a share of the drugs' own range, and there is no Bliss or ZIP.";

/** Counts the blocks that each notice applies to, so that the campaign says it once. */
class NoticeTally {
  private readonly found = new Map<string, { own: Notice; blocks: number; first: string }>();

  add(own: Notice, id: string) {
    const known = this.found.get(own.message);
    if (known) known.blocks++;
    else this.found.set(own.message, { own, blocks: 1, first: id });
  }

  list(): Notice[] {
    return [...this.found.values()].map(({ own, blocks, first }) => ({
      ...own,
      message: `${blocks === 1 ? `Block ${first}` : `${counted(blocks, 'block')}, such as ${first}`}: ${own.message}`,
    }));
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

function checkSecondFile({ wells, main, second }: StoredWells, { list }: BlockBuilder) {
  if (!second) return;
  const singles = groupLevels(
    wells,
    list.pools.filter((pool) => wells.group(pool).kind === 'second'),
  );
  const pairs = groupLevels(wells, list.groups);
  const [mainHeader, header] = [main, second].map(({ source }) => source.effects[0].name);
  if (singles && pairs)
    refuseOtherScale(pairs, mainHeader, singles, header, { file: second.source.name, column: header });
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
    notice(
      'singles-unused',
      `No block has the drug and context of ${counted(count, 'monotherapy or untreated well')}, which went unused${example ? `; the first has ${example}` : ''}.`,
    ),
  ];
}

/** Signs that the file was split into too many blocks. */
function splittingNotices({ wells, main: { source }, keys: { cellLine } }: StoredWells, { list }: BlockBuilder) {
  const { groups, keys } = list;
  const blockBy = (left?: Column) => setting({ blockBy: keys.filter((key) => key !== left).map(({ name }) => name) });
  const matrix = source.gridRoles && keys.find(({ name }) => name === 'matrix');
  if (matrix && groups.some((group) => list.value(wells.group(group), matrix) !== '1')) {
    const message =
      'Some matrices have the same labels, and each is a block of its own. If they are plates of one experiment, pool them as replicates.';
    return [notice('same-labels', message, blockBy(matrix))];
  }
  const tiny = groups.filter((group) => wells.store.count(group) <= source.effects.length).length;
  if (groups.length <= 3 || tiny <= groups.length / 2) return [];
  const message = `Most blocks have at most one row. If one of ${quoteAll(keys.map(({ name }) => name))} names wells, it should not split the blocks.`;
  return [notice('tiny-blocks', message, blockBy(cellLine))];
}

/** The blocks of a pair at each dose of a third drug share this. */
const seriesOf = ({ keys, thirdDrug }: Block) => JSON.stringify({ ...keys, [thirdDrug?.key ?? '']: '' });

export interface Inspection extends ScaleChoice {
  /** Gives a block its readout, and says if its effects are not on the file's scale. */
  finish(block: Block, index: number): Block;
}

/** Builds every block once, so that a fault is found before any fit, and the readout rests on the whole file. */
export async function inspectBlocks(
  stored: StoredWells,
  builder: BlockBuilder,
  request: BlockRequest,
): Promise<Inspection> {
  const { wells, main } = stored;
  const { source, options, normalised } = request;
  const { ids, pools } = builder.list;
  const levels = new LevelTally();
  const tally = new NoticeTally();
  const unused = new Set(pools);
  const lone = stored.second
    ? notice('no-singles', 'A drug has no wells on its own.')
    : notice(
        'no-singles',
        'A drug has no wells on its own. If they are in a second file, give that too.',
        setting({ monotherapy: SOME_FILE }),
      );
  // Beside a third drug, the wells without the pair say nothing of the scale.
  const besideThird = new LevelTally();
  const untreatedBySeries = new Map<string, number>();
  let [lacking, logged] = [false, false];
  for (let index = 0; index < ids.length; index++) {
    if (index % 2000 === 1999) await platform.pause();
    const { block, found } = builder.build(index);
    const { d1, d2, effect } = block.observations;
    for (const own of block.notices) tally.add(own, block.id);
    for (const pool of found.pools) unused.delete(pool);
    if (effect.length === 0) continue;
    const own = measureLevels(d1, d2, effect);
    if (block.thirdDrug?.dose) besideThird.add(index, { ...own, untreated: false, nearby: undefined });
    else levels.add(index, own);
    if (block.thirdDrug?.dose === 0 && own.untreated)
      untreatedBySeries.set(seriesOf(block), mean(effect.filter((_, i) => d1[i] + d2[i] === 0)));
    logged ||= found.logged;
    if (found.hasAlone(0) && found.hasAlone(1)) continue;
    lacking = true;
    tally.add(lone, block.id);
  }
  checkSecondFile(stored, builder);

  const overall = levels.overall() ?? besideThird.overall();
  if (!overall) throw fault('no-data', { file: source.name }, 'no row with two drugs has an effect.');
  const header = source.effects[0].name;
  const choice = normalised
    ? { ...normalised, notices: [], doubtful: false }
    : chooseScale(options.scale, overall, header, main.percentSigns, { file: source.name, column: header });
  const offScale = new Map<number, Notice>();
  let [belowZero, signedBlocks, blocks] = [0, 0, 0];
  for (const [index, own] of levels.blocks()) {
    blocks++;
    if (isSigned(choice.scale, own)) signedBlocks++;
    if (fallsBelowZero(choice.scale, own)) belowZero++;
    const other = otherScale(choice.scale, own);
    if (!other) continue;
    const message = `The effects look like ${other}, but the file is read as ${choice.scale}, so the excess and the scores may be wrong. Give each scale a file of its own.`;
    offScale.set(index, notice('other-scale', message));
    tally.add(notice('other-scale', message), ids[index]);
  }
  const signed = signedBlocks > SIGNED_SHARE * blocks;
  const readout: Readout = {
    ...readoutOf(choice.scale, normalised?.scale === 'raw' || rises(overall) ? 'rises' : 'falls'),
    ...(signed && { full: null }),
    growthRate: normalised?.growthRate ?? isGrowthRate(header),
  };
  const growth = `In ${counted(belowZero, 'block')} the effects go well below 0, as percent growth does when cells are lost. Tau is unaffected, but Bliss and ZIP take 0 as complete inhibition and are unreliable beyond it.`;
  return {
    ...choice,
    notices: [
      ...choice.notices,
      ...(belowZero > 0 && !readout.growthRate ? [notice('below-zero', growth)] : []),
      ...(signed ? [notice('no-floor', SIGNED)] : []),
      ...(logged
        ? [
            notice(
              'logged-doses',
              'Doses within about 1% of each other, as dispensers log them, were read as one dose.',
            ),
          ]
        : []),
      ...tally.list(),
      ...unusedWells(wells, [...unused], lacking),
      ...splittingNotices(stored, builder),
    ],
    finish(block, index) {
      const untreated = readout.untreated ?? (block.thirdDrug && untreatedBySeries.get(seriesOf(block))) ?? null;
      const off = offScale.get(index);
      return {
        ...block,
        readout: { ...readout, untreated, treatedBaseline: Boolean(block.thirdDrug?.dose) },
        notices: off ? [...block.notices, off] : block.notices,
      };
    },
  };
}
