import { platform } from '#platform';
import { InputError } from '../../../errors.js';
import { groupBy } from '../../../group-by.js';
import { baseName, inOrder, withoutExtension } from '../../formats/file-names.js';
import { type RawFile, readSheets } from '../../formats/sheets.js';
import { DamagedArchive, zipFiles } from '../../formats/zip-files.js';
import { type DecimalMark, numberContext, withNumbers } from '../../vocabulary/numbers.js';
import { fault, quoteAll } from '../../messages.js';
import type { Source } from '../../types.js';
import { LIMITS } from '../../../limits.js';
import { notice, type Notice } from '../../../notices.js';
import { counted, formatCount } from '../../../text.js';
import { mean } from '../../../numerics/statistics.js';
import { roundReading } from '../plate.js';
import { nameScans, type Read, readsOf, type Scan } from './reads.js';
import { findGrids } from './find-grids.js';
import { formatHolding } from '../positions.js';

export interface ReadPlate {
  name: string;
  /** What else a list or a map may call it: its label, its sheet and its file. */
  aliases: string[];
  /** In the order of the file. */
  scans: Scan[];
  reads: Read[];
}

export interface Readings {
  plates: ReadPlate[];
  sha256: string;
  /** In words. */
  format: string;
  notices: Notice[];
}

export interface ReadingsRequest {
  source: Source;
  /** The files of a folder, which the source then only names. */
  files?: Source[];
  decimal?: DecimalMark;
  /** The digests of the map and the list, which may lie among the readings. */
  except?: string[];
}

/** One file's cells are held in memory while its grids are found. */
const MOST_LINES = 1_000_000;

const tooLarge = ({ name }: Source, limit: string) =>
  fault('file-too-large', { file: name }, `a reader's export may have at most ${limit}. Split it.`);

const SHAPES =
  'A plate is a grid with column numbers, a list of wells and values, a column for each well, or a bare block of 8 x 12, 16 x 24 or 32 x 48 numbers.';

export const stemOf = (path: string) => withoutExtension(baseName(path));

/** A well's value is the mean of its images. */
function meanByWell(positions: number[], values: number[]): [positions: number[], values: number[]] {
  if (new Set(positions).size === positions.length) return [positions, values];
  const wells = groupBy(positions.keys(), (i) => positions[i]);
  const measured = (images: number[]) => images.map((i) => values[i]).filter((value) => !Number.isNaN(value));
  return [[...wells.keys()], [...wells.values()].map((images) => roundReading(mean(measured(images))))];
}

function scansIn(file: RawFile, decimal?: DecimalMark): { scans: Scan[]; notices: Notice[] } {
  const { grids, notices } = findGrids(file);
  // Where every value has the same mark, a factor of a thousand cancels in the normalisation.
  const matters = grids.some(({ texts }) => texts.some((text) => /^[1-9]\d*$/.test(text)));
  const context = numberContext(!matters && file.separator === '\t' ? ';' : file.separator);
  const { result: scans, notices: doubts } = withNumbers(context, decimal, (numbers) =>
    grids.map(({ sheet, top, left, title, plate, moment, reach, positions: cells, texts, rows }): Scan => {
      const at = { file: file.name, sheet, line: top + 1 };
      const [positions, values] = meanByWell(
        cells,
        texts.map((text, i) => numbers.read(text, () => ({ ...at, line: rows[i] + 1 }))),
      );
      const words = new Map<number, string>();
      values.forEach((value, i) => Number.isNaN(value) && words.set(positions[i], texts[cells.indexOf(positions[i])]));
      const format = formatHolding([reach, ...positions]);
      return {
        name: title,
        at,
        left,
        label: plate,
        moment,
        format,
        positions: Uint16Array.from(positions),
        values: Float64Array.from(values),
        words,
      };
    }),
  );
  return { scans, notices: [...notices, ...(matters ? doubts : [])] };
}

/** A plate is named by its label, else its sheet, else its file. Where two files give one name, the files name them. */
function platesOf(scans: Scan[]): ReadPlate[] {
  const own = ({ label, at }: Scan) => label?.name ?? at.sheet ?? stemOf(at.file);
  const groups = groupBy(scans, (scan) => `${scan.label?.barcode ? '' : scan.at.file}\0${own(scan)}`);
  const plates = [...groups.values()].map((group) => {
    const [{ at, label }] = group;
    const number = /^p(?:late)?[ _#-]*(\d+)$/i.exec(label?.name ?? '')?.[1];
    const aliases = [own(group[0]), number, at.sheet, stemOf(at.file), withoutExtension(at.file), at.file];
    return {
      name: own(group[0]),
      aliases: aliases.filter((alias) => alias !== undefined),
      scans: nameScans(group),
      reads: readsOf(group),
    };
  });
  const inFile = groupBy(plates, ({ scans: [{ at }] }) => at.file);
  for (const fileName of [stemOf, withoutExtension, String]) {
    for (const twins of groupBy(plates, ({ name }) => name).values()) {
      for (const plate of twins.length > 1 ? twins : []) {
        const { file } = plate.scans[0].at;
        plate.name = fileName(file) + ((inFile.get(file) as ReadPlate[]).length > 1 ? ` ${plate.aliases[0]}` : '');
      }
    }
  }
  return plates;
}

async function* eachFile({ source, files }: ReadingsRequest): AsyncGenerator<{ file: Source; alone: boolean }> {
  for (const file of inOrder(files ?? [source])) {
    const entries = !files || /\.zip$/i.test(file.name) ? await zipFiles(file) : undefined;
    const large = entries?.find(({ size }) => size > LIMITS.workbookBytes);
    if (large) throw tooLarge(large, `${LIMITS.workbookBytes / 1e6} MB`);
    for (const entry of inOrder(entries ?? [file])) yield { file: entry, alone: !files && !entries };
  }
}

/** Among many files, one that is no table at all is passed over. A damaged one is not. */
const isNoTable = (error: unknown) =>
  error instanceof InputError &&
  (error.code === 'empty-file' || (error.code === 'binary-file' && !(error instanceof DamagedArchive)));

/** Finds every plate in a file, a zip or the files of a folder. One file at a time is in memory. */
export async function readPlates(request: ReadingsRequest): Promise<Readings> {
  const { source, decimal, except = [] } = request;
  const scans: Scan[][] = [];
  const used: RawFile[] = [];
  const passed: string[] = [];
  const notices: Notice[] = [];
  let values = 0;
  for await (const { file, alone } of eachFile(request)) {
    const raw = await readSheets(file, MOST_LINES + 1, true).catch((error) => {
      if (alone || !isNoTable(error)) throw error;
    });
    if (raw?.sheets.some(({ rows }) => rows.length > MOST_LINES))
      throw tooLarge(file, `${formatCount(MOST_LINES)} lines`);
    if (raw && !alone && except.includes(raw.sha256)) continue;
    const found = raw && scansIn(raw, decimal);
    notices.push(...(found?.notices ?? []));
    if (!raw || !found?.scans.length) {
      passed.push(file.name);
      continue;
    }
    scans.push(found.scans);
    used.push({ ...raw, sheets: [] });
    values += found.scans.reduce((sum, scan) => sum + scan.values.length, 0);
    if (values > LIMITS.plateReadings) {
      const cause = `the plates hold more than the limit of ${formatCount(LIMITS.plateReadings)} readings. Split them.`;
      throw fault('limit-exceeded', { file: source.name }, cause);
    }
    await platform.pause();
  }
  if (used.length === 0)
    throw fault(
      'no-plates',
      { file: source.name },
      ['no plate was found.', SHAPES, ...notices.slice(0, 1).map(({ message }) => message)].join(' '),
    );

  const only = used.length === 1 && used[0].name === source.name ? used[0] : undefined;
  const digest = used.reduce((hash, { sha256 }) => hash.update(sha256), platform.sha256());
  const more =
    notices.length > 5
      ? [notice('more-notices', `The readings have ${counted(notices.length - 5, 'more warning')} like these.`)]
      : [];
  return {
    plates: platesOf(scans.flat()),
    sha256: only?.sha256 ?? digest.digest('hex'),
    format: only?.format ?? counted(used.length, 'file'),
    notices: [
      ...(passed.length > 0
        ? [
            notice(
              'files-without-plates',
              `No plate was found in ${counted(passed.length, 'file')}: ${quoteAll(passed, 5)}.`,
            ),
          ]
        : []),
      ...notices.slice(0, 5),
      ...more,
    ],
  };
}
