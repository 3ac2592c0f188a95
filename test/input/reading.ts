import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { strToU8, zipSync } from 'fflate';
import type { z } from 'zod';
import { InputError } from '../../shared/errors.js';
import { noticeText } from '../../shared/notices.js';
import { columnLetter } from '../../shared/input/messages.js';
import { readCampaign } from '../../shared/input/read-campaign.js';
import { inputOptionsSchema } from '../../shared/input/schema.js';
import type { Block, Source } from '../../shared/input/types.js';

export type Data = string | Uint8Array | Source;
export type Cell = string | number | null;
export type Options = z.input<typeof inputOptionsSchema> & { second?: Data; formulaColumns?: string[] };

export const onDisk = (path: string): Source => ({ name: basename(path), open: () => createReadStream(path) });

export const casePath = (name: string) => fileURLToPath(new URL(`../fixtures/cases/${name}`, import.meta.url));

export function toSource(data: Data, name: string): Source {
  if (typeof data !== 'string' && 'open' in data) return data;
  return {
    name,
    async *open() {
      yield Buffer.from(data);
    },
  };
}

export const open = (data: Data, { second, formulaColumns = [], ...options }: Options = {}) =>
  readCampaign({
    source: toSource(data, 'data.csv'),
    monotherapy: second === undefined ? undefined : toSource(second, 'single.csv'),
    options: inputOptionsSchema.parse(options),
    formulaColumns,
  });

export async function read(data: Data, options?: Options) {
  const campaign = await open(data, options);
  const blocks: Block[] = [];
  try {
    for await (const block of campaign.blocks()) blocks.push(block);
  } finally {
    await campaign.close();
  }
  return {
    ...campaign.description,
    warnings: campaign.notices.map(noticeText).join('\n'),
    notices: campaign.notices,
    blockCount: campaign.blockCount,
    blocks,
  };
}

export async function refusal(data: Data, options?: Options): Promise<InputError> {
  try {
    await read(data, options);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The file was accepted');
}

/** The `input` keys of the first configuration that a message shows. */
export const advised = (message: string): Options => JSON.parse(/\{"input":.*?\}\}+/.exec(message)![0]).input;

export const codesOf = ({ notices }: { notices: { code: string }[] }) => notices.map(({ code }) => code);

/** Blocks but for where their wells came from. */
export const withoutOrigins = (blocks: Block[]) => blocks.map((block) => ({ ...block, origins: undefined }));

export const wellsOf = ({ observations: { d1, d2, effect } }: Block) => d1.map((dose, i) => [dose, d2[i], effect[i]]);
export const sortedWells = (block: Block) => wellsOf(block).sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);

/** A noiseless checkerboard of `[d1, d2, effect]`; `effect` maps the fraction that survives to the scale wanted. */
export function grid(effect = (left: number) => left, doses = [0, 0.5, 2, 8]) {
  return doses.flatMap((d1) => doses.map((d2) => [d1, d2, Number(effect(1 / (1 + d1 + d2 / 2)).toPrecision(5))]));
}

export const table = (header: string, rows: Cell[][], separator = ',') =>
  [header, ...rows.map((row) => row.join(separator))].join('\n') + '\n';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function sheetXml(rows: Cell[][]) {
  const cellXml = (value: Cell, place: string) => {
    if (value === null) return '';
    if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`;
    return `<c r="${place}" t="inlineStr"><is><t>${value.replaceAll('&', '&amp;')}</t></is></c>`;
  };
  const rowXml = (row: Cell[], r: number) =>
    `<row r="${r + 1}">${row.map((value, c) => cellXml(value, columnLetter(c) + (r + 1))).join('')}</row>`;
  return rows.map(rowXml).join('');
}

/** The smallest .xlsx that holds these sheets, each as rows or as their XML. `more` adds parts by type. */
export function workbook(
  sheets: Record<string, Cell[][] | string>,
  level: 0 | 1 = 1,
  more: Record<string, string> = {},
) {
  const entries = Object.entries(sheets);
  const list = entries.map(([name], i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`);
  const links = entries.map(
    (_, i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i + 1}.xml"/>`,
  );
  for (const type in more)
    links.push(`<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="/xl/${type}.xml"/>`);
  const parts = [
    ...Object.entries(more).map(([type, xml]) => [`xl/${type}.xml`, xml]),
    [
      'xl/workbook.xml',
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${list.join('')}</sheets></workbook>`,
    ],
    ['xl/_rels/workbook.xml.rels', `<Relationships>${links.join('')}</Relationships>`],
    ...entries.map(([, rows], i) => [
      `xl/worksheets/sheet${i + 1}.xml`,
      `<worksheet xmlns="${MAIN}"><sheetData>${typeof rows === 'string' ? rows : sheetXml(rows)}</sheetData></worksheet>`,
    ]),
  ];
  const files = Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)]));
  return Buffer.from(zipSync(files, { level, mtime: '2020-01-02' }));
}
