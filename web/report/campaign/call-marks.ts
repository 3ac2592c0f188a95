import type { Call } from '../../../shared/model/results.js';
import type { FlagCode } from '../../../shared/screen/results.js';
import type { Key } from '../drawing/legend.js';
import { FLAG_NAMES } from '../wording.js';

export const flagNames = (codes: readonly FlagCode[]) => codes.map((code) => FLAG_NAMES[code]).join(', ');

const MARKS: Record<Call, [clean: string, doubted: string]> = {
  synergy: ['●', '○'],
  antagonism: ['◆', '◇'],
  none: ['', ''],
};

/** A call as one character, for a map's tile. */
export const callMark = (call: Call, doubted: boolean) => MARKS[call][Number(doubted)];

export const CALL_MARK_KEYS: Key[] = [
  { label: 'Synergy', shape: 'circle' },
  { label: 'Antagonism', shape: 'diamond' },
  { label: 'Hollow: call in doubt', shape: 'ring' },
];
