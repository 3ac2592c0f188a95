import { basename } from 'node:path';
import { resultsName } from '../../report/results-name.js';

/** `<the first file's name without its extensions>-results`, in the current folder. */
export const defaultOut = (data: string | readonly string[]) => resultsName(basename([data].flat().at(0) ?? ''));
