// Runs the page's tests, the slow ones too, in Firefox.
import { runOffline } from './app-browser.js';

for (const mode of ['test', 'slow']) {
  const files = mode === 'slow' ? 'test/web/app/' : 'test/web/app/app.test.ts';
  runOffline(['node_modules/vitest/vitest.mjs', 'run', '--mode', mode, files, ...process.argv.slice(2)], {
    TAUSCREEN_APP_BROWSER: 'firefox',
  });
}
