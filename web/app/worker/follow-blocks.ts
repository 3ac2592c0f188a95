import { inOrder } from '../../../shared/input/formats/file-names.js';
import { fileKeys } from '../../../shared/input/several-files.js';
import { filesFor, type Job, withSettings } from '../job.js';

/** What a block of a lone file may be called once other files have joined that one. */
function laterIds(id: string, before: Job, job: Job): string[] {
  const [lone, files] = [before, job].map((each) => inOrder(filesFor(each, 'data')));
  const position = files.findIndex(({ name }) => name === lone.at(0)?.name);
  if (lone.length !== 1 || files.length < 2 || position < 0) return [];
  const { id: file } = fileKeys(files)[position];
  return [`${file}_${id}`, file];
}

/**
 * Blocks get other ids when repeats join them. This keeps the rules that name them in force, so that a well that was
 * left out does not come back. Null if no rule needs it.
 */
export function followBlocks(before: Job, job: Job, ids: ReadonlySet<string>): Job | null {
  let moved = false;
  function follow<Rule extends { block?: string; plate?: unknown; well?: string }>(rule: Rule): Rule {
    if (rule.block === undefined || ids.has(rule.block)) return rule;
    const block = laterIds(rule.block, before, job).find((id) => ids.has(id));
    // A well on a plate is known without its block.
    if (block === undefined && !(job.grown && rule.plate !== undefined && rule.well)) return rule;
    moved = true;
    return { ...rule, block };
  }
  const { exclude, names } = job.settings.input ?? {};
  const followed = withSettings(job, { input: { exclude: exclude?.map(follow), names: names?.map(follow) } });
  return moved ? followed : null;
}
