import { useMemo } from 'preact/hooks';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { Choice, optionsOf } from '../controls/choice.js';
import { Tick } from '../controls/field.js';
import type { Report } from '../report.js';
import { openBlock } from '../route.js';
import { CALL_NAMES, FLAG_NAMES, STATUS_NAMES } from '../wording.js';
import { furtherColumns, mainColumns } from './block-columns.js';
import { carriedColumns, carriedNote } from './carried-columns.js';
import { ALL, ListCard } from './list-card.js';
import { cellLinesOf, OPEN_QUERY, type Query, SORT_KEYS } from './query.js';

export interface Listing {
  report: Report;
  query: Query;
  /** The rows that the query lets through, in its order. */
  listed: ResultRow[];
  onQuery: (query: Query) => void;
}

export function ResultsTable({ report, query, listed, onQuery }: Listing) {
  const cellLines = useMemo(() => cellLinesOf(report.rows).map((value) => ({ value, label: value })), [report.rows]);
  const carried = useMemo(() => carriedColumns(report.rows), [report.rows]);
  const change = (changes: Partial<Query>) => onQuery({ ...query, page: 0, ...changes });
  const flags = [ALL, ...optionsOf({ doubt: 'Call in doubt', none: 'No flag', any: 'Any flag', ...FLAG_NAMES })];
  const { search, call, status, flag, cellLine, pair, allColumns } = query;

  return (
    <ListCard
      list="blocks"
      listed={listed}
      columns={[
        ...mainColumns(report, (row) => carriedNote(row, carried, search)),
        ...(allColumns ? furtherColumns(report) : []),
      ]}
      sortKeys={SORT_KEYS}
      idOf={({ id }) => id}
      onOpen={openBlock}
      query={query}
      onChange={change}
      onReset={() => onQuery({ ...OPEN_QUERY, allColumns })}
      searched={['Drug', 'cell line', ...carried]}
      narrowed={[call, status, flag, cellLine, pair].some(Boolean)}
      of={pair?.join(' with ')}
    >
      <Choice
        label="Call"
        options={[ALL, ...optionsOf(CALL_NAMES)]}
        value={call}
        onChange={(call) => change({ call })}
      />
      {cellLines.length > 1 && (
        <Choice
          label="Cell line"
          options={[ALL, ...cellLines]}
          value={cellLine}
          onChange={(cellLine) => change({ cellLine })}
        />
      )}
      <Tick
        label="More columns and filters"
        checked={allColumns}
        onChange={(allColumns) => change({ allColumns, status: null, flag: null })}
      />
      {allColumns && (
        <>
          <Choice
            label="Status"
            options={[ALL, ...optionsOf(STATUS_NAMES)]}
            value={status}
            onChange={(status) => change({ status })}
          />
          <Choice label="Flag" options={flags} value={flag} onChange={(flag) => change({ flag })} />
        </>
      )}
    </ListCard>
  );
}
