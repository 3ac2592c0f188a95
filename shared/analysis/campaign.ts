import { platform } from '#platform';
import { combineBlocks } from '../campaign/combine.js';
import { Ledger } from '../campaign/ledger.js';
import { lineTableOfRecords } from '../campaign/line-table.js';
import { InputError } from '../errors.js';
import type {
  BlockReport,
  ConfigInput,
  ContrastRow,
  PanelRow,
  PlateReport,
  RepeatRow,
  ResultRow,
  SelectivityRow,
  Summary,
} from '../public-types.js';
import { blockRow, resultRow } from '../report/result-row.js';
import { readRows } from './read-rows.js';
import { SummaryBuilder } from './summary.js';
import { type AnalysedBlock, analyseWholeBlock } from './whole-block.js';

export interface CampaignResult {
  /** As `summary.json`. */
  summary: Summary;
  /** As `results.jsonl`: each block's q-value and call. */
  results: ResultRow[];
  /** As the files in `blocks/`, in the order of `results`. */
  blocks: BlockReport[];
  /** As `plates.jsonl`. Empty unless `input.plates` asks for each plate to be normalised. */
  plates: PlateReport[];
  /** As `repeats.jsonl`: a verdict for each pair that was repeated in a line. */
  repeats: RepeatRow[];
  /** As `panel.jsonl`: a verdict for each pair in three or more lines. */
  panel: PanelRow[];
  /** As `contrasts.jsonl`. Empty without a table of lines. */
  contrasts: ContrastRow[];
  /** As `selectivity.jsonl`. Empty unless that table has a column `normal`. */
  selectivity: SelectivityRow[];
}

export interface CampaignTables {
  /** What is known of each cell line, as the rows of the file that `input.lines` would name. */
  lines?: readonly object[];
}

/** As a file would give it back: without undefined fields or negative zeros. */
const asStored = <T>(value: T) => JSON.parse(JSON.stringify(value)) as T;

/**
 * What `tauscreen run` writes for one block, from its rows. A row has a property for each column that a file would
 * have. The q-value and the call belong to a campaign, even one of a single block: `analyseCampaign` gives them.
 * Rejects with an `InputError` for bad rows or a bad configuration.
 */
export async function analyseBlock(rows: readonly object[], config: ConfigInput = {}): Promise<BlockReport> {
  const { blocks, context, input } = await readRows(rows, config);
  if (blocks.length !== 1) {
    const cause = `The rows make ${blocks.length} blocks, by ${input.blockBy.join(', ')}`;
    throw new InputError('usage', `${cause}. Use analyseCampaign, or pool them with input.blockBy.`);
  }
  return asStored(analyseWholeBlock(blocks[0], context).report);
}

/**
 * What `tauscreen run` writes for a whole screen, from its rows, on the calling thread. Drug names, cell lines and the
 * other identity columns split the rows into blocks, as in a file. Rejects with an `InputError` for bad rows or a bad
 * configuration; a block that cannot be analysed has a status and a reason.
 */
export async function analyseCampaign(
  rows: readonly object[],
  config: ConfigInput = {},
  { lines }: CampaignTables = {},
): Promise<CampaignResult> {
  const lineTable = lines && lineTableOfRecords(lines);
  const { blocks, reports, ...facts } = await readRows(rows, config);
  const analysed: AnalysedBlock[] = [];
  for (const block of blocks) {
    analysed.push(asStored(analyseWholeBlock(block, facts.context)));
    await platform.pause();
  }
  const own = analysed.map(({ report, notices }) => blockRow(report, notices));
  const ledger = new Ledger(facts.context.config, own.length);
  for (const row of own) ledger.add(row);
  const combined = combineBlocks(ledger, lineTable);
  const { repeats, panel, contrasts, selectivity } = combined.tables;
  const results = own.map((row, i) => resultRow(row, ledger.q[i], ledger.settings.hits, combined.expectedExcess[i]));
  const builder = new SummaryBuilder();
  results.forEach((row, i) => builder.add(row, own[i]));
  return {
    summary: asStored(builder.finish(facts, combined)),
    results,
    blocks: analysed.map(({ report }) => report),
    plates: asStored(reports),
    repeats: Array.from(repeats, asStored),
    panel: Array.from(panel, asStored),
    contrasts: Array.from(contrasts, asStored),
    selectivity: Array.from(selectivity, asStored),
  };
}
