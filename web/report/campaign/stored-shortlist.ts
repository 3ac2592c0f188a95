import { useState } from 'preact/hooks';
import { EMPTY_SHORTLIST, type Shortlist } from './shortlist.js';

/** A report cannot write to its own file, so the browser keeps its shortlist, by the data's checksum. */
export function useStoredShortlist(checksum: string | undefined): [Shortlist, (next: Shortlist) => void] {
  const key = `tauscreen-shortlist-${checksum}`;
  const [shortlist, setShortlist] = useState<Shortlist>(() => {
    try {
      const { blocks, pairs } = JSON.parse(localStorage.getItem(key) ?? '') as Shortlist;
      return { blocks: blocks.map(String), pairs: pairs.map(String) };
    } catch {
      return EMPTY_SHORTLIST;
    }
  });
  function keep(next: Shortlist) {
    setShortlist(next);
    try {
      if (next.blocks.length + next.pairs.length === 0) localStorage.removeItem(key);
      else if (checksum) localStorage.setItem(key, JSON.stringify(next));
    } catch {
      // Where a browser denies a file its storage, the shortlist lasts until the page is closed.
    }
  }
  return [shortlist, keep];
}
