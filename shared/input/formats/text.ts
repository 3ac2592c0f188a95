import { notice } from '../../notices.js';
import { printable } from '../../text.js';
import { fault } from '../messages.js';
import type { Content } from './bytes.js';
import { delimitedRows, refuseBinary, SEPARATORS, type Separator } from './delimited.js';
import { decodeText, detectEncoding, plainLines } from './encoding.js';
import { splittings } from './separator.js';

/** A header, or a first grid, must be among this many first rows. */
export const HEAD_ROWS = 200;

/** A text file whose encoding is known, and the ways to split it. */
export async function openText(content: Content) {
  const file = content.name;
  const encoding = await detectEncoding(content);
  const start = plainLines(encoding.decoder().write(content.head));
  refuseBinary(file, start, 1);
  const ways = splittings(start, HEAD_ROWS);
  if (ways.length === 0)
    throw fault('empty-file', { file }, 'the file is empty, or starts with nothing but empty rows.');
  const guess = `${printable(file)} is not UTF-8, and was read as ${encoding.name}. If names look wrong, save it as UTF-8.`;
  return {
    /** The most consistent first. */
    splittings: ways,
    looksBinary: (start.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > start.length / 50,
    notices: encoding.guessed ? [notice('encoding-guessed', guess)] : [],
    format: (separator: Separator) =>
      `${content.gzip ? 'gzip, ' : ''}${encoding.name} text separated by ${SEPARATORS[separator]}`,
    text: () => decodeText(content, encoding),
    rowsAfter: (separator: Separator, line: number) =>
      delimitedRows(file, decodeText(content, encoding), separator, line),
  };
}
