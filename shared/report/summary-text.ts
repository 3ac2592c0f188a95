import type { Summary } from './summary-schema.js';

/** Indented, because people read this file too. */
export const summaryText = (summary: Summary) => `${JSON.stringify(summary, null, 2)}\n`;
