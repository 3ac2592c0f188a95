import { SummaryBuilder } from '../../analysis/summary.js';
import { type Combined, combineBlocks } from '../../campaign/combine.js';
import { Ledger } from '../../campaign/ledger.js';
import { COMBINED_NAMES, type CombinedName, type CombinedRow } from '../../campaign/schema.js';
import { notice } from '../../notices.js';
import { COMBINED_LAYOUTS, type FlatRow } from '../../report/combined-csv.js';
import { type CsvLayout, DRUGS_LAYOUT, PAIRS_LAYOUT, resultsLayout } from '../../report/csv.js';
import { DrugGroups } from '../../report/drug-groups.js';
import { combinedFiles, FILES } from '../../report/file-names.js';
import { renderPage } from '../../report/render-page.js';
import { type BlockRow, resultRow } from '../../report/result-row.js';
import type { ResultRow } from '../../report/result-schema.js';
import type { RunStatus } from '../../report/summary-schema.js';
import { summaryText } from '../../report/summary-text.js';
import { chunksOf, csvTable, jsonlTable } from '../../report/tables.js';
import { WORKFLOW_ERROR_CODES } from '../cloud/schemas.js';
import { keys } from '../storage/keys.js';
import type { Run, RunMessage } from '../messages.js';
import { type Plan, readPlan } from '../planning/plan.js';
import type { BatchResults } from '../storage/batch-results.js';
import { readPlateReports } from '../storage/plate-files.js';
import type { Store } from '../storage/store.js';
import { readBytes } from '../storage/work-files.js';
import { gatherResults } from './gather-results.js';
import { recordFailure } from './record-failure.js';

/** Goes through the campaign's result rows, a batch at a time, and shows each to `visit` with its block's own row. */
type ReadResults = (visit?: (row: ResultRow, own: BlockRow) => void) => AsyncIterable<ResultRow[]>;

/**
 * Makes the calls over the whole campaign, and writes the tables, the page and, last, the summary.
 * The rows are read again for each file, so that memory holds only a few numbers for each block.
 */
export async function aggregate({ run }: RunMessage, store: Store): Promise<{ status: RunStatus }> {
  const plan = await readPlan(store, run);
  const written = await writeReports(run, plan, store);
  if ('status' in written) return written;
  const { results, summary } = written;
  // These hold something of every block, as the ledger did, so they wait until that is let go.
  if (plan.namesDrugs) await writeGroups(run, results, store);
  await store.put(run.out + FILES.summary, summaryText(summary));
  return { status: summary.status };
}

/** Writes the results, the tables that combine them, and the page. */
async function writeReports(run: Run, plan: Plan, store: Store) {
  const { blockRows, ledger, keyNames, lost } = await gatherLedger(run, plan, store);
  if (lost.length > 0 && lost.length === plan.batches) {
    const message = `No block was analysed. ${describeLosses(lost, plan)}`;
    const error = { code: WORKFLOW_ERROR_CODES.failed, message, line: null, column: null };
    return recordFailure({ run, name: plan.input.name, error }, store);
  }
  const combined = combineBlocks(ledger, plan.lines);
  const results = resultReader(blockRows, ledger.q, combined.expectedExcess, plan);

  const builder = new SummaryBuilder();
  await store.put(run.out + FILES.resultsJson, jsonlTable(results((row, own) => builder.add(row, own))));
  await store.put(run.out + FILES.resultsCsv, csvTable(results(), resultsLayout(keyNames)));
  await writeCombined(run, combined, store);

  const losses = lost.length > 0 ? notice('lost-batches', describeLosses(lost, plan)) : undefined;
  const summary = builder.finish(plan, combined, losses);
  async function* rows() {
    for await (const chunk of results()) yield* chunk;
  }
  const loadBlock = async (id: string) => new TextDecoder().decode(await readBytes(store, keys.block(run, id)));
  const plates = await readPlateReports(store, run.out, summary);
  const page = await renderPage({ summary, plates, combined: combined.tables, rows: rows(), loadBlock });
  await store.put(run.out + FILES.page, page);
  return { results, summary };
}

const describeLosses = (lost: string[], { batches }: Plan) =>
  `${lost.length} of ${batches} batches failed; tauscreen retry runs them again. The first: ${lost[0]}`;

/** Learns what must be known of every block before the first row can be written. */
async function gatherLedger(run: Run, plan: Plan, store: Store) {
  const ledger = new Ledger(plan.context.config, plan.blocks);
  const keyNames = new Set<string>();
  const lost: string[] = [];
  const visit = ({ failure, rows }: BatchResults) => {
    if (failure !== null) lost.push(failure);
    for (const row of rows) {
      ledger.add(row);
      for (const name of Object.keys(row.keys)) keyNames.add(name);
    }
  };
  const blockRows = await gatherResults(run, plan.batches, store, visit);
  if (ledger.size !== plan.blocks) throw new Error(`The batches hold ${ledger.size} results for ${plan.blocks} blocks`);
  return { blockRows, ledger, keyNames: [...keyNames], lost };
}

function resultReader(
  blockRows: () => AsyncIterable<BlockRow[]>,
  q: Float64Array,
  expected: Float64Array,
  plan: Plan,
): ReadResults {
  return async function* (visit) {
    let i = 0;
    for await (const rows of blockRows()) {
      yield rows.map((own) => {
        const row = resultRow(own, q[i], plan.context.config.hits, expected[i++]);
        visit?.(row, own);
        return row;
      });
    }
  };
}

async function writeCombined(run: Run, { tables, verdicts, summary }: Combined, store: Store): Promise<void> {
  const flat = { ...tables, ...verdicts };
  for (const name of COMBINED_NAMES.filter((table) => summary[table])) {
    const { json, csv } = combinedFiles(name);
    const chunks = chunksOf<CombinedRow<CombinedName>>(tables[name], (row) =>
      'members' in row ? row.members.length : 1,
    );
    await store.put(run.out + json, jsonlTable(chunks));
    await store.put(run.out + csv, csvTable(chunksOf<FlatRow>(flat[name]), COMBINED_LAYOUTS[name]));
  }
}

async function writeGroups(run: Run, results: ReadResults, store: Store): Promise<void> {
  async function writeTable<Row>(json: string, csv: string, rows: Row[], layout: CsvLayout<Row>) {
    await store.put(run.out + json, jsonlTable(chunksOf(rows)));
    await store.put(run.out + csv, csvTable(chunksOf(rows), layout));
  }
  const groups = new DrugGroups();
  for await (const chunk of results()) for (const row of chunk) groups.add(row);
  await writeTable(FILES.pairsJson, FILES.pairsCsv, groups.pairs(), PAIRS_LAYOUT);
  await writeTable(FILES.drugsJson, FILES.drugsCsv, groups.drugs(), DRUGS_LAYOUT);
}
