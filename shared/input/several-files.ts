// Several tables as one run, each an experiment of its own.

import { platform } from '#platform';
import { InputError } from '../errors.js';
import { groupBy } from '../group-by.js';
import { notice, type Notice } from '../notices.js';
import { sum } from '../numerics/statistics.js';
import { counted, printable } from '../text.js';
import { blockIds } from './blocks/block-ids.js';
import { baseName, inOrder, withoutExtension } from './formats/file-names.js';
import { readSheets } from './formats/sheets.js';
import { DamagedArchive } from './formats/zip-files.js';
import { fault, quote, quoteAll, setting } from './messages.js';
import type { InputDescription } from './schema.js';
import type { Campaign, FileKey, Source } from './types.js';
import { isNumber } from './vocabulary/numbers.js';

/** A file with fewer numbers than the smallest grid is a note, and no table of wells. */
const FEWEST_NUMBERS = 8;
const ROWS_LOOKED_AT = 200;
/** Once this many rows are held, a further file is read again when its blocks are wanted. */
const ROWS_HELD = 500_000;

async function holdsNumbers(file: Source): Promise<boolean> {
  try {
    const { sheets } = await readSheets(file, ROWS_LOOKED_AT);
    return sheets.flatMap(({ rows }) => rows.flatMap(({ cells }) => cells.filter(isNumber))).length >= FEWEST_NUMBERS;
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof DamagedArchive) throw error;
    return error.code !== 'binary-file' && error.code !== 'empty-file';
  }
}

/** Those of the files that may be tables, in order. `others` have a use of their own, and may lie among them. */
export async function tablesAmong(name: string, all: Source[], others: Source[]) {
  const isOther = (file: Source) => others.some((other) => baseName(file.name) === baseName(other.name));
  const [files, passed]: Source[][] = [[], []];
  for (const file of inOrder(all.filter((own) => !isOther(own) && !/\.json$/i.test(own.name))))
    ((await holdsNumbers(file)) ? files : passed).push(file);
  const names = quoteAll(
    passed.map((file) => file.name),
    5,
  );
  if (files.length === 0)
    throw fault('no-data', { file: name }, `there is no table of wells here${names && `, only ${names}`}.`);
  return {
    files,
    notices:
      passed.length > 0
        ? [
            notice(
              'files-unread',
              `${counted(passed.length, 'file')} held no table of wells, and went unused: ${names}.`,
            ),
          ]
        : [],
  };
}

/** What tells each file from the others: its name without the extension, if that will do. */
export function fileKeys(files: { name: string }[]): FileKey[] {
  const folder = /^.*\//.exec(files[0].name)?.[0] ?? '';
  const names = files.map(({ name }) =>
    files.every((file) => file.name.startsWith(folder)) ? name.slice(folder.length) : name,
  );
  const stems = names.map(withoutExtension);
  const labels = new Set(stems).size === stems.length ? stems : names;
  return blockIds(labels.length, (i) => [labels[i]]).map((id, i) => ({ id, label: labels[i] }));
}

export const digestOf = (parts: { sha256: string }[]) =>
  parts.reduce((hash, { sha256 }) => hash.update(sha256), platform.sha256()).digest('hex');

export function copies(parts: { name: string; sha256: string }[]): Notice[] {
  return [...groupBy(parts, ({ sha256 }) => sha256).values()].flatMap(([first, copy]) =>
    copy
      ? notice('copied-file', `${quote(copy.name)} is a copy of ${quote(first.name)}. It is no repeat: leave it out.`)
      : [],
  );
}

function describeAll(name: string, parts: InputDescription[]): InputDescription {
  const [first] = parts;
  const other = parts.find(({ scale }) => scale !== first.scale);
  const bySkip = groupBy(
    parts.flatMap(({ skipped }) => skipped),
    ({ reason }) => reason,
  );
  const reason = `${printable(first.name)}: ${first.scaleReason}`;
  return {
    ...first,
    name,
    sha256: digestOf(parts),
    format: counted(parts.length, 'file'),
    rowsRead: sum(parts.map(({ rowsRead }) => rowsRead)),
    rowsSkipped: sum(parts.map(({ rowsSkipped }) => rowsSkipped)),
    skipped: [...bySkip].map(([reason, same]) => ({
      reason,
      rows: sum(same.map(({ rows }) => rows)),
      firstLine: null,
    })),
    blockBy: [...new Set(parts.flatMap(({ blockBy }) => blockBy))],
    scaleReason: other
      ? `${reason} Each file has its own scale, and that of ${printable(other.name)} is ${other.scale}.`
      : reason,
    doubts: [...new Set(parts.flatMap(({ doubts }) => doubts))],
    files: parts.map(({ name, sha256, format, scale }) => ({ name, sha256, format, scale })),
  };
}

/** Each file is read on its own, with its own columns, single drugs and scale. Its name becomes a key of its blocks. */
export async function asRepeats(
  name: string,
  files: Source[],
  isAssumed: boolean,
  read: (file: Source, key: FileKey) => Promise<Campaign>,
): Promise<Campaign> {
  const keys = fileKeys(files);
  const parts: Campaign[] = [];
  const close = async () => void (await Promise.all(parts.map((part) => part.close())));
  let held = 0;
  try {
    for (const [i, file] of files.entries()) {
      const part = await read(file, keys[i]);
      parts.push(part);
      if ((held += part.description.rowsRead) <= ROWS_HELD) continue;
      await part.close();
      parts[i] = {
        ...part,
        async *blocks() {
          parts[i] = await read(file, keys[i]);
          yield* parts[i].blocks();
          await parts[i].close();
        },
      };
    }
  } catch (error) {
    await close();
    throw error;
  }
  const descriptions = parts.map(({ description }) => description);
  const message = `The ${files.length} files were read as independent experiments, so blocks of one pair and cell line are its repeats. If they are plates of one experiment, say so; if they are different cell lines, name each.`;
  const own = parts.flatMap(({ notices, description }) =>
    notices.map((one) =>
      one.message.includes(description.name)
        ? one
        : { ...one, message: `${printable(description.name)}: ${one.message}` },
    ),
  );
  return {
    description: describeAll(name, descriptions),
    notices: [
      ...(isAssumed ? [notice('files-as-repeats', message, setting({ files: 'plates' }))] : []),
      ...copies(descriptions),
      ...own,
    ],
    blockCount: sum(parts.map(({ blockCount }) => blockCount)),
    async *blocks() {
      for (const i of parts.keys()) yield* parts[i].blocks();
    },
    close,
  };
}
