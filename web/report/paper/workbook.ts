import { COMBINED_NAMES } from '../../../shared/campaign/schema.js';
import { contextText } from '../../../shared/campaign/wording.js';
import type { ResultRow } from '../../../shared/report/result-schema.js';
import { counted, formatCount } from '../../../shared/text.js';
import { isDiscovery } from '../panel/findings.js';
import type { Pair } from '../panel/pairs.js';
import { isAntimicrobial, type Report } from '../report.js';
import { meaningOf, type Subject } from './column-meanings.js';
import { methodsOf } from './methods.js';
import { placeOf } from './methods/data.js';
import { type Sheet, type Value, xlsx } from './xlsx.js';

/** A sheet whose first columns are fields that have a meaning. Any after them are the user's own. */
type ResultSheet = Sheet & { fields: string[]; subject: Subject };

/** What a reader looks for first. The other fields follow in the order of results.jsonl. */
const LEADING = ['drug1', 'drug2', 'cellLine', 'call', 'pattern', 'excess', 'peakExcess', 'q', 'p'];
const MIC_FIELDS = ['ficIndex', 'micDrug1', 'micDrug2'];
const GROWTH_FIELDS = ['grows', 'fic'];
const BLOCKS_BETWEEN_PAUSES = 10;

const valueOf = (value: unknown) => (Array.isArray(value) ? value.join('; ') : (value as Value));
const fieldsOf = (record: object, names: readonly string[]) => names.map((name) => valueOf(Reflect.get(record, name)));

const without = (names: Iterable<string>, left: readonly string[]) => [...names].filter((name) => !left.includes(name));

function resultsSheet(report: Report, rows: readonly ResultRow[]): ResultSheet {
  const [first, hidden] = isAntimicrobial(report)
    ? [LEADING.toSpliced(3, 0, ...MIC_FIELDS), []]
    : [LEADING, MIC_FIELDS];
  const fields = without(new Set(['id', ...first, ...Object.keys(rows[0] ?? {})]), ['keys', 'annotations', ...hidden]);
  const header = [...fields];
  const own = (['keys', 'annotations'] as const).flatMap((group) =>
    [...new Set(rows.flatMap((row) => Object.keys(row[group])))].map((name) => {
      // As in results.csv, a column whose name is taken gets a prefix.
      header.push(header.includes(name) ? `${group}.${name}` : name);
      return (row: ResultRow) => (Object.hasOwn(row[group], name) ? row[group][name] : null);
    }),
  );
  const lines = rows.map((row) => [...fieldsOf(row, fields), ...own.map((valueIn) => valueIn(row))]);
  return { name: 'Blocks', subject: 'blocks', fields, rows: [header, ...lines] };
}

async function dosesSheet(report: Report, rows: readonly ResultRow[]): Promise<ResultSheet> {
  const held = new Set(report.blockIds);
  const hidden = isAntimicrobial(report) ? [] : GROWTH_FIELDS;
  const lines: Value[][] = [];
  let cellFields: string[] = [];
  for (const [position, { id, drug1, drug2, cellLine }] of rows.filter((row) => held.has(row.id)).entries()) {
    // Unpacking every block takes seconds, in which the page should still answer.
    if (position % BLOCKS_BETWEEN_PAUSES === 1) await new Promise((resolve) => setTimeout(resolve));
    const { drugs, cells = [] } = report.block(id) ?? {};
    if (cellFields.length === 0) cellFields = without(Object.keys(cells[0] ?? {}), hidden);
    const block = [id, drug1, drug2, cellLine, drugs?.[0].unit, drugs?.[1].unit];
    for (const cell of cells) lines.push([...block, ...fieldsOf(cell, cellFields)]);
  }
  const fields = ['id', 'drug1', 'drug2', 'cellLine', 'unit1', 'unit2', ...cellFields];
  return { name: 'Doses', subject: 'blocks', fields, rows: [fields, ...lines] };
}

/** No sheet for no records. */
function sheetOf(name: string, subject: Subject, records: readonly object[]): ResultSheet[] {
  const fields = without(Object.keys(records[0] ?? {}), ['map', 'members']).filter(
    (field) => !['cellLine', 'context'].includes(field) || records.some((record) => Reflect.get(record, field)),
  );
  return records.length > 0
    ? [{ name, subject, fields, rows: [fields, ...records.map((one) => fieldsOf(one, fields))] }]
    : [];
}

const flat = <Row extends Pick<Pair, 'context'>>(row: Row) => ({ ...row, context: contextText(row) });

const membersOf = (pairs: readonly Pair[]) =>
  pairs.flatMap(({ drug1, drug2, cellLine, context, members }) =>
    members.map((member) => flat({ drug1, drug2, cellLine, context, ...member })),
  );

/** From the highest level down. */
function pairSheets(report: Report): ResultSheet[] {
  if (!report.summary.panel && !report.summary.repeats) return [];
  const { panel, repeats, contrasts, selectivity } = report.combined;
  const compared = contrasts.map((row) => ({ ...flat(row), discovery: isDiscovery(report, row) }));
  return [
    ...sheetOf('Panel', 'pairs', panel.map(flat)),
    ...sheetOf('Lines', 'pairs', membersOf(panel)),
    ...sheetOf('Contrasts', 'groups', compared),
    ...sheetOf('Selectivity', 'groups', selectivity.map(flat)),
    ...sheetOf('Repeats', 'pairs', repeats.map(flat)),
    ...sheetOf('Experiments', 'pairs', membersOf(repeats)),
  ];
}

/** Says so if the page, and with it the workbook, lacks some of the run. */
export function workbookGaps({ summary, combined, rows, totalRows, blockIds }: Report): string[] {
  const ofAll = `of the run’s ${counted(totalRows, 'block')}`;
  return [
    ...COMBINED_NAMES.map((name) => {
      const total = summary[name]?.rows;
      return (
        total !== undefined &&
        combined[name].length < total &&
        `The workbook has ${formatCount(combined[name].length)} of the ${formatCount(total)} rows of ${name}.csv.`
      );
    }),
    rows.length < totalRows && `The sheet Blocks has ${formatCount(rows.length)} ${ofAll}; results.csv has them all.`,
    blockIds.length < totalRows &&
      `The sheet Doses has ${formatCount(blockIds.length)} ${ofAll}; the run’s folder has a file for each.`,
  ].filter((gap) => gap !== false);
}

/** The results at every level, what each column means, and how they were made. `rows` gives the blocks' order. */
export async function workbookOf(report: Report, rows: readonly ResultRow[]): Promise<Blob> {
  const { input, warnings, exclusions } = report.summary;
  const rules = exclusions.map((rule) => ({ place: placeOf(report, rule), wells: rule.wells, reason: rule.reason }));
  const tables = [
    ...pairSheets(report),
    resultsSheet(report, rows),
    await dosesSheet(report, rows),
    ...sheetOf('Excluded', 'rules', rules),
  ];
  const meanings = tables.flatMap(({ name, fields, subject }) =>
    fields.map((field) => [name, field, meaningOf(field, subject)]),
  );
  const { sentences, references } = methodsOf(report);
  const about = [
    ...(input.files ?? [input]).flatMap(({ name, sha256 }) => [
      ['File', name],
      ['SHA-256', sha256],
    ]),
    ...workbookGaps(report).map((gap) => ['Left out', gap]),
    ...warnings.map((warning) => ['Warning', warning]),
    // A row can be only so high, so each sentence has its own.
    ...sentences.map((sentence) => ['Methods', sentence]),
    ...references.map((reference) => ['Reference', reference]),
  ];
  return xlsx([
    ...tables,
    { name: 'Columns', rows: [['Sheet', 'Column', 'Meaning'], ...meanings] },
    { name: 'Methods', rows: [['Item', 'Text'], ...about] },
  ]);
}
