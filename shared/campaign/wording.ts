import { counted } from '../text.js';
import type { PanelVerdict, RepeatVerdict } from './schema.js';

export const pairName = ({ drug1, drug2 }: Pick<RepeatVerdict, 'drug1' | 'drug2'>) =>
  drug1 === null && drug2 === null ? 'The pair' : `${drug1 ?? 'an unnamed drug'} + ${drug2 ?? 'an unnamed drug'}`;

/** The keys that are never pooled, such as "time 24, medium RPMI". */
export const contextText = ({ context }: Pick<RepeatVerdict, 'context'>) =>
  Object.entries(context)
    .filter(([, value]) => value !== '')
    .map(([key, value]) => `${key} ${value}`)
    .join(', ');

const CALLS = { synergy: 'Synergy', antagonism: 'Antagonism', none: 'No interaction is shown' };

function repeatsText({ call, experiments, agree, synergy, antagonism }: RepeatVerdict): string {
  const opening = `${CALLS[call]} over ${counted(experiments, 'experiment')}`;
  if (!agree) return `${opening}, which disagree.`;
  const alone = synergy + antagonism;
  if (call !== 'none' || alone === 0) return `${opening}, which agree.`;
  return `${opening}, although ${alone} alone ${alone === 1 ? 'is' : 'are'} called.`;
}

function panelText({ call, lines, responding, breadth, synergy, antagonism }: PanelVerdict): string {
  const alone = synergy + antagonism;
  if (call === 'none') {
    return `${CALLS.none} across ${counted(lines, 'line')}${alone > 0 ? `, although ${alone} alone ${alone === 1 ? 'is' : 'are'} called` : ''}.`;
  }
  if (responding === lines) return `${CALLS[call]} in all ${lines} lines.`;
  return `${CALLS[call]} in ${breadth === 'few' ? 'a few' : breadth} lines: ${responding} of ${lines}.`;
}

/** A row's verdict in one sentence. */
export function verdictText(row: RepeatVerdict | PanelVerdict): string {
  if (row.p === null) return row.reason ?? 'Not tested.';
  return 'lines' in row ? panelText(row) : repeatsText(row);
}
