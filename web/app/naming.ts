import type { NameRule } from '../../shared/input/blocks/rules.js';
import type { DrugLabel } from '../../shared/input/schema.js';
import type { ResultRow } from '../../shared/report/result-schema.js';
import { type Job, withSettings } from './job.js';

interface Labels {
  drugs: readonly DrugLabel[];
  cellLine: string | null;
}

const namesOf = ({ drugs: [first, second], cellLine }: Labels) => ({
  drug1: first.name,
  drug2: second.name,
  unit1: first.unit,
  unit2: second.unit,
  cellLine,
});

/**
 * Gives a block's drugs new names and units, in `input.names`. The pair's other blocks get them too, or they would no
 * longer be its repeats. Where the whole run is one pair, so do the files that are added later.
 */
export function withNames(job: Job, rows: readonly ResultRow[], block: Labels & { id: string }, wanted: Labels): Job {
  const [shown, next] = [block, wanted].map(namesOf);
  const rules = (job.settings.input?.names ?? []).reduce(joined, new Map<string | undefined, NameRule>());
  const isOnePair = rows.length === 1 || job.settings.combine === 'all';
  const isNamed = shown.drug1 !== null && shown.drug2 !== null;
  const pair = rows.filter(
    ({ id, drug1, drug2 }) => id === block.id || (isNamed && drug1 === shown.drug1 && drug2 === shown.drug2),
  );
  for (const part of Object.keys(next) as (keyof typeof next)[]) {
    if (next[part] === shown[part]) continue;
    const isBlank = shown[part] === null || shown[part] === rules.get(undefined)?.[part];
    // A cell line is the block's own: naming it is how the user tells files of one pair apart.
    const [forAll, blocks] = part === 'cellLine' ? [rows.length === 1, [block]] : [isOnePair, pair];
    for (const id of forAll && isBlank ? [undefined] : blocks.map(({ id }) => id))
      joined(rules, { block: id, [part]: next[part] ?? undefined });
  }
  const names = [...rules.values()].filter((rule) =>
    Object.entries(rule).some(([key, value]) => key !== 'block' && value),
  );
  return withSettings(job, { input: { names: names.length > 0 ? names : undefined } });
}

/** Keeps one rule for each block, in which the later word stands. */
function joined(rules: Map<string | undefined, NameRule>, rule: NameRule) {
  return rules.set(rule.block, { ...rules.get(rule.block), ...rule });
}
