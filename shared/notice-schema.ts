import { z } from 'zod';
import type { Notice } from './notices.js';

export const suggestionSchema = z.record(z.string(), z.unknown());

export const noticeSchema = z.object({
  code: z.string().describe('The kind of notice. A code never changes; a later release may add more'),
  message: z.string().describe('What happened and what to do, in words that name no flag'),
  suggestion: suggestionSchema.optional().describe('A piece of configuration that would settle it'),
  alternatives: z.array(suggestionSchema).optional().describe('Others that would, where the user must choose'),
}) satisfies z.ZodType<Notice>;
