import type { Page } from 'playwright-core';
import { expect } from 'vitest';

/** In pixels, A4's width within the page's margins. Letter is wider. */
const A4_WIDTH = 710;

/** Prints the page, and gives its number of sheets. Fails if anything would lie beyond the paper, or scroll. */
export async function printedPages(page: Page): Promise<number> {
  const pdf = await page.pdf({ format: 'A4' });
  const screen = page.viewportSize()!;
  await page.setViewportSize({ width: A4_WIDTH, height: 1000 });
  await page.emulateMedia({ media: 'print' });
  const clipped = await page.evaluate(() => {
    dispatchEvent(new Event('beforeprint'));
    return [...document.querySelectorAll('main :is(table, .canvas > svg, p, li, dd, pre)')]
      .filter((element) => {
        const edge = (element.closest('.card') ?? document.body).getBoundingClientRect().right;
        return element.getBoundingClientRect().right > Math.min(edge, innerWidth) + 1;
      })
      .map((element) => element.outerHTML.slice(0, 120));
  });
  await page.emulateMedia({ media: 'screen' });
  await page.setViewportSize(screen);
  expect(clipped).toEqual([]);
  return pdf.toString('latin1').match(/\/Type \/Page\b/g)!.length;
}
