import { counted, formatCount } from '../../../shared/text.js';
import { optionsOf } from '../controls/choice.js';
import { Facts } from '../controls/facts.js';
import { describeExclusion } from '../paper/methods/data.js';
import type { Report } from '../report.js';
import { asSentence, EFFECT_LABELS, STATUS_MEANINGS, STATUS_NAMES } from '../wording.js';

function describeLines({ combined: { lines } }: Report): string | undefined {
  const some = (what: string, names: string[]) => names.length > 0 && `${what}: ${names.join(', ')}`;
  if (!lines) return undefined;
  return [
    `${lines.name}; ${counted(lines.matched.length, 'line')} matched, with ${lines.columns.join(', ')}`,
    some('Not in the table', lines.notInTable),
    some('Not in the data', lines.notInData),
  ]
    .filter(Boolean)
    .join('\n');
}

function factsOf(report: Report): [string, string | undefined][] {
  const { input, exclusions, counts } = report.summary;
  const statuses = optionsOf(STATUS_NAMES).flatMap(({ value, label }) =>
    counts.byStatus[value]
      ? `${formatCount(counts.byStatus[value])} ${label.toLowerCase()}: ${STATUS_MEANINGS[value]}`
      : [],
  );
  const { rowsRead, rowsSkipped, scale, monotherapy } = input;
  const rows = (read: number, skipped = 0) => `${counted(read, 'row')} read, ${formatCount(skipped)} skipped`;
  const skipped = input.skipped?.map(
    ({ reason, rows, firstLine }) =>
      `${counted(rows, 'row')}: ${reason}${firstLine === null ? '' : ` (first on line ${firstLine})`}`,
  );
  return [
    ['File', input.name],
    [
      'Repeats',
      input.files?.map(({ name, format, scale }) => `${name}: ${format}; ${EFFECT_LABELS[scale]}`).join('\n'),
    ],
    ['Format', input.format && `${input.format}; ${input.layout} layout`],
    ['Rows', rowsRead === undefined ? undefined : rows(rowsRead, rowsSkipped)],
    ['Skipped', skipped?.join('\n')],
    [
      'Columns',
      Object.entries(input.columns ?? {})
        .map(([role, names]) => `${role}: ${[names].flat().join(', ')}`)
        .join('\n'),
    ],
    ['Blocks by', input.blockBy && (input.blockBy.join(', ') || 'Nothing: the file is one block')],
    [
      'Scale',
      scale && [EFFECT_LABELS[scale], input.scaleReason && asSentence(input.scaleReason)].filter(Boolean).join('\n'),
    ],
    [
      'Monotherapy',
      monotherapy ? `${monotherapy.name}; ${rows(monotherapy.rowsRead, monotherapy.rowsSkipped)}` : undefined,
    ],
    ['Left out', exclusions.map((rule) => describeExclusion(report, rule)).join('\n')],
    ['Lines', describeLines(report)],
    ['Blocks', statuses.join('\n')],
    ['SHA-256', input.sha256],
  ];
}

export function InputCard({ report }: { report: Report }) {
  const { summary, summaryShortened } = report;
  return (
    <div class="card wide">
      <Facts facts={factsOf(report)} />
      {summaryShortened && <p class="note">Long lists and texts are cut here; summary.json has them whole.</p>}
      {summary.config && !summaryShortened && (
        <details>
          <summary>Configuration</summary>
          <pre tabIndex={0}>{JSON.stringify(summary.config, null, 2)}</pre>
        </details>
      )}
    </div>
  );
}
