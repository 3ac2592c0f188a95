import { counted } from '../text.js';
import type { PanelVerdict, RepeatVerdict } from './schema.js';

export const pairName = ({ drug1, drug2 }: Pick<RepeatVerdict, 'drug1' | 'drug2'>) =>
  drug1 === null && drug2 === null ? 'The pair' : `${drug1 ?? 'an unnamed drug'} + ${drug2 ?? 'an unnamed drug'}`;

/** The keys that are never pooled, such as "time 24, medium RPMI". */
export const contextText = ({ context }: Pick<RepeatVerdict, 'context'>) =>
  Object.entries(context)
    .map(([key, value]) => `${key} ${value}`)
    .join(', ');

const CALLS = { synergy: 'Synergy', antagonism: 'Antagonism', none: 'No interaction is shown' };

/** Said where the members' own calls might seem to contradict the verdict. */
function aloneText({ synergy, antagonism }: RepeatVerdict): string {
  const counts = Object.entries({ synergy, antagonism }).filter(([, count]) => count > 0);
  const shown = counts.map(([call, count]) => `${count} ${count === 1 ? 'shows' : 'show'} ${call}`);
  return shown.length > 0 ? ` Judged alone, ${shown.join(' and ')}.` : '';
}

function repeatsText(row: RepeatVerdict): string {
  const { call, experiments, agree } = row;
  const opening = `${CALLS[call]} over ${counted(experiments, 'experiment')}`;
  if (!agree) return `${opening}, which disagree.${aloneText(row)}`;
  return call === 'none' ? `${opening}.${aloneText(row)}` : `${opening}, which agree.`;
}

function panelText(row: PanelVerdict): string {
  const { call, lines, responding, breadth } = row;
  if (call === 'none') return `${CALLS.none} across ${counted(lines, 'line')}.${aloneText(row)}`;
  if (responding === lines) return `${CALLS[call]} in all ${lines} lines.`;
  return `${CALLS[call]} in ${breadth === 'few' ? 'a few' : breadth} lines: ${responding} of ${lines}.`;
}

/** A row's verdict in a sentence or two. */
export function verdictText(row: RepeatVerdict | PanelVerdict): string {
  if (row.p === null) return row.reason ?? 'Not tested.';
  return 'lines' in row ? panelText(row) : repeatsText(row);
}
