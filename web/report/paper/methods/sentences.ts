/** One that does not apply to a run is falsy. */
export type Sentence = string | false | null | undefined;

export const listed = (items: readonly string[], last = 'and') =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;
