import { ABSENT, formatInterval, formatScore, formatTau } from '../numbers.js';
import { blockLink, pairLink } from '../route.js';
import { ShortlistButton } from './shortlist.js';

type Limit = number | null;

/** A number over its interval, or over what qualifies it. */
export const Estimate = ({ value, note }: { value: string; note?: string | false }) => (
  <>
    {value}
    {note && note !== ABSENT && <small>{note}</small>}
  </>
);

export const scoreInterval = (lower: Limit, upper: Limit) =>
  lower === null || upper === null ? ABSENT : `${formatScore(lower)} to ${formatScore(upper)}`;

export const ExcessEstimate = ({
  excess,
  excessLower,
  excessUpper,
}: Record<`excess${'' | 'Lower' | 'Upper'}`, Limit>) => (
  <Estimate value={formatScore(excess)} note={scoreInterval(excessLower, excessUpper)} />
);

export const TauEstimate = ({ tau, tauLower, tauUpper }: Record<`tau${'' | 'Lower' | 'Upper'}`, Limit>) => (
  <Estimate value={formatTau(tau)} note={formatInterval(tauLower, tauUpper)} />
);

interface NameProps {
  kind: 'block' | 'pair';
  id: string;
  title: string;
  context: string;
  notes?: (string | false)[];
}

/** A block's or a pair's star, its link and its small print. */
export function StarredName({ kind, id, title, context, notes = [] }: NameProps) {
  return (
    <div class="named">
      <ShortlistButton bare kind={kind} id={id} name={`${title} ${context}`.trim()} />
      <div class={`${kind}-name`}>
        <a href={(kind === 'block' ? blockLink : pairLink)(id)}>{title}</a>
        <small>{[context, ...notes].filter(Boolean).join(' · ')}</small>
      </div>
    </div>
  );
}
