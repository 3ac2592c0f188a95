import { z } from 'zod';
import { printable } from './text.js';

/** A piece of `tauscreen.json`, to be laid over the configuration in use. */
export const suggestionSchema = z.record(z.string(), z.unknown());

/** A warning or an error, as data. Code tests the `code`, never the `message`. */
export const noticeSchema = z.object({
  code: z.string().describe('The kind of notice. A code never changes; a later release may add more'),
  message: z.string().describe('What happened and what to do, in words that name no flag'),
  suggestion: suggestionSchema.optional().describe('A piece of configuration that would settle it'),
});

export type Suggestion = z.infer<typeof suggestionSchema>;
export type Notice = z.infer<typeof noticeSchema>;

export const notice = (code: string, message: string, suggestion?: Suggestion): Notice =>
  suggestion ? { code, message, suggestion } : { code, message };

/** The notice as one text, for `warnings` and an error's message: its suggestion follows as configuration. */
export const noticeText = ({ message, suggestion }: Notice) =>
  suggestion ? `${message} Configuration: ${printable(JSON.stringify(suggestion))}` : message;
