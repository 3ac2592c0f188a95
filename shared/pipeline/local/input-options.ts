import type { ConfigInput } from '../../public-types.js';

export interface InputOptions {
  /** A configuration, or the path of one. By default, the `tauscreen.json` beside the data, if there is one. */
  config?: ConfigInput | string;
  /** The path of a second file, of single-drug wells. It overrides the configuration's. */
  monotherapy?: string;
  /** The path of a plate map. The data is then a plate reader's export: a file, a folder or a zip. */
  map?: string;
  /** The path of a list of plates. Like `map`, it overrides the configuration's. */
  plates?: string;
  /** The path of a table of what is known of each cell line. It too overrides the configuration's. */
  lines?: string;
}
