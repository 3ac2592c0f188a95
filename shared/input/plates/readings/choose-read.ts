import { NameIndex } from './name-index.js';
import type { PlateOptions } from '../options.js';
import { type ReadPlate, stemOf } from './read-plates.js';
import { type Read, readsOf, type Scan } from './reads.js';

/** Grids that seemed to be reads of one plate are plates of their own, if the user lists them so. */
export function splitListedReads(plates: ReadPlate[], listed: string[]): ReadPlate[] {
  const index = new NameIndex(plates);
  const found = new Set(listed.map((name) => index.find(name)));
  const unmatched = new NameIndex(listed.filter((name) => !index.find(name)).map((name) => ({ name, aliases: [] })));
  return plates.flatMap((plate) => {
    const aliasesOf = (name: string, { at }: Scan) => [
      `${plate.name} ${name}`,
      name,
      at.sheet ?? name,
      stemOf(at.file),
    ];
    const courses = new Map(plate.reads.flatMap(({ name, scans }) => scans.map((scan) => [scan, name])));
    const nameOf = (scan: Scan) =>
      [scan.name, courses.get(scan) ?? '']
        .flatMap((name) => aliasesOf(name, scan))
        .find((alias) => unmatched.find(alias));
    const names = new Set(plate.scans.map(nameOf));
    if (names.size < 2) return [plate];
    return [...names].map((name) => {
      const scans = plate.scans.filter((scan) => nameOf(scan) === name);
      const aliases = !name && found.has(plate) ? plate.aliases : [];
      return { name: name ?? plate.name, aliases, scans, reads: readsOf(scans) };
    });
  });
}

/** A read, and which of its scans was asked for, if one was. */
export interface Choice {
  read: Read;
  scan?: number;
}

/** What `input.plates.read` names on a plate. Unless `time` is set too, it may name one scan of a time course. */
export function matchingReads({ reads, scans }: ReadPlate, { read: wanted, time }: Partial<PlateOptions>): Choice[] {
  const whole = reads.map((read) => ({ read, name: read.name }));
  if (wanted === undefined) return whole;
  const byScan = new Map(reads.flatMap((read) => read.scans.map((own, scan) => [own, { read, scan, name: own.name }])));
  const single = time === undefined ? scans.flatMap((scan) => byScan.get(scan) ?? []) : whole;
  const text = String(wanted).toLowerCase();
  const named = (test: (name: string) => boolean) => [whole, single].map((all) => all.filter(({ name }) => test(name)));
  const found = [
    ...named((name) => name === wanted),
    ...named((name) => typeof wanted === 'string' && name.toLowerCase() === text),
    single.filter((_, i) => String(i + 1) === text),
    ...named((name) => !/^\d\d?$/.test(text) && name.toLowerCase().includes(text)),
  ];
  return found.find(({ length }) => length > 0) ?? [];
}

/** A grid's label may be taken for a read's or a plate's. So `read` may name the plates to use, if it names no read. */
export function namedByRead(plates: ReadPlate[], options: Partial<PlateOptions>) {
  const { read, ...others } = options;
  const named = plates.filter(({ aliases: [label] }) => label.toLowerCase() === String(read).toLowerCase());
  const namesPlates = named.length > 0 && plates.every((plate) => matchingReads(plate, options).length === 0);
  return namesPlates ? { plates: named, settings: others as Partial<PlateOptions> } : { plates, settings: options };
}
