import { counted } from '../../../text.js';
import { fault, quote, quoteAll, setting } from '../../messages.js';
import { signalEnds } from '../normalise/by-values.js';
import type { PlateOptions } from '../options.js';
import type { PlateWell } from '../plate.js';
import { matchingReads } from '../readings/choose-read.js';
import type { ReadPlate } from '../readings/read-plates.js';
import type { Read } from '../readings/reads.js';

/** What a reader's software works out from the raw signal. */
const DERIVED = /blank|correct|norm|inhib|viab|ratio|conc|%|percent|max v|mean v|lag|r-?squared|average|\bcv\b|\bsd\b/i;
/** A read is worth suggesting if the drugs move it by at least this share of what they do to the best. */
const MOVED = 0.5;

/** The share of a read's signal that the highest doses take away or add. */
function movement(wells: PlateWell[]): number {
  const { start, harsh } = signalEnds(wells);
  return Math.abs(harsh - start) / Math.max(Math.abs(start), Math.abs(harsh)) || 0;
}

/**
 * The question which of a plate's reads to use. It suggests those in which the drugs show, the raw ones first.
 * @param wellsOf The plate's wells, with the signals of a read.
 */
export function whichRead(plate: ReadPlate, options: Partial<PlateOptions>, wellsOf: (read: Read) => PlateWell[]) {
  const { name, reads } = plate;
  const moved = reads.map((read) => movement(wellsOf(read)));
  const isDerived = (read: Read) => Number(DERIVED.test(read.name));
  // A calculation may magnify noise, so the raw reads set the mark.
  const best = Math.max(...moved.filter((_, i) => !isDerived(reads[i])), 0);
  const showing = reads.filter((_, i) => moved[i] >= MOVED * best);
  // Many reads that differ only in their numbers are a course whose times are not stated.
  if (reads.length > 4 && new Set(reads.map((read) => read.name.replace(/\d+|^column \w+$/g, ''))).size === 1)
    showing.reverse();
  const suggestions = showing
    .sort((a, b) => isDerived(a) - isDerived(b))
    .map((read) => setting({ plates: { read: read.name } }));

  const wanted = options.read;
  const how = matchingReads(plate, options).length === 0 ? 'none' : 'more than one';
  const cause = wanted === undefined ? '' : `, and ${quote(String(wanted))} names ${how} of them`;
  const plates = wanted === undefined ? ' If they are separate plates, give those names in a list of plates.' : '';
  const message = `the plate ${quote(name)} has ${counted(reads.length, 'read')}, ${quoteAll(
    reads.map((read) => read.name),
    20,
  )}${cause}. Choose the raw signal, by its name.${plates}`;
  return fault('ambiguous-read', plate.scans[0].at, message, ...suggestions);
}
