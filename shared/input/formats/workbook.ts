import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { SAVE_AS, wholeBytes, type Content } from './bytes.js';
import { fault, inBrackets } from '../messages.js';
import type { Sheet } from './row.js';
import { CellText, sheetRows, type Book } from './sheet.js';
import { readXml } from './xml.js';
import { listZip, type ZipEntry } from './archive.js';

/** Sheets stream, but a workbook's other parts are held in memory. */
const HELD_BYTES = 100_000_000;
const USUAL_PART = 'xl/workbook.xml';
const BUILT_IN_DATES = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

export function isDateFormat(code: string) {
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /[dmyhs]/i.test(bare) && !/[0#]|general/i.test(bare.replace(/s\.0+/, ''));
}

async function readDateStyles(part: ZipEntry | undefined) {
  const custom = new Map<string | undefined, boolean>();
  const styles: boolean[] = [];
  let section = '';
  if (!part) return styles;
  await readXml(part.open(), {
    open(name, attribute) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) section = name;
      const id = attribute('numFmtId');
      if (name === 'numFmt' && section === 'numFmts') custom.set(id, isDateFormat(attribute('formatCode') ?? ''));
      if (name === 'xf' && section === 'cellXfs') styles.push(custom.get(id) ?? BUILT_IN_DATES.test(id ?? ''));
    },
  });
  return styles;
}

async function readStrings(part: ZipEntry | undefined) {
  const strings: string[] = [];
  const text = new CellText();
  if (!part) return strings;
  await readXml(part.open(), {
    open: (name) => text.open(name),
    text: (value) => text.add(value),
    close(name) {
      text.close(name);
      if (name === 'si') strings.push(text.take());
    },
  });
  return strings;
}

export function asInputError(file: string, error: unknown) {
  if (error instanceof InputError) return error;
  return fault('broken-workbook', { file }, `the workbook is truncated or damaged${inBrackets(error)}. Save it again.`);
}

/** What a part links to, by the link's id. The empty path is the archive itself. */
async function readLinks(path: string, part: (path: string) => ZipEntry) {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const links = new Map<string | undefined, { type: string; path: string }>();
  await readXml(part(`${folder}_rels/${path.slice(folder.length)}.rels`).open(), {
    open(name, attribute) {
      if (name !== 'Relationship') return;
      const target = attribute('Target') ?? '';
      const steps: string[] = [];
      for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
        if (step === '..') steps.pop();
        else if (step !== '' && step !== '.') steps.push(step);
      }
      links.set(attribute('Id'), { type: attribute('Type')?.split('/').pop() ?? '', path: steps.join('/') });
    },
  });
  return links;
}

/** Whether an archive is an Office document, and not a folder of files. */
export const isOfficeArchive = (parts: ZipEntry[]) =>
  parts.some(({ path }) => ['_rels/.rels', USUAL_PART].includes(path.toLowerCase()));

async function listSheets(file: string, archive: Uint8Array): Promise<Sheet[]> {
  const parts = new Map(listZip(archive).map((part) => [part.path.toLowerCase(), part]));
  const tooLarge = (limit: string) =>
    fault('file-too-large', { file }, `the workbook unpacks to more than the limit of ${limit}. Save the data as CSV.`);
  const required = (path: string) => {
    const part = parts.get(path.toLowerCase());
    if (!part) throw new Error(`${path} is missing`);
    return part;
  };
  const held = (path: string) => {
    if (required(path).size > HELD_BYTES) throw tooLarge(`${HELD_BYTES / 1e6} MB of distinct texts or styles`);
    return required(path);
  };
  const roots = parts.has('_rels/.rels') ? [...(await readLinks('', held)).values()] : [];
  const main = roots.find(({ type }) => type === 'officeDocument')?.path ?? USUAL_PART;
  if (!parts.has(main.toLowerCase()) || /^(word|ppt)\/|\.bin$/i.test(main)) {
    throw fault('binary-file', { file }, `this is a zip archive, but not an .xlsx workbook. ${SAVE_AS}`);
  }

  const links = await readLinks(main, held);
  const sheets: [name: string, part: ZipEntry][] = [];
  let from1904 = false;
  await readXml(held(main).open(), {
    open(name, attribute) {
      if (name === 'workbookPr') from1904 = /^(1|true)$/.test(attribute('date1904') ?? '');
      if (name !== 'sheet') return;
      const link = links.get(attribute('id'));
      if (!link) throw new Error('a sheet is missing');
      if (link.type === 'worksheet') sheets.push([attribute('name') ?? '', required(link.path)]);
    },
  });
  if (sheets.reduce((sum, [, { size }]) => sum + size, 0) > LIMITS.textBytes)
    throw tooLarge(`${LIMITS.textBytes / 1024 ** 3} GiB`);

  const [strings, styles] = ['sharedStrings', 'styles'].map((type) => {
    const link = [...links.values()].find((candidate) => candidate.type === type);
    return link && parts.has(link.path.toLowerCase()) ? held(link.path) : undefined;
  });
  const book: Book = { file, from1904, strings: await readStrings(strings), dateStyles: await readDateStyles(styles) };
  return sheets.map(([name, part]) => ({
    name,
    async *rows() {
      try {
        yield* sheetRows(book, name, part);
      } catch (error) {
        throw asInputError(file, error);
      }
    },
  }));
}

/** Opens an .xlsx workbook. Only the packed archive and its distinct texts stay in memory. */
export async function readWorkbook(content: Content): Promise<Sheet[]> {
  return listSheets(content.name, await wholeBytes(content)).catch((error: unknown) => {
    throw asInputError(content.name, error);
  });
}
