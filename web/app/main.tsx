import '../no-eval.js';
import { render } from 'preact';
import { ELEMENT_IDS } from '../../shared/report/page-data.js';
import { Session } from './session.js';
import { Shell } from './shell.js';

// The report restores the campaign's place itself, once its plots are drawn.
history.scrollRestoration = 'manual';
render(<Shell session={new Session()} />, document.getElementById(ELEMENT_IDS.app) as HTMLElement);
