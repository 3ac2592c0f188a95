import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Suggestion } from '../../shared/notices.js';
import { formatCount } from '../../shared/text.js';
import type { ResultRow } from '../../shared/report/result-schema.js';
import { BlockView } from './block/block-view.js';
import { CampaignView } from './campaign/campaign-view.js';
import { filterRows, OPEN_QUERY, sortRows } from './campaign/query.js';
import { SuggestionContext } from './campaign/run-notices.js';
import { EMPTY_SHORTLIST, type Shortlist, ShortlistContext } from './campaign/shortlist.js';
import { ReportCommand } from './controls/report-command.js';
import { PaperView } from './paper/paper-view.js';
import { PlatesView } from './plates/plates-view.js';
import type { Report } from './report.js';
import { blockLink, CAMPAIGN_LINK, PAPER_LINK, useFragment } from './route.js';
import { blockTitle } from './wording.js';

/** A file with one block, or a page made for one, opens straight on it. */
function openingBlock({ totalRows, rows, requested, blockIds }: Report): string | undefined {
  return totalRows === 1 ? rows[0]?.id : requested === 1 ? blockIds[0] : undefined;
}

/** Steps through the blocks as the table lists them. */
function Neighbours({ listed, row }: { listed: ResultRow[]; row: ResultRow }) {
  const position = listed.indexOf(row);
  if (position < 0 || listed.length < 2) return null;
  const link = (label: string, target?: ResultRow) =>
    target ? <a href={blockLink(target.id)}>{label}</a> : <span class="end">{label}</span>;
  return (
    <nav class="neighbours" aria-label="Listed blocks">
      {link('‹ Previous', listed[position - 1])}
      <span>
        {formatCount(position + 1)} of {formatCount(listed.length)}
      </span>
      {link('Next ›', listed[position + 1])}
    </nav>
  );
}

/** A block opens at its top. The campaign comes back as it was left, with the focus on the block just read. */
function useReadingPlace(id: string | undefined) {
  const place = useRef({ id, campaignScroll: 0 });
  if (place.current.id === undefined && id !== undefined) place.current.campaignScroll = scrollY;
  useLayoutEffect(() => {
    const previous = place.current.id;
    if (previous === id) return;
    place.current.id = id;
    const link = [...document.querySelectorAll<HTMLAnchorElement>('main a')].find(
      ({ hash }) => hash === blockLink(previous ?? ''),
    );
    (link ?? document.querySelector('h1'))?.focus({ preventScroll: true });
    scrollTo(0, id === undefined ? place.current.campaignScroll : 0);
  }, [id]);
}

function Views({ report, children }: { report: Report; children?: ComponentChildren }) {
  const fragment = useFragment();
  const paper = fragment.has('paper');
  const plates = fragment.has('plates') || fragment.has('plate');
  const id = fragment.get('block') ?? (paper || plates || fragment.has('campaign') ? undefined : openingBlock(report));
  const row = report.rows.find((candidate) => candidate.id === id);
  const [query, setQuery] = useState(OPEN_QUERY);
  const sorted = useMemo(() => sortRows(report.rows, query.sorting), [report, query.sorting]);
  const listed = useMemo(() => filterRows(sorted, query), [sorted, query]);

  const { input, version } = report.summary;
  useReadingPlace(paper || plates ? `#${fragment}` : id);
  useLayoutEffect(() => {
    document.title = [row && blockTitle(row), input.name, 'tauscreen'].filter(Boolean).join(' · ');
  }, [row, input]);

  return (
    <>
      <header>
        <div>
          <span class="brand">tauscreen</span>
          {id !== undefined && (
            <a href={CAMPAIGN_LINK} class="back">
              {report.totalRows === 1 ? 'How the file was read' : '‹ Campaign'} <span>{input.name}</span>
            </a>
          )}
          {(paper || plates) && (
            <a href={report.totalRows === 1 ? '#' : CAMPAIGN_LINK} class="back">
              ‹ Results <span>{input.name}</span>
            </a>
          )}
          {row && <Neighbours listed={listed} row={row} />}
          {!paper && report.totalRows > 0 && (
            <a href={PAPER_LINK} class="paper-link">
              Workbook and methods
            </a>
          )}
        </div>
      </header>
      <main>
        {children}
        {paper && <PaperView report={report} rows={sorted} />}
        {plates && <PlatesView report={report} name={fragment.get('plate')} />}
        {!paper && !plates && id === undefined && (
          <CampaignView report={report} query={query} listed={listed} onQuery={setQuery} />
        )}
        {row && <BlockView key={row.id} report={report} row={row} />}
        {id !== undefined && !row && (
          <>
            <h1 tabIndex={-1}>No such block in this page</h1>
            <p class="notice">
              This page does not list <code>{id}</code>. If the run has it, use <ReportCommand />
            </p>
          </>
        )}
      </main>
      <footer>
        <details>
          <summary>Made by tauscreen {version}. Licences of the bundled libraries</summary>
          <pre tabIndex={0}>{report.notices}</pre>
        </details>
      </footer>
    </>
  );
}

interface Props {
  report: Report;
  /** With `onShortlist`, for a page that keeps the shortlist itself. */
  shortlist?: Shortlist;
  onShortlist?: (next: Shortlist) => void;
  /** Where the run can be made again, a notice's suggestion becomes a button that calls this. */
  onSuggestion?: (suggestion: Suggestion) => void;
  /** They stand above every view. */
  children?: ComponentChildren;
}

export function App({ report, shortlist, onShortlist, onSuggestion, children }: Props) {
  const [own, setOwn] = useState(EMPTY_SHORTLIST);
  return (
    <ShortlistContext.Provider value={{ shortlist: shortlist ?? own, onShortlist: onShortlist ?? setOwn }}>
      <SuggestionContext.Provider value={onSuggestion ?? null}>
        <Views report={report}>{children}</Views>
      </SuggestionContext.Provider>
    </ShortlistContext.Provider>
  );
}
