import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';
import { counted } from '../../../shared/text.js';
import { Tick } from '../controls/field.js';
import { type Column, Pager, type Sorting, Table } from '../controls/table.js';
import { type Shortlist, ShortlistAll } from './shortlist.js';
import { type SortKey, sortedBy } from './sorting.js';

export const ALL = { value: null, label: 'All' };
export const PAGE_SIZE = 20;

interface ListQuery {
  search: string;
  clean: boolean;
  sorting: Sorting | null;
  page: number;
}

export const onPage = <T,>(listed: readonly T[], page: number) =>
  listed.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);

interface Props<T> {
  list: keyof Shortlist;
  /** The rows that the query lets through, in its order. */
  listed: readonly T[];
  columns: readonly Column<T>[];
  sortKeys: ReadonlyMap<string, SortKey<T>>;
  idOf: (row: T) => string;
  onOpen: (id: string) => void;
  query: ListQuery;
  onChange: (changes: Partial<ListQuery>) => void;
  onReset: () => void;
  /** What the search covers. */
  searched: readonly string[];
  /** Whether any of `children` narrows the list. */
  narrowed: boolean;
  /** Follows the count, as in "3 blocks of A with B". */
  of?: string | null;
  /** The list's own filters. */
  children: ComponentChildren;
}

/** A ranked list of blocks or of pairs, which can be searched, sorted and shortlisted. */
export function ListCard<T>(props: Props<T>) {
  const { list, listed, idOf, onChange, of } = props;
  const { search, clean, sorting } = props.query;
  const page = props.query.page * PAGE_SIZE < listed.length ? props.query.page : 0;
  const filtered = props.narrowed || clean || search !== '';
  const searchId = useId();
  return (
    <div class="card wide list">
      <div class="controls">
        <div class="choice search">
          <label for={searchId}>Search</label>
          <input
            id={searchId}
            type="search"
            placeholder={props.searched.join(', ')}
            value={search}
            onInput={(event) => onChange({ search: event.currentTarget.value })}
          />
        </div>
        <Tick label="Clean hits only" checked={clean} onChange={(clean) => onChange({ clean })} />
        {props.children}
      </div>
      <div class="list-status">
        <p class="note" role="status">
          {counted(listed.length, list === 'blocks' ? 'block' : 'pair')}
          {of && ` of ${of}`}
          {filtered && (listed.length === 1 ? ' matches' : ' match')}
          {sorting || listed.length < 2 ? '.' : '. The strongest synergy comes first.'}
        </p>
        {filtered && listed.length > 0 && <ShortlistAll list={list} ids={listed.map(idOf)} />}
        {(filtered || sorting) && (
          <button type="button" onClick={props.onReset}>
            Reset
          </button>
        )}
      </div>
      <Table
        label={list === 'blocks' ? 'Blocks' : 'Pairs'}
        columns={props.columns}
        rows={onPage(listed, page)}
        onRowClick={(row) => props.onOpen(idOf(row))}
        sorting={sorting}
        onSort={(heading) => onChange({ sorting: sortedBy(heading, sorting, props.sortKeys) })}
      />
      <Pager page={page} size={PAGE_SIZE} total={listed.length} onChange={(page) => onChange({ page })} />
    </div>
  );
}
