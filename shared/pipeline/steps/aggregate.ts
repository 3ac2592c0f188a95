import { SummaryBuilder } from '../../analysis/summary.js';
import { notice } from '../../notices.js';
import type { BlockReport } from '../../report/block-schema.js';
import { type CsvLayout, DRUGS_LAYOUT, PAIRS_LAYOUT, resultsLayout } from '../../report/csv.js';
import { DrugGroups } from '../../report/drug-groups.js';
import { FILES } from '../../report/file-names.js';
import { renderPage } from '../../report/render-page.js';
import { type BlockRow, resultRow } from '../../report/result-row.js';
import type { ResultRow } from '../../report/result-schema.js';
import type { RunStatus } from '../../report/summary-schema.js';
import { summaryText } from '../../report/summary-text.js';
import { chunksOf, csvTable, jsonlTable } from '../../report/tables.js';
import { benjaminiHochberg } from '../../screen/calls/discoveries.js';
import { WORKFLOW_ERROR_CODES } from '../cloud/schemas.js';
import { keys } from '../storage/keys.js';
import type { Run, RunMessage } from '../messages.js';
import { type Plan, readPlan } from '../planning/plan.js';
import { readPlateReports } from '../storage/plate-files.js';
import type { Store } from '../storage/store.js';
import { readJson } from '../storage/work-files.js';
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
  const { results, keyNames, lost } = await makeCalls(run, plan, store);
  if (lost.length > 0 && lost.length === plan.batches) {
    const message = `No block was analysed. ${describeLosses(lost, plan)}`;
    const error = { code: WORKFLOW_ERROR_CODES.failed, message, line: null, column: null };
    return recordFailure({ run, name: plan.input.name, error }, store);
  }

  const builder = new SummaryBuilder();
  await store.put(run.out + FILES.resultsJson, jsonlTable(results((row, own) => builder.add(row, own))));
  await store.put(run.out + FILES.resultsCsv, csvTable(results(), resultsLayout(keyNames)));

  const losses = lost.length > 0 ? notice('lost-batches', describeLosses(lost, plan)) : undefined;
  const summary = builder.finish(plan, undefined, losses);
  async function* rows() {
    for await (const chunk of results()) yield* chunk;
  }
  const loadBlock = (id: string) => readJson<BlockReport>(store, keys.block(run, id));
  await store.put(
    run.out + FILES.page,
    await renderPage({ summary, plates: await readPlateReports(store, run.out, summary), rows: rows(), loadBlock }),
  );

  // These come after the page, because they alone hold something of every block.
  if (plan.namesDrugs) await writeGroups(run, results, store);
  await store.put(run.out + FILES.summary, summaryText(summary));
  return { status: summary.status };
}

const describeLosses = (lost: string[], { batches }: Plan) =>
  `${lost.length} of ${batches} batches failed; tauscreen retry runs them again. The first: ${lost[0]}`;

/** Learns what must be known of every block before the first row can be written. */
async function makeCalls(run: Run, plan: Plan, store: Store) {
  const p: number[] = [];
  const keyNames = new Set<string>();
  const lost: string[] = [];
  const blockRows = await gatherResults(run, plan.batches, store, ({ failure, rows }) => {
    if (failure !== null) lost.push(failure);
    for (const row of rows) {
      p.push(row.p ?? NaN);
      for (const name of Object.keys(row.keys)) keyNames.add(name);
    }
  });
  if (p.length !== plan.blocks) throw new Error(`The batches hold ${p.length} results for ${plan.blocks} blocks`);
  const q = benjaminiHochberg(p);

  const results: ReadResults = async function* (visit) {
    let i = 0;
    for await (const rows of blockRows()) {
      yield rows.map((own) => {
        const row = resultRow(own, q[i++], plan.context.config.hits);
        visit?.(row, own);
        return row;
      });
    }
  };
  return { results, keyNames: [...keyNames], lost };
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
