import '../no-eval.js';
import { render } from 'preact';
import { ELEMENT_IDS } from '../../shared/report/page-data.js';
import { App } from './app.js';
import { useStoredShortlist } from './campaign/stored-shortlist.js';
import { readReport } from './report.js';

const report = readReport();

function ReportPage() {
  const [shortlist, onShortlist] = useStoredShortlist(report.summary.input.sha256);
  return <App report={report} shortlist={shortlist} onShortlist={onShortlist} />;
}

// The page restores a list's place itself, once its plots are drawn.
history.scrollRestoration = 'manual';
render(<ReportPage />, document.getElementById(ELEMENT_IDS.app) as HTMLElement);
