import { useMemo } from 'preact/hooks';
import { counted, formatCount } from '../../../shared/text.js';
import { carriedColumns } from '../campaign/carried-columns.js';
import { cleanAndDoubted, CountTile, CountTiles } from '../campaign/counts.js';
import { ALL, ListCard, onPage } from '../campaign/list-card.js';
import { referenceName } from '../campaign/reference.js';
import { RunNotices } from '../campaign/run-notices.js';
import { Choice, type Option, optionsOf } from '../controls/choice.js';
import { jumpTo, Section } from '../controls/section.js';
import { formatNumber } from '../numbers.js';
import type { Report } from '../report.js';
import { listLink, openPair, type PairLevel } from '../route.js';
import { CALL_NAMES } from '../wording.js';
import { PanelContrasts } from './contrasts.js';
import { Leaders } from './leaders.js';
import { pairColumns } from './pair-columns.js';
import { isOfKind, type Kind, OPEN_PAIR_QUERY, PAIR_SORT_KEYS, type PairQuery } from './pair-query.js';
import { blocksCombined, BREADTH_WORDS, MEMBER_NOUNS, type Pair, pairId, pairInDoubt } from './pairs.js';
import { PanelSelectivity } from './selectivity.js';

interface Props {
  report: Report;
  level: PairLevel;
  query: PairQuery;
  /** The pairs that the query lets through, in its order. */
  listed: Pair[];
  onQuery: (query: PairQuery) => void;
}

const CALLS = optionsOf(CALL_NAMES);
const BREADTHS = optionsOf(BREADTH_WORDS).map(({ value, label }) => ({ value, label: `Synergy ${label}` }));

function PairCounts({ report, level, onPick }: Pick<Props, 'report' | 'level'> & { onPick: (kind: Kind) => void }) {
  const pairs: Pair[] = report.combined[level];
  const byCall: Partial<Record<Kind, number>> = report.summary[level]?.byCall ?? {};
  const ofKind = (kind: Kind) => pairs.filter((pair) => isOfKind(pair, kind));
  // Only the summary counts the pairs that the page has no room for, and only by their calls.
  const isWhole = (kind: Kind) => ofKind(kind).length >= (byCall[kind] ?? 0);
  const breadths = level === 'panel' && isWhole('synergy') ? BREADTHS.filter(({ value }) => ofKind(value).length) : [];
  const kinds: Option<Kind>[] = breadths.length > 0 ? [...breadths, ...CALLS.slice(1)] : CALLS;
  const fdr = report.hits ? `, at q ≤ ${formatNumber(report.hits.fdr)}` : '';
  const each = level === 'panel' ? 'all its lines' : 'its experiments in one line';
  return (
    <CountTiles
      rule={`Each pair is tested against ${referenceName(report)} over ${each}${fdr}. No call does not mean no interaction.`}
    >
      {kinds.map(({ value: kind, label }) => {
        const some = ofKind(kind);
        return (
          <CountTile
            name={kind}
            call={kind === 'antagonism' || kind === 'none' ? kind : 'synergy'}
            count={byCall[kind] ?? some.length}
            label={label}
            detail={isWhole(kind) && cleanAndDoubted(some.length, some.filter(pairInDoubt).length)}
            onClick={() => onPick(kind)}
          />
        );
      })}
    </CountTiles>
  );
}

/** Says what the list leaves out: pairs for which the page has no room, or blocks that are in no pair. */
function Scope({ report, level }: Pick<Props, 'report' | 'level'>) {
  const combined = blocksCombined(report, level);
  if (combined === report.totalRows) return null;
  return (
    <p class="notice" data-coverage>
      {combined === null ? (
        `To stay small, this page has the first ${formatCount(report.combined[level].length)} of ${counted(report.summary[level]?.rows ?? 0, 'pair')}; ${level}.csv has them all.`
      ) : (
        <>
          These verdicts cover {formatCount(combined)} of the run’s {counted(report.totalRows, 'block')}. The others
          have too few {MEMBER_NOUNS[level]}s to combine: see <a href={listLink('blocks')}>the single blocks</a>.
        </>
      )}
    </p>
  );
}

/** Every pair of a panel, or every pair that was repeated. */
export function PairsView({ report, level, query, listed, onQuery }: Props) {
  const carried = useMemo(() => carriedColumns(report.rows), [report.rows]);
  const change = (changes: Partial<PairQuery>) => onQuery({ ...query, page: 0, ...changes });
  function pick(kind: Kind) {
    // A mean over all lines would bury the pairs that are strong in a few.
    onQuery({
      ...OPEN_PAIR_QUERY,
      kind,
      sorting: kind === 'few' ? { heading: 'Strongest lines', descending: true } : null,
    });
    jumpTo('pair-list');
  }
  const shown = useMemo(() => onPage(listed, query.page), [listed, query.page]);
  return (
    <>
      <PairCounts report={report} level={level} onPick={pick} />
      <RunNotices report={report} />
      <Scope report={report} level={level} />
      {level === 'panel' && <Leaders report={report} listed={shown} />}
      <Section id="pair-list" title="Ranked pairs">
        <ListCard
          list="pairs"
          listed={listed}
          columns={pairColumns(report, level, carried, query.search)}
          sortKeys={PAIR_SORT_KEYS}
          idOf={pairId}
          onOpen={openPair}
          query={query}
          onChange={change}
          onReset={() => onQuery(OPEN_PAIR_QUERY)}
          searched={['Drug', ...(level === 'repeats' ? ['cell line'] : []), ...carried]}
          narrowed={query.kind !== null}
        >
          <Choice<Kind | null>
            label="Call"
            options={[ALL, CALLS[0], ...(level === 'panel' ? BREADTHS : []), ...CALLS.slice(1)]}
            value={query.kind}
            onChange={(kind) => change({ kind })}
          />
        </ListCard>
      </Section>
      {level === 'panel' && <PanelContrasts report={report} />}
      {level === 'panel' && <PanelSelectivity report={report} />}
    </>
  );
}
