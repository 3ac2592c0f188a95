import { useContext } from 'preact/hooks';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { resultsName } from '../../../shared/report/results-name.js';
import { asCell } from '../block/short-table.js';
import { sortRows } from '../campaign/query.js';
import { ShortlistContext } from '../campaign/shortlist.js';
import { type Selection, starredIn } from '../campaign/starred.js';
import { CopyButton } from '../controls/copy-button.js';
import { SaveButton } from '../controls/save-button.js';
import { Section } from '../controls/section.js';
import { Table } from '../controls/table.js';
import { Warnings } from '../controls/warnings.js';
import { leadingLevel } from '../panel/pairs.js';
import type { Report } from '../report.js';
import { methodsOf } from './methods.js';
import { paperTable } from './paper-table.js';
import { workbookGaps, workbookOf } from './workbook.js';
import { xlsx } from './xlsx.js';

const ROWS_IN_TABLE = 10;

function topOf(report: Report): Selection {
  const level = leadingLevel(report);
  return level === 'blocks'
    ? { pairs: [], rows: sortRows(report.rows, null).slice(0, ROWS_IN_TABLE) }
    : { pairs: report.combined[level].slice(0, ROWS_IN_TABLE), rows: [] };
}

function ResultsForPaper({ report, name }: { report: Report; name: string }) {
  const starred = starredIn(report, useContext(ShortlistContext).shortlist);
  const anyStarred = starred.pairs.length + starred.rows.length > 0;
  const table = paperTable(report, anyStarred ? starred : topOf(report));
  const [header, ...rows] = table;
  return (
    <Section
      id="table"
      title="Table"
      lead={anyStarred ? 'Your shortlist.' : 'The top of the ranking. Star pairs or blocks to choose your own.'}
    >
      <div class="card wide">
        <Table
          label="Table for a paper"
          columns={header.map((heading, i) => ({ heading, cell: (row: string[]) => row[i] }))}
          rows={rows}
        />
        <div class="actions screen-only">
          <SaveButton name={`${name}-table.xlsx`} make={() => xlsx([{ name: 'Table', rows: table }])}>
            Download the table
          </SaveButton>
          <CopyButton text={table.map((row) => row.map(asCell).join('\t')).join('\n')}>Copy the table</CopyButton>
        </div>
      </div>
    </Section>
  );
}

function Methods({ report }: { report: Report }) {
  const { paragraph, references } = methodsOf(report);
  return (
    <div class="card wide">
      <div class="methods">
        <p>{paragraph}</p>
        <ul aria-label="References">
          {references.map((reference) => (
            <li>{reference}</li>
          ))}
        </ul>
      </div>
      <div class="actions">
        <CopyButton text={[paragraph, '', ...references].join('\n')}>Copy the text</CopyButton>
      </div>
    </div>
  );
}

/** What people take from a run to a paper. `rows` are all of the report's, in the table's order. */
export function PaperView({ report, rows }: { report: Report; rows: readonly ResultRow[] }) {
  const name = resultsName(report.summary.input.name);
  return (
    <>
      <h1 tabIndex={-1}>For your paper</h1>
      <div class="screen-only">
        <Section id="workbook" title="Workbook">
          <div class="card wide">
            An Excel file with every table of results, a row for each dose pair, what each column means, and the
            methods.
            <Warnings messages={workbookGaps(report)} />
            <div class="actions">
              <SaveButton primary name={`${name}.xlsx`} make={() => workbookOf(report, rows)}>
                Download the workbook
              </SaveButton>
              <span class="note">For figures, use the Export button on each plot.</span>
            </div>
          </div>
        </Section>
      </div>
      <ResultsForPaper report={report} name={name} />
      <Section
        id="methods"
        title="Methods"
        lead="Written from this run’s settings. Add your assay, and cut what you do not report."
      >
        <Methods report={report} />
      </Section>
    </>
  );
}
