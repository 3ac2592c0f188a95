import type { RawFile } from '../formats/sheets.js';
import { type DecimalMark, type NumberContext, NumberReader } from '../vocabulary/numbers.js';

export const numberContext = ({ separator }: RawFile): NumberContext =>
  separator === undefined ? 'workbook' : separator === ',' ? 'commas' : separator === ';' ? 'semicolons' : 'other';

/** Reads a file's numbers, and again if the file turns out to have thousands separators. */
export async function withNumbers<T>(
  context: NumberContext,
  decimal: DecimalMark | undefined,
  read: (numbers: NumberReader) => T | Promise<T>,
): Promise<{ result: T; warnings: string[] }> {
  const numbers = new NumberReader(context, decimal);
  const first = await read(numbers);
  const { readAgain, warning } = numbers.settle();
  const result = readAgain ? await read(new NumberReader(context, readAgain)) : first;
  return { result, warnings: warning ? [warning] : [] };
}
