import type { Design } from '../public-types.js';
import { asJson, benchFiles, DESIGN_FILES } from './bench-files.js';

/** The text of each file that `tauscreen design` writes, by its name. */
export function designFiles(design: Design): Record<string, string> {
  return { ...benchFiles(design), [DESIGN_FILES.design]: asJson(design) };
}
