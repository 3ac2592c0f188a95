import type { ComponentChildren } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { FigureSubject } from './figure.js';

interface Props {
  id: string;
  title: string;
  lead?: ComponentChildren;
  /** Narrows what the figures inside are about. */
  subject?: string;
  children: ComponentChildren;
}

export function Cards({ subject, children }: Pick<Props, 'subject' | 'children'>) {
  const outer = useContext(FigureSubject);
  return (
    <FigureSubject.Provider value={subject ? `${outer} · ${subject}` : outer}>
      <div class="cards">{children}</div>
    </FigureSubject.Provider>
  );
}

export function Section({ id, title, lead, subject, children }: Props) {
  return (
    <section aria-labelledby={id}>
      <h2 id={id} tabIndex={-1}>
        {title}
      </h2>
      {lead && <p class="lead">{lead}</p>}
      <Cards subject={subject}>{children}</Cards>
    </section>
  );
}

/** A reader who steps from block to block finds the same folds open. */
const openFolds = new Set<string>();

/** A section that is closed at first. What it holds is drawn, and printed, only while it is open. */
export function Fold({ id, title, lead, children }: Omit<Props, 'subject'>) {
  const [open, setOpen] = useState(openFolds.has(id));
  const follow = (isOpen: boolean) => {
    openFolds[isOpen ? 'add' : 'delete'](id);
    setOpen(isOpen);
  };
  return (
    <details class="fold" data-fold={id} open={open} onToggle={(event) => follow(event.currentTarget.open)}>
      <summary id={id}>
        <h2>{title}</h2> <span class="lead">{lead}</span>
      </summary>
      {open && children}
    </details>
  );
}

export function jumpTo(id: string): void {
  document.getElementById(id)?.scrollIntoView();
  document.getElementById(id)?.focus({ preventScroll: true });
}
