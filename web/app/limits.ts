import { formatCount } from '../../shared/text.js';

/** A page keeps a whole run in memory. At about 2 kB of results for an unreplicated well, these allow some 500 MB. */
export const BROWSER_LIMITS = { bytes: 50_000_000, blocks: 5_000, wells: 250_000 } as const;

/** Saved work is mostly results, which are not read. */
export const LARGEST_SAVED_ZIP = 500_000_000;

export const megabytes = (bytes: number) => `${formatCount(Math.ceil(bytes / 1e6))} MB`;

export const STATED_LIMITS = `${megabytes(BROWSER_LIMITS.bytes)} of data, ${formatCount(BROWSER_LIMITS.blocks)} blocks and ${formatCount(BROWSER_LIMITS.wells)} wells`;
