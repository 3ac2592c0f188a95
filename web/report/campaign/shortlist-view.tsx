import { useContext } from 'preact/hooks';
import { resultsName } from '../../../shared/report/results-name.js';
import { PlanRepeat } from '../../design/plan-repeat.js';
import { SaveButton } from '../controls/save-button.js';
import { Section } from '../controls/section.js';
import { TableCard } from '../controls/table.js';
import { pairColumns } from '../panel/pair-columns.js';
import { blocksToRepeat, LEVEL_NAMES, levelOf } from '../panel/pairs.js';
import { csvFile, hitTable } from '../paper/hit-table.js';
import { xlsx } from '../paper/xlsx.js';
import type { Report } from '../report.js';
import { mainColumns } from './block-columns.js';
import { carriedColumns, carriedNote } from './carried-columns.js';
import { EMPTY_SHORTLIST, ShortlistContext } from './shortlist.js';
import { starredIn } from './starred.js';

export function ShortlistView({ report }: { report: Report }) {
  const { shortlist, onShortlist } = useContext(ShortlistContext);
  const starred = starredIn(report, shortlist);
  const { pairs, rows } = starred;
  const name = `${resultsName(report.summary.input.name)}-shortlist`;
  const carried = carriedColumns(report.rows);
  const toRepeat = [...new Map([...pairs.flatMap(blocksToRepeat), ...rows].map((row) => [row.id, row])).values()];
  const table = () => hitTable(report, starred);
  return (
    <>
      <h1 tabIndex={-1}>Shortlist</h1>
      {pairs.length + rows.length === 0 ? (
        <p class="notice">The shortlist is empty. Press the star beside a block or a pair to add it.</p>
      ) : (
        <>
          <div class="actions screen-only">
            <SaveButton primary name={`${name}.csv`} make={() => csvFile(table())}>
              Export as CSV
            </SaveButton>
            <SaveButton name={`${name}.xlsx`} make={() => xlsx([{ name: 'Shortlist', rows: table() }])}>
              Export for Excel
            </SaveButton>
            <button type="button" onClick={() => confirm('Empty the shortlist?') && onShortlist(EMPTY_SHORTLIST)}>
              Empty it
            </button>
          </div>
          <Section id="starred" title={report.summary.input.name}>
            {(['panel', 'repeats'] as const).map((level) => {
              const some = pairs.filter((pair) => levelOf(pair) === level);
              const columns = pairColumns(report, level, carried);
              return (
                some.length > 0 && <TableCard wide whole label={LEVEL_NAMES[level]} columns={columns} rows={some} />
              );
            })}
            {rows.length > 0 && (
              <TableCard
                wide
                whole
                label="Blocks"
                columns={mainColumns(report, (row) => carriedNote(row, carried, ''))}
                rows={rows}
              />
            )}
          </Section>
          <PlanRepeat report={report} rows={toRepeat} />
        </>
      )}
    </>
  );
}
