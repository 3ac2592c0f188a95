import { useContext } from 'preact/hooks';
import { formatCount } from '../../../shared/text.js';
import type { Report } from '../report.js';
import { CAMPAIGN_LINK, type Level, listLink, PAPER_LINK, type Route, SHORTLIST_LINK } from '../route.js';
import { ShortlistContext } from './shortlist.js';
import { starredIn } from './starred.js';

/** Where the open block or pair stands in its list, which is -1 if the list leaves it out, and its neighbours' links. */
export interface Step {
  position: number;
  total: number;
  previous?: string;
  next?: string;
}

function Neighbours({ position, total, previous, next }: Step) {
  if (position < 0 || total < 2) return null;
  const link = (label: string, href?: string) => (href ? <a href={href}>{label}</a> : <span class="end">{label}</span>);
  return (
    <nav class="neighbours" aria-label="Along the list">
      {link('‹ Previous', previous)}
      <span>
        {formatCount(position + 1)} of {formatCount(total)}
      </span>
      {link('Next ›', next)}
    </nav>
  );
}

function wayBack({ totalRows, combined }: Report, route: Route, level: Level): [label: string, link: string] {
  if (!('id' in route)) return ['‹ Results', '#'];
  if (totalRows === 1) return ['How the file was read', CAMPAIGN_LINK];
  if (level === 'blocks') return ['‹ Campaign', listLink(level)];
  return combined[level].length > 1 ? ['‹ All pairs', listLink(level)] : ['Blocks and input', listLink('blocks')];
}

export function Header({ report, route, level, step }: { report: Report; route: Route; level: Level; step?: Step }) {
  const { rows, pairs } = starredIn(report, useContext(ShortlistContext).shortlist);
  const [label, link] = wayBack(report, route, level);
  return (
    <header>
      <div>
        <span class="brand">tauscreen</span>
        {route.view !== 'list' && (
          <a href={link} class="back">
            {label} <span>{report.summary.input.name}</span>
          </a>
        )}
        {step && <Neighbours {...step} />}
        {report.totalRows > 0 && (
          <nav class="takeaways" aria-label="To take away">
            {rows.length + pairs.length > 0 && (
              <a href={SHORTLIST_LINK}>Shortlist ({formatCount(rows.length + pairs.length)})</a>
            )}
            {route.view !== 'paper' && <a href={PAPER_LINK}>Workbook and methods</a>}
          </nav>
        )}
      </div>
    </header>
  );
}
