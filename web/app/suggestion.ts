import { type Notice, SOME_FILE } from '../../shared/notices.js';
import type { ConfigInput } from '../../shared/public-types.js';

/** The suggestions that a button can apply. Where one asks for a further file, the page takes that file itself. */
export const suggestionsOf = ({ suggestion, alternatives = [] }: Notice): ConfigInput[] =>
  [...(suggestion ? [suggestion] : []), ...alternatives].filter((one) => !JSON.stringify(one).includes(SOME_FILE));
