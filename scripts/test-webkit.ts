// Uses the page in WebKit. Needs Debian's webkit2gtk-driver and xvfb.
import { runOffline } from './app-browser.js';
import { buildCode } from './build-code.js';

if (!process.env.TAUSCREEN_SKIP_BUILD) await buildCode();
runOffline(['--import', 'tsx', 'scripts/webkit-tour.ts']);
