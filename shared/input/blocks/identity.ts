import type { Column } from '../vocabulary/header.js';
import { plainName } from '../vocabulary/column-names.js';
import { isClockOrDate } from '../vocabulary/times.js';
import type { Identity } from './schema.js';

const REPEAT_ROLES = ['block', 'experiment', 'batch', 'replicate', 'plate'];
const REPEAT_NAME = /^(?:run|trial|assay|session|date|file)(?:id|no|nr|number|name|date)?$/;

/** A sheet or a grid may be called anything. It is a repeat only if its name says no more than which one it is. */
const NUMBERED =
  /^(?:(?:(?:bio\w*)?\W*(?:sheet|exp(?:t|eriment)?|run|rep(?:licate|eat)?|plate|batch|trial|assay|set|[nr])[\W_]*)(?:\d+|[a-f])|\d)$/i;

function isRepeat({ name, meaning }: Column, value: string, isCaption: boolean) {
  if (isCaption) return NUMBERED.test(value) || isClockOrDate(value);
  return meaning ? REPEAT_ROLES.includes(meaning.role) : REPEAT_NAME.test(plainName(name));
}

/**
 * @param labels What tells the block from others, besides its pair and its cell line.
 * @param captions The columns that hold the names of sheets or the titles of grids.
 */
export function identityOf(
  names: (string | null)[],
  cellLine: string | null,
  labels: [Column, string][],
  captions: Column[],
): Identity {
  const [first, second] = names.filter((name) => name !== null).sort();
  const strain = cellLine === null ? labels.find(([{ meaning }]) => meaning?.role === 'strain') : undefined;
  const having = (repeat: boolean) =>
    Object.fromEntries(
      labels
        .filter((label) => label !== strain && isRepeat(...label, captions.includes(label[0])) === repeat)
        .map(([{ name }, value]) => [name, value]),
    );
  return {
    pair: second === undefined ? null : [first, second],
    cellLine: cellLine ?? strain?.[1] ?? null,
    repeat: having(true),
    context: having(false),
  };
}
