import { scoreOf } from '../../../shared/screen/calls/discoveries.js';
import type { Reference } from '../../../shared/screen/calls/schema.js';
import type { Report } from '../report.js';
import { REFERENCES } from '../wording.js';

const SHORT_NAMES: Record<Reference, string> = { loewe: 'Loewe', bliss: 'Bliss', hsa: 'HSA' };

/** What the run's calls are against. A run older than 1.2 had no choice. */
export const runReference = ({ hits }: Pick<Report, 'hits'>): Reference => hits?.reference ?? 'loewe';

export const referenceName = (report: Report) => REFERENCES[runReference(report)].name;

export const overReference = (report: Report) => `over ${SHORT_NAMES[runReference(report)]}`;

export const excessName = (reference: Reference | null) => `Excess over ${SHORT_NAMES[reference ?? 'loewe']}`;

export const excessLabel = (report: Report) => ({ name: excessName(runReference(report)), unit: 'points' });

/** The field of a row or a cell that holds the excess over the run's reference. */
export const excessField = (report: Report) => scoreOf(runReference(report));

/** Tau is against Loewe additivity, whatever the calls are against. */
export const tauHint = (report: Report) => (runReference(report) === 'loewe' ? 'below 1 is synergy' : 'against Loewe');
