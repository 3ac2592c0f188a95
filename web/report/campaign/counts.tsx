import type { ComponentChildren } from 'preact';
import type { Call } from '../../../shared/model/results.js';
import { minPeakExcess } from '../../../shared/screen/calls/discoveries.js';
import { counted, formatCount } from '../../../shared/text.js';
import { isDoubted } from '../controls/call-badge.js';
import { optionsOf } from '../controls/choice.js';
import { formatNumber } from '../numbers.js';
import type { Report } from '../report.js';
import { CALL_NAMES } from '../wording.js';
import type { Query } from './query.js';
import { referenceName } from './reference.js';

interface TileProps {
  /** Stable, for tests. */
  name: string;
  call: Call;
  count: number;
  label: string;
  detail?: string | false;
  onClick: () => void;
}

export function CountTile({ name, call, count, label, detail, onClick }: TileProps) {
  return (
    <button type="button" class={call} data-count={name} onClick={onClick}>
      <span class="value">{formatCount(count)}</span> <span>{label}</span> {detail && <small>{detail}</small>}
    </button>
  );
}

export const cleanAndDoubted = (calls: number, doubted: number) =>
  doubted > 0 && `${formatCount(calls - doubted)} clean, ${formatCount(doubted)} in doubt`;

/** A row of counts that filter the list below, and the rule behind them. */
export function CountTiles({ rule, children }: { rule: string; children: ComponentChildren }) {
  return (
    <section class="card tally" aria-label="Counts">
      <div>{children}</div>
      <p class="note">{rule}</p>
    </section>
  );
}

function callRule(report: Report): string {
  const { hits } = report;
  if (!hits) return '';
  const least = formatNumber(hits.minExcess);
  const size =
    hits.test === 'surface'
      ? `${least} points on average or ${formatNumber(minPeakExcess(hits))} in one region`
      : `${least} points, with a tau that agrees`;
  return `A call departs from ${referenceName(report)} by ${size}, at q ≤ ${formatNumber(hits.fdr)}. `;
}

export function Counts({ report, onPick }: { report: Report; onPick: (filter: Partial<Query>) => void }) {
  const { rows, totalRows, summary } = report;
  function detail(call: Call): string | false {
    const listed = rows.filter((row) => row.call === call);
    // A page that lists only some of them cannot count the rest.
    if (rows.length < totalRows && listed.length < summary.counts.byCall[call]) return false;
    const untested = listed.filter(({ p }) => p === null).length;
    if (untested > 0) return `${counted(untested, 'block')} not tested`;
    return cleanAndDoubted(listed.length, listed.filter(isDoubted).length);
  }
  return (
    <CountTiles rule={`${callRule(report)}No call does not mean no interaction.`}>
      {optionsOf(CALL_NAMES).map(({ value: call, label }) => (
        <CountTile
          name={call}
          call={call}
          count={summary.counts.byCall[call] ?? 0}
          label={label}
          detail={detail(call)}
          onClick={() => onPick({ call })}
        />
      ))}
    </CountTiles>
  );
}
