import { type Notice, SOME_FILE } from '../../shared/notices.js';
import type { ConfigInput } from '../../shared/public-types.js';
import { type FileRole, namedFiles } from './job.js';

export const suggestionsOf = ({ suggestion, alternatives = [] }: Notice): ConfigInput[] => [
  ...(suggestion ? [suggestion] : []),
  ...alternatives,
];

/** The role of the file that a suggestion asks the user for, if it does. */
export const wantedFile = (suggestion: ConfigInput): FileRole | undefined =>
  namedFiles(suggestion).find(([, path]) => path === SOME_FILE)?.[0];
