import { basename, join } from 'node:path';
import { checkedBy } from '../../shared/config/resolve.js';
import { readJsonText } from '../../shared/config/text.js';
import { designExperiment } from '../../shared/design/design.js';
import type { Design } from '../../shared/design/design-schema.js';
import { asJson, benchFiles, DESIGN_FILES } from '../../shared/design/bench-files.js';
import { isCleanHit, planRepeat, USUAL_HITS } from '../../shared/design/from-run.js';
import { type PlanInput, planSchema } from '../../shared/design/plan-schema.js';
import { overview, pairHeading, powerSentence } from '../../shared/design/wording.js';
import { InputError } from '../../shared/errors.js';
import { quoteAll } from '../../shared/input/messages.js';
import type { Notice } from '../../shared/notices.js';
import { readSettingsText } from '../../shared/pipeline/local/local-inputs.js';
import { openRun } from '../../shared/pipeline/local/stored-run.js';
import { blockFile } from '../../shared/report/file-names.js';
import { TopHits } from '../../shared/report/ranking.js';
import { DesignFolder } from '../design-folder.js';
import { interruptible } from '../interruption.js';
import { ProgressBar } from '../progress-bar.js';
import { print, warn } from '../terminal.js';

export interface DesignOptions extends Pick<PlanInput, 'plate' | 'plates' | 'tau'> {
  out?: string;
  from?: string;
  block?: string[];
  quiet?: boolean;
}

interface Planned {
  plan: PlanInput;
  notices: Notice[];
}

function readPlan(path: string): Planned {
  const name = basename(path);
  const { value, placeOf } = readJsonText(readSettingsText(path, 'plan').replace(/^\uFEFF/, ''), name);
  return { plan: checkedBy(planSchema, value, name, placeOf), notices: [] };
}

/** The blocks that are named; or else the best clean hits, or a run's only block. */
async function planFromRun(folder: string, named: string[] = []): Promise<Planned> {
  const { summary, rows, loadBlock } = await openRun(folder);
  const [best, unknown] = [new TopHits(USUAL_HITS), new Set(named)];
  let only: string[] = [];
  for await (const row of rows) {
    unknown.delete(row.id);
    if (isCleanHit(row)) best.add(row);
    if (summary.counts.blocks === 1) only = [row.id];
  }
  if (unknown.size > 0)
    throw new InputError(
      'unknown-block',
      `This run has no block ${quoteAll([...unknown], 10)}. The ids are in results.csv.`,
    );
  const ids = [named, only, best.ranked().map(({ id }) => id)].find((some) => some.length > 0);
  if (!ids) {
    const advice = 'Name the blocks to repeat with --block; their ids are in results.csv.';
    throw new InputError('nothing-to-repeat', `The run in ${folder} has no synergy without a doubt. ${advice}`);
  }
  const blocks = [];
  for (const id of new Set(ids)) {
    const block = await loadBlock(id);
    if (!block) throw new InputError('damaged-run', `${join(folder, blockFile(id))} is missing.`);
    blocks.push(block);
  }
  return planRepeat(blocks, summary.config?.hits as PlanInput['hits']);
}

function planOf(file: string | undefined, { from, block }: DesignOptions): Planned | Promise<Planned> {
  if (from !== undefined && file === undefined) return planFromRun(from, block);
  if (file !== undefined && from === undefined && block === undefined) return readPlan(file);
  throw new InputError(
    'bad-usage',
    'Give either a plan file, or a run with --from and any of its blocks with --block.',
  );
}

function describe(design: Design, out: string, names: string[]): string {
  const { pairs } = design;
  const reasons = pairs.flatMap((pair, i) =>
    pairs.length > 1 ? [pairHeading(pair, i), `   ${pair.reasons[0]}`] : pair.reasons,
  );
  return [
    overview(design),
    '',
    ...reasons,
    '',
    powerSentence(design),
    '',
    `Print ${join(out, DESIGN_FILES.page)}. Beside it: ${names.filter((name) => name !== DESIGN_FILES.page).join(', ')}`,
  ].join('\n');
}

export async function design(file: string | undefined, options: DesignOptions): Promise<number> {
  const { out = 'design', from, quiet, plate, plates, tau } = options;
  const { plan: given, notices } = await planOf(file, options);
  const plan = { ...given, plate: plate ?? given.plate, plates: plates ?? given.plates, tau: tau ?? given.tau };
  const bar = quiet ? null : new ProgressBar(process.stderr);
  const onProgress = (fraction: number) => bar?.update({ phase: 'fitting', fraction });
  return interruptible(async (signal) => {
    const made = await designExperiment(plan, { signal, onProgress }).finally(() => bar?.clear());
    made.notices.unshift(...notices);
    const files = { ...benchFiles(made), ...(from !== undefined && { [DESIGN_FILES.plan]: asJson(plan) }) };
    await new DesignFolder(out).write(made, files);
    for (const { message } of made.notices) warn(message);
    if (!quiet) print(describe(made, out, [...Object.keys(files), DESIGN_FILES.design]));
    return 0;
  });
}
