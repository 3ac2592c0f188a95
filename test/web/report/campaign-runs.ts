import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { checkerboard, dilutions, simulateWells } from '../../../examples/simulate.js';
import { analyseCampaign, type CampaignResult } from '../../../shared/analysis/campaign.js';
import { Random } from '../../../shared/numerics/random.js';
import { ELEMENT_IDS } from '../../../shared/report/page-data.js';
import { renderPage } from '../../../shared/report/render-page.js';
import { readReport } from '../../../web/report/report.js';

const CURVES = { h1: 1.3, h2: 1.7, b: 100, m1: 5, m2: 10, e1: Math.log(20), e2: Math.log(5) };

/** One block's rows, of the drugs A and B unless `labels` says otherwise. */
export const blockRows = (tau: number, labels: object, [doses1, doses2] = [5, 5]) =>
  simulateWells(
    checkerboard(dilutions(200, doses1, 3), dilutions(50, doses2, 3)),
    1,
    { curves: CURVES, tau: () => tau, noise: () => 2 },
    new Random('campaign page', tau, JSON.stringify(labels)),
  ).map((well) => ({ ...well, drug1: 'A', drug2: 'B', ...labels }));

/** The campaign's pages need no tau models. */
export const analyseRows = (rows: object[], config: object = {}, lines?: object[]) =>
  analyseCampaign(rows, { models: [], bootstrap: { replicates: 0 }, ...config }, { lines });

export const htmlOf = (run: CampaignResult) =>
  renderPage({
    summary: run.summary,
    rows: run.results,
    combined: run,
    loadBlock: async (id) => run.blocks.find((block) => block.id === id) ?? null,
  });

/** A run as the page's code sees it, without a browser. */
export async function reportOf(run: CampaignResult) {
  const html = await htmlOf(run);
  return readReport((id) => {
    const start = html.indexOf(`id="${id}">`) + `id="${id}">`.length;
    return id === ELEMENT_IDS.notices ? '' : html.slice(start, html.indexOf('</script>', start));
  });
}

export async function go(page: Page, hash: string) {
  await page.evaluate(async (next) => {
    location.hash = next;
    await new Promise((done) => addEventListener('hashchange', () => setTimeout(done), { once: true }));
  }, hash);
}

export async function downloaded(page: Page, press: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), press()]);
  return readFileSync(await download.path());
}
