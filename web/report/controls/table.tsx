import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../../shared/text.js';

export interface Column<T> {
  heading: string;
  hint?: string;
  cell: (row: T) => ComponentChildren;
  numeric?: boolean;
}

export interface Sorting {
  heading: string;
  descending: boolean;
}

interface Props<T> {
  label: string;
  columns: readonly Column<T>[];
  rows: readonly T[];
  rowClass?: (row: T) => string | undefined;
  onRowClick?: (row: T) => void;
  sorting?: Sorting | null;
  onSort?: (heading: string) => void;
}

function Heading<T>({ column, sorting, onSort }: Pick<Props<T>, 'sorting' | 'onSort'> & { column: Column<T> }) {
  const { heading, hint, numeric } = column;
  const order = sorting?.heading === heading ? (sorting.descending ? 'descending' : 'ascending') : undefined;
  return (
    <th scope="col" class={numeric ? 'number' : undefined} aria-sort={order}>
      {onSort ? (
        <button type="button" onClick={() => onSort(heading)}>
          {heading}
        </button>
      ) : (
        heading
      )}
      {hint && <small>{hint}</small>}
    </th>
  );
}

export function Table<T>({ label, columns, rows, rowClass, onRowClick, ...sort }: Props<T>) {
  return (
    <div class="scrolls" role="region" aria-label={label} tabIndex={0}>
      <table aria-label={label} class={onRowClick && 'opens'}>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading column={column} {...sort} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr
              class={rowClass?.(row)}
              onClick={onRowClick && ((event) => (event.target as Element).closest('a, button') || onRowClick(row))}
            >
              {columns.map(({ cell, numeric }) => (
                <td class={numeric ? 'number' : undefined}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Pager(props: { page: number; size: number; total: number; onChange: (page: number) => void }) {
  const { page, size, total, onChange } = props;
  if (total <= size) return null;
  const last = Math.ceil(total / size) - 1;
  // aria-disabled keeps the keyboard's focus on a button that has reached the end.
  const step = (label: string, target: number) => {
    const possible = target !== page && target >= 0 && target <= last;
    return (
      <button type="button" aria-disabled={!possible} onClick={() => possible && onChange(target)}>
        {label}
      </button>
    );
  };
  return (
    <div class="pager">
      <span>
        {formatCount(page * size + 1)} to {formatCount(Math.min(total, (page + 1) * size))} of {formatCount(total)}
      </span>
      {step('First', 0)}
      {step('Previous', page - 1)}
      {step('Next', page + 1)}
      {step('Last', last)}
    </div>
  );
}

const PAGE_SIZE = 20;

interface CardProps<T> extends Props<T> {
  title?: string;
  wide?: boolean;
  /** Shows every row at once, so that all of them print. */
  whole?: boolean;
  empty?: string;
  children?: ComponentChildren;
}

/** A titled table that shows a long list a page at a time. */
export function TableCard<T>({ title, wide, whole, empty, children, rows, ...table }: CardProps<T>) {
  const [chosenPage, setPage] = useState(0);
  const size = whole ? rows.length : PAGE_SIZE;
  const page = chosenPage * size < rows.length ? chosenPage : 0;
  return (
    <div class={wide ? 'card wide' : 'card'} data-table={table.label}>
      <h3>{title ?? table.label}</h3>
      {rows.length > 0 ? (
        <Table {...table} rows={rows.slice(page * size, (page + 1) * size)} />
      ) : (
        <p class="absent">{empty}</p>
      )}
      <Pager page={page} size={size} total={rows.length} onChange={setPage} />
      {rows.length > 0 && children && <p class="note">{children}</p>}
    </div>
  );
}
