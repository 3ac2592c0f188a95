import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

/** The ids of what the reader has starred, in the order of starring. */
export interface Shortlist {
  blocks: readonly string[];
  pairs: readonly string[];
}

export const EMPTY_SHORTLIST: Shortlist = { blocks: [], pairs: [] };

export const ShortlistContext = createContext<{ shortlist: Shortlist; onShortlist: (next: Shortlist) => void }>({
  shortlist: EMPTY_SHORTLIST,
  onShortlist: () => {},
});

export const withStarred = (shortlist: Shortlist, list: keyof Shortlist, ids: readonly string[]): Shortlist => ({
  ...shortlist,
  [list]: [...new Set([...shortlist[list], ...ids])],
});

interface Props {
  kind: 'block' | 'pair';
  id: string;
  name: string;
  /** The star alone, for a table's row. */
  bare?: boolean;
}

export function ShortlistButton({ kind, id, name, bare }: Props) {
  const { shortlist, onShortlist } = useContext(ShortlistContext);
  const list = `${kind}s` as const;
  const starred = shortlist[list].includes(id);
  const toggle = () =>
    onShortlist(
      starred
        ? { ...shortlist, [list]: shortlist[list].filter((other) => other !== id) }
        : withStarred(shortlist, list, [id]),
    );
  return (
    <button
      type="button"
      class={bare ? 'star bare' : 'star'}
      aria-pressed={starred}
      aria-label={`Shortlist ${name}`}
      onClick={toggle}
    >
      <span aria-hidden="true">{starred ? '★' : '☆'}</span>
      {!bare && ' Shortlist'}
    </button>
  );
}

/** Stars all that a filter lets through. */
export function ShortlistAll({ list, ids }: { list: keyof Shortlist; ids: readonly string[] }) {
  const { shortlist, onShortlist } = useContext(ShortlistContext);
  return (
    <button type="button" onClick={() => onShortlist(withStarred(shortlist, list, ids))}>
      Shortlist these
    </button>
  );
}
