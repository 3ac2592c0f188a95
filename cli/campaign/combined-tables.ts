import type {
  CombinedSummary,
  ContrastRow,
  PanelVerdict,
  RepeatVerdict,
  SelectivityRow,
} from '../../shared/campaign/schema.js';
import { SELECTIVE } from '../../shared/campaign/selectivity.js';
import { contextText, pairName, verdictText } from '../../shared/campaign/wording.js';
import { FILES } from '../../shared/report/file-names.js';
import { counted, formatCount, printable } from '../../shared/text.js';
import { referenceNote } from './reference-note.js';
import { type Column, doseText, intervalTitle, points, significant, tauInterval, textTable } from './text-table.js';

/** Of the table that leads, and of each that follows it. */
const MOST_ROWS = { leading: 20, following: 5 };

const range = (lower: number | null, upper: number | null) =>
  lower === null ? '-' : `${points(lower)} to ${points(upper)}`;

const PAIR: Column<Pick<RepeatVerdict, 'drug1' | 'drug2' | 'context'>>[] = [
  { title: 'pair', text: pairName },
  { title: 'context', optional: true, text: contextText },
];

const notes = ({ reference, doubts, p }: RepeatVerdict, ...own: string[]) =>
  [...(p === null ? ['not tested'] : []), ...own, ...referenceNote(reference), ...doubts].join(', ');

const estimateColumns = (level: number): Column<RepeatVerdict>[] => [
  { title: 'excess', right: true, text: (row) => points(row.excess) },
  { title: intervalTitle(level), text: (row) => range(row.excessLower, row.excessUpper) },
  { title: 'tau', right: true, text: (row) => significant(row.tau, 3) },
];

const Q: Column<{ q: number | null }> = { title: 'q', right: true, text: (row) => significant(row.q, 2) };

const repeatColumns = (level: number): Column<RepeatVerdict>[] => [
  ...PAIR,
  { title: 'line', optional: true, text: (row) => row.cellLine ?? '' },
  { title: 'experiments', right: true, text: (row) => `${row.experiments}` },
  ...estimateColumns(level),
  { title: intervalTitle(level), text: tauInterval },
  { title: 'peak', right: true, text: (row) => points(row.peakExcess) },
  Q,
  { title: 'call', text: (row) => row.call },
  {
    title: 'notes',
    optional: true,
    text: (row) => notes(row, ...(row.agree === false ? ['experiments disagree'] : [])),
  },
];

/** A pair without a call across its lines may still work in some, and the reader must see that. */
function inLines({ breadth, responding, lines, synergy, antagonism }: PanelVerdict): string {
  if (breadth) return `${breadth} (${responding} of ${lines})`;
  const alone = Object.entries({ synergy, antagonism }).flatMap(([call, count]) =>
    count > 0 ? `${call} in ${count}` : [],
  );
  return `${alone.join(', ') || 'no call in any'} of ${lines}`;
}

const panelColumns = (level: number): Column<PanelVerdict>[] => [
  ...PAIR,
  ...estimateColumns(level),
  { title: 'top lines', right: true, text: (row) => points(row.topExcess) },
  Q,
  { title: 'call', text: (row) => row.call },
  { title: 'in lines', text: inLines },
  { title: 'notes', optional: true, text: (row) => notes(row) },
];

const differenceColumns = (level: number): Column<ContrastRow | SelectivityRow>[] => [
  { title: 'difference', right: true, text: (row) => points(row.difference) },
  { title: intervalTitle(level), text: (row) => range(row.differenceLower, row.differenceUpper) },
  Q,
];

const contrastColumns = (level: number): Column<ContrastRow>[] => [
  ...PAIR,
  { title: 'group', text: ({ column, group, lines }) => `${column} ${group} (${lines})` },
  { title: 'against', text: ({ versus, otherLines }) => `${versus ?? 'the rest'} (${otherLines})` },
  { title: 'measure', text: (row) => row.measure },
  ...differenceColumns(level),
];

const selectivityColumns = (level: number): Column<SelectivityRow>[] => [
  ...PAIR,
  { title: 'doses', text: ({ d1, d2, unit1, unit2 }) => `${doseText(d1, unit1)} + ${doseText(d2, unit2)}` },
  { title: 'tumour', right: true, text: (row) => `${row.tumour.toFixed(0)}%` },
  { title: 'normal', right: true, text: (row) => `${row.normal.toFixed(0)}%` },
  { title: 'worst normal', right: true, text: (row) => `${row.worstNormal.toFixed(0)}%` },
  ...differenceColumns(level),
];

function section<Row>(heading: string, shown: Row[], total: number, file: string, columns: Column<Row>[]): string[] {
  const rest = shown.length < total ? [`${formatCount(total - shown.length)} more in ${file}`] : [];
  return ['', heading, ...(shown.length > 0 ? ['', ...textTable(shown, columns), ...rest] : [])];
}

function verdictSection<Verdict extends RepeatVerdict>(
  [title, things]: [string, string],
  { rows, byCall, top }: { rows: number; byCall: Record<Verdict['call'], number>; top: Verdict[] },
  most: number,
  file: string,
  columns: Column<Verdict>[],
): string[] {
  const calls = Object.entries<number>(byCall).map(([call, count]) => `${formatCount(count)} ${call}`);
  const heading =
    rows === 1
      ? printable(`${pairName(top[0])}: ${verdictText(top[0])}`)
      : `${title}, ${formatCount(rows)} ${things}: ${calls.join(', ')}`;
  return section(heading, top.slice(0, most), rows, file, columns);
}

/** The tables that combine blocks, the highest level first, each after an empty line. */
export function combinedTables({ panel, repeats, contrasts, selectivity }: CombinedSummary, level: number): string[] {
  const { leading, following } = MOST_ROWS;
  const lines: string[] = [];
  if (panel)
    lines.push(...verdictSection(['Across lines', 'pairs'], panel, leading, FILES.panelCsv, panelColumns(level)));
  if (panel?.top.some(({ call, synergy, antagonism }) => call === 'none' && synergy + antagonism > 0)) {
    lines.push('A pair that is not called across its lines can still work in some of them: see "in lines".');
  }
  if (contrasts) {
    const { rows, found, top } = contrasts;
    const heading = `Groups of lines: ${found > 0 ? formatCount(found) : 'none'} of ${counted(rows, 'contrast')} ${found > 1 ? 'show' : 'shows'} a difference`;
    lines.push(...section(heading, top.slice(0, following), found, FILES.contrastsCsv, contrastColumns(level)));
  }
  if (selectivity) {
    const { rows, found, top } = selectivity;
    const heading = `Selectivity: ${found > 0 ? formatCount(found) : 'none'} of ${counted(rows, 'dose pair')} ${found > 1 ? 'inhibit' : 'inhibits'} tumour lines by ${SELECTIVE.kills}% or more, and normal ones by at most ${SELECTIVE.spares}%`;
    lines.push(...section(heading, top.slice(0, following), found, FILES.selectivityCsv, selectivityColumns(level)));
    if (found > 0 && top.every(({ differenceLower }) => differenceLower <= 0)) {
      lines.push(`With ${counted(top[0].normalLines, 'normal line')}, these differences may be chance.`);
    }
  }
  if (repeats) {
    const most = panel ? following : leading;
    lines.push(...verdictSection(['Over repeats', 'verdicts'], repeats, most, FILES.repeatsCsv, repeatColumns(level)));
  }
  return lines;
}
