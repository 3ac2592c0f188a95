/** Case, spacing and leading zeros differ between a reader and a spreadsheet. */
const loosely = (name: string) =>
  name
    .toLowerCase()
    .match(/\p{L}+|[1-9]\d*|0(?!\d)/gu)
    ?.join(' ') ?? name;

/** Finds things by their names, and failing that by an alias or a loose spelling that only one of them has. */
export class NameIndex<T extends { name: string; aliases: string[] }> {
  private readonly exact = new Map<string, T>();
  private readonly others = [new Map<string, T | null>(), new Map<string, T | null>()];

  constructor(items: readonly T[]) {
    for (const item of items) {
      this.exact.set(item.name, item);
      for (const name of [item.name, ...item.aliases]) {
        [name, loosely(name)].forEach((key, i) => {
          const index = this.others[i];
          index.set(key, index.has(key) && index.get(key) !== item ? null : item);
        });
      }
    }
  }

  find(name: string): T | undefined {
    return this.exact.get(name) ?? this.others[0].get(name) ?? this.others[1].get(loosely(name)) ?? undefined;
  }
}
