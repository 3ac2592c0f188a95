import { useLayoutEffect, useRef } from 'preact/hooks';

/**
 * A view opens at its top. A list comes back as it was left, with the focus on the link to what was just read.
 * @param view Tells views apart. That of a block or a pair is its link.
 */
export function useReadingPlace(view: string, isList: boolean): void {
  const last = useRef({ view, isList });
  const listScrolls = useRef(new Map<string, number>());
  if (last.current.view !== view && last.current.isList) listScrolls.current.set(last.current.view, scrollY);
  useLayoutEffect(() => {
    const previous = last.current;
    if (previous.view === view) return;
    last.current = { view, isList };
    const returns = isList && !previous.isList;
    const links = returns ? [...document.querySelectorAll<HTMLAnchorElement>('main a')] : [];
    (links.find(({ hash }) => hash === previous.view) ?? document.querySelector('h1'))?.focus({ preventScroll: true });
    scrollTo(0, (returns && listScrolls.current.get(view)) || 0);
  }, [view, isList]);
}
