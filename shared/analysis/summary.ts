import type { Combined } from '../campaign/combine.js';
import type { LineTable } from '../campaign/line-table.js';
import { NOTHING_COMBINED } from '../campaign/schema.js';
import { type Notice, notice, noticeText } from '../notices.js';
import type { BlockRow } from '../report/result-row.js';
import { Untested } from '../report/untested.js';
import type { InputDescription } from '../input/schema.js';
import { SCHEMA_VERSION } from '../report/block-schema.js';
import { countRow, emptyCounts } from '../report/counts.js';
import { FILES } from '../report/file-names.js';
import { type Origin, provenanceOf } from '../report/provenance.js';
import { TopHits } from '../report/ranking.js';
import type { ResultRow } from '../report/result-schema.js';
import type { RunError, Summary } from '../report/summary-schema.js';
import { Tallies, tallyNotice } from '../report/tallies.js';
import { VERSION } from '../version.js';
import type { Context } from './context.js';

const HITS_IN_SUMMARY = 100;

/** What reading the input has settled. */
export interface CampaignFacts {
  context: Context;
  input: InputDescription;
  notices: Notice[];
  exclusions?: Summary['exclusions'];
  lines?: LineTable;
  plates?: Summary['plates'];
  origin?: Origin;
}

/** The summary of a run that cannot finish, with whatever was learnt of its input. */
export function failedSummary(name: string, error: RunError, facts: Partial<CampaignFacts>): Summary {
  const { code, message, line, column, suggestion } = error;
  const { notices = [] } = facts;
  return {
    schemaVersion: SCHEMA_VERSION,
    version: VERSION,
    status: 'failed',
    error: { code, message, line, column, ...(suggestion && { suggestion }) },
    input: facts.input ?? { name },
    config: facts.context?.config ?? null,
    provenance: provenanceOf(facts.origin),
    counts: emptyCounts(),
    warnings: notices.map(noticeText),
    notices,
    exclusions: facts.exclusions ?? [],
    tallies: [],
    plates: null,
    priors: facts.context?.priors ?? null,
    antimicrobial: facts.context?.antimicrobial ?? false,
    ...NOTHING_COMBINED,
    hits: [],
  };
}

/** Sums a campaign up from its rows, in bounded memory. */
export class SummaryBuilder {
  private readonly counts = emptyCounts();
  private readonly hits = new TopHits(HITS_IN_SUMMARY);
  private readonly tallies = new Tallies();
  private readonly untested = new Untested();
  private anyTested = false;

  add(row: ResultRow, own: BlockRow): void {
    countRow(this.counts, row);
    this.hits.add(row);
    this.tallies.add(row.id, own.notices);
    this.anyTested ||= row.p !== null;
    if (!this.anyTested) this.untested.add(own);
  }

  /** @param losses Says which batches were lost, if any were. */
  finish(facts: CampaignFacts, combined: Pick<Combined, 'summary' | 'notices'>, losses?: Notice): Summary {
    const { counts } = this;
    const { blocks, byStatus } = counts;
    const tallies = this.tallies.list(blocks);
    const allFailed = blocks > 0 && byStatus.failed === blocks;
    const isBarren = blocks > 0 && !this.anyTested;
    const barren = isBarren && this.untested.explain(blocks, allFailed ? 'all-blocks-failed' : 'nothing-tested');
    const failed = `${byStatus.failed} of ${blocks} blocks failed. Their rows in ${FILES.resultsCsv} say why.`;
    const notices = [
      ...(losses ? [losses] : []),
      ...(barren ? [barren] : []),
      ...facts.notices,
      ...(byStatus.failed > 0 && !allFailed ? [notice('failed-blocks', failed)] : []),
      ...combined.notices,
      ...tallies.map((tally) => tallyNotice(tally, blocks)),
    ];
    const error = barren && allFailed && !losses ? { ...barren, line: null, column: null } : null;
    return {
      schemaVersion: SCHEMA_VERSION,
      version: VERSION,
      status: error ? 'failed' : losses ? 'partial' : 'succeeded',
      error,
      input: facts.input,
      config: facts.context.config,
      provenance: provenanceOf(facts.origin),
      counts,
      warnings: notices.map(noticeText),
      notices,
      exclusions: facts.exclusions ?? [],
      tallies,
      plates: facts.plates ?? null,
      priors: facts.context.priors,
      antimicrobial: facts.context.antimicrobial,
      ...combined.summary,
      hits: this.hits.ranked(),
    };
  }
}
