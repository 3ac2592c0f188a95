import type { z } from 'zod';
import type { summarySchema } from './summary-schema.js';

/** Indented, because people read this file too. */
export const summaryText = (summary: z.input<typeof summarySchema>) => `${JSON.stringify(summary, null, 2)}\n`;
