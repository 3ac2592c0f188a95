import axe from 'axe-core';
import { expect } from 'vitest';

/** A page of Playwright's or of Puppeteer's. */
interface AnyPage {
  evaluate(script: string): Promise<unknown>;
}

/** Passes when axe, with all its usual rules, finds no violation in what the page shows now. */
export async function expectAccessible(page: AnyPage) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(`${axe.source};0`);
  // Preloading would fetch style sheets, and the page may make no request.
  const violations = await page.evaluate(`
    axe.run({ resultTypes: ['violations'], preload: false }).then(({ violations }) =>
      violations.flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map((node) => id + ': ' + node.html.slice(0, 120) + ' ' + node.failureSummary)))`);
  expect(violations).toEqual([]);
}
