import { useEffect, useState } from 'preact/hooks';

/** From the highest down: a pair over its lines, a pair over its experiments, one block. */
export const LEVELS = ['panel', 'repeats', 'blocks'] as const;
export type Level = (typeof LEVELS)[number];
export type PairLevel = Exclude<Level, 'blocks'>;

/** The list of whichever level leads. */
export const CAMPAIGN_LINK = '#campaign';
export const PAPER_LINK = '#paper';
export const SHORTLIST_LINK = '#shortlist';

export const listLink = (level: Level) => `#${level}`;
export const blockLink = (id: string) => `#${new URLSearchParams({ block: id })}`;
export const pairLink = (id: string) => `#${new URLSearchParams({ pair: id })}`;

export function openBlock(id: string): void {
  location.hash = blockLink(id);
}

export function openPair(id: string): void {
  location.hash = pairLink(id);
}

export type Route =
  | { view: 'list'; level?: Level }
  | { view: 'block' | 'pair'; id: string }
  | { view: 'plates'; name: string | null }
  | { view: 'paper' | 'shortlist' };

/** Null where the address names no view, so that the page opens where its data lead. */
export function routeOf(fragment: URLSearchParams): Route | null {
  for (const view of ['block', 'pair'] as const) {
    const id = fragment.get(view);
    if (id !== null) return { view, id };
  }
  for (const view of ['paper', 'shortlist'] as const) if (fragment.has(view)) return { view };
  if (fragment.has('plates') || fragment.has('plate')) return { view: 'plates', name: fragment.get('plate') };
  const level = LEVELS.find((name) => fragment.has(name));
  return level || fragment.has('campaign') ? { view: 'list', level } : null;
}

/** The address's fragment, so that a view can be bookmarked and Back works. */
export function useFragment(): URLSearchParams {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return new URLSearchParams(hash.slice(1));
}
