import { inOrder } from '../../../shared/input/formats/file-names.js';
import { fileKeys } from '../../../shared/input/several-files.js';
import { filesFor, type Job, withSettings } from '../job.js';

/**
 * When a lone file is joined by others, its blocks' ids gain its name. This keeps the rules that name those blocks with
 * them, so that a well that was left out does not come back. Null if no rule needs it.
 */
export function followBlocks(before: Job, job: Job, ids: ReadonlySet<string>): Job | null {
  const [lone, files] = [before, job].map((each) => inOrder(filesFor(each, 'data')));
  const position = files.findIndex(({ name }) => name === lone.at(0)?.name);
  if (lone.length !== 1 || files.length < 2 || position < 0) return null;
  const { id: file } = fileKeys(files)[position];
  let moved = false;
  function follow<Rule extends { block?: string }>(rule: Rule): Rule {
    const block = rule.block === undefined || ids.has(rule.block) ? undefined : [`${file}_${rule.block}`, file].find((id) => ids.has(id));
    moved ||= block !== undefined;
    return block === undefined ? rule : { ...rule, block };
  }
  const { exclude, names } = job.settings.input ?? {};
  const followed = withSettings(job, { input: { exclude: exclude?.map(follow), names: names?.map(follow) } });
  return moved ? followed : null;
}
