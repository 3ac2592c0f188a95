import { fault, quote, quoteAll, setting } from '../../messages.js';
import { counted } from '../../../text.js';
import { NameIndex } from './name-index.js';
import type { PlateOptions } from '../options.js';
import { type Read, type ReadPlate, stemOf } from './read-plates.js';

/** Grids that seemed to be reads of one plate are plates of their own, if the user lists them so. */
export function splitListedReads(plates: ReadPlate[], listed: string[]): ReadPlate[] {
  const index = new NameIndex(plates);
  const found = new Set(listed.map((name) => index.find(name)));
  const unmatched = new NameIndex(listed.filter((name) => !index.find(name)).map((name) => ({ name, aliases: [] })));
  return plates.flatMap((plate) => {
    const aliasesOf = ({ name, at }: Read) => [`${plate.name} ${name}`, name, at.sheet ?? name, stemOf(at.file)];
    const nameOf = (read: Read) => aliasesOf(read).find((alias) => unmatched.find(alias));
    const names = new Set(plate.reads.map(nameOf));
    if (plate.reads.length < 2 || names.size < 2) return [plate];
    return [...names].flatMap((name) => {
      const reads = plate.reads.filter((read) => nameOf(read) === name);
      return name
        ? [{ name, aliases: [], reads }]
        : [{ ...plate, aliases: found.has(plate) ? plate.aliases : [], reads }];
    });
  });
}

function matching(reads: Read[], wanted: string | number): Read[] {
  const text = String(wanted).toLowerCase();
  const tests = [
    (read: Read) => read.name === wanted,
    (read: Read) => typeof wanted === 'string' && read.name.toLowerCase() === text,
    (_: Read, i: number) => String(i + 1) === text,
    (read: Read) => !/^\d\d?$/.test(text) && read.name.toLowerCase().includes(text),
  ];
  return tests.map((test) => reads.filter(test)).find(({ length }) => length > 0) ?? [];
}

/** The first grid may be a derived one, so among several the user must choose. */
export function chooseRead({ name, reads }: ReadPlate, wanted: PlateOptions['read']): Read {
  const found = wanted === undefined ? reads : matching(reads, wanted);
  if (found.length === 1) return found[0];
  const choices = reads.map((read) => read.name);
  const how = found.length === 0 ? 'none' : 'more than one';
  const cause = wanted === undefined ? '' : `, and ${quote(String(wanted))} names ${how} of them`;
  const advice = 'Choose the raw signal, by name or by position.';
  const plates = wanted === undefined ? ' If they are separate plates, give those names in a list of plates.' : '';
  const message = `the plate ${quote(name)} has ${counted(reads.length, 'read')}, ${quoteAll(choices, 20)}${cause}. ${advice}${plates}`;
  throw fault('ambiguous-read', reads[0].at, message, ...choices.map((read) => setting({ plates: { read } })));
}
