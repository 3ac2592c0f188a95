// The build reads these, so this file imports nothing that has to be built first.
export const INCOMING = 'incoming/';
export const REPORTS = 'reports/';
export const WORK = 'work/';
export const CATALOG = 'catalog/';
/** How far the runs from before the catalog have been added. It is not under `work/`, which expires. */
export const BACKFILL_KEY = `${CATALOG}backfill.json`;
export const LATEST_NAME = 'latest.json';
