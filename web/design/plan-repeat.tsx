import { strToU8, zipSync } from 'fflate';
import { h, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useState } from 'preact/hooks';
import type { Design, Protocol } from '../../shared/design/design-schema.js';
import { asJson, benchFiles, DESIGN_FILES } from '../../shared/design/bench-files.js';
import { planRepeat } from '../../shared/design/from-run.js';
import type { Markup } from '../../shared/design/page/markup.js';
import { printablePage } from '../../shared/design/page/printable.js';
import { sheet } from '../../shared/design/page/sheet.js';
import { SHEET_STYLE } from '../../shared/design/page/style.js';
import { type PlanInput, planSchema } from '../../shared/design/plan-schema.js';
import { protocolOf } from '../../shared/design/protocol.js';
import { overview } from '../../shared/design/wording.js';
import type { ResultRow } from '../../shared/report/result-schema.js';
import { counted } from '../../shared/text.js';
import { SaveButton } from '../report/controls/save-button.js';
import { Fold } from '../report/controls/section.js';
import { Warnings } from '../report/controls/warnings.js';
import type { Report } from '../report/report.js';
import { DesignerContext } from './designer.js';
import { changedPlan, NO_CHANGES, PlanForm } from './plan-form.js';

interface Props {
  report: Report;
  /** The blocks to repeat, the best first. */
  rows: readonly Pick<ResultRow, 'id'>[];
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

const live = (markup: Markup): VNode | string =>
  typeof markup === 'string' ? markup : h(markup.name, markup.attributes, ...markup.children.map(live));

/** The result of work that is started anew whenever `key` changes, or why it failed. Undefined until it ends. */
function useOutcome<T>(key: unknown, work: (signal: AbortSignal) => Promise<T> | undefined) {
  const [ended, setEnded] = useState<{ key: unknown; outcome: T | string }>();
  useEffect(() => {
    const controller = new AbortController();
    work(controller.signal)
      ?.catch(messageOf)
      .then((outcome) => controller.signal.aborted || setEnded({ key, outcome }));
    return () => controller.abort();
  }, [key]);
  return ended && ended.key === key ? ended.outcome : undefined;
}

function layOut(plan: PlanInput): Protocol | string {
  const parsed = planSchema.safeParse(plan);
  if (!parsed.success)
    return parsed.error.issues.map(({ path, message }) => `${String(path.at(-1))}: ${message}.`).join(' ');
  try {
    return protocolOf(parsed.data);
  } catch (error) {
    return messageOf(error);
  }
}

function Downloads({ plan, made }: { plan: PlanInput; made: Protocol | Design }) {
  const zip = () => {
    const files = {
      ...benchFiles(made),
      ...('power' in made && { [DESIGN_FILES.design]: asJson(made) }),
      [DESIGN_FILES.plan]: asJson(plan),
    };
    const entries = Object.entries(files).map(([name, text]) => [`design/${name}`, strToU8(text)]);
    return new Blob([zipSync(Object.fromEntries(entries)) as BlobPart], { type: 'application/zip' });
  };
  return (
    <div class="controls">
      <SaveButton primary name="design.zip" make={zip}>
        Save the map and all files (zip)
      </SaveButton>
      <SaveButton name={DESIGN_FILES.page} make={() => new Blob([printablePage(made)], { type: 'text/html' })}>
        Save a page to print
      </SaveButton>
      <SaveButton name={DESIGN_FILES.plan} make={() => new Blob([asJson(plan)], { type: 'application/json' })}>
        Save plan.json
      </SaveButton>
    </div>
  );
}

/** The plates are laid out at once. Their power takes seconds, and another thread. */
function Planner({ given }: { given: PlanInput }) {
  const { design } = useContext(DesignerContext);
  const [changes, setChanges] = useState(NO_CHANGES);
  const [progress, setProgress] = useState(0);
  const plan = useMemo(() => changedPlan(given, changes), [given, changes]);
  const protocol = useMemo(() => layOut(plan), [plan]);
  const designed = useOutcome(plan, (signal) => {
    setProgress(0);
    return typeof protocol === 'string' ? undefined : design?.(plan, { onProgress: setProgress, signal });
  });
  const made = typeof designed === 'object' ? designed : protocol;
  const drawn = useMemo(() => typeof made === 'object' && live(sheet(made, 3)), [made]);
  const plates = typeof made === 'object' ? made.plates.length : undefined;
  return (
    <>
      <PlanForm plan={given} changes={changes} plates={plates} onChange={setChanges} />
      <p role="status" class={typeof made === 'string' || typeof designed === 'string' ? 'notice warning' : undefined}>
        {typeof made === 'string' ? made : `${overview(made)}. `}
        {typeof designed === 'string' && `The power could not be found: ${designed}`}
        {typeof made === 'object' && design && designed === undefined && (
          <>
            Simulating experiments… <progress aria-label="Simulations done" value={progress} />
          </>
        )}
        {typeof made === 'object' && !design && (
          <>
            A saved report cannot simulate. For the power, save the plan and run <code>tauscreen design plan.json</code>
          </>
        )}
      </p>
      {typeof made === 'object' && <Downloads plan={plan} made={made} />}
      {drawn}
    </>
  );
}

function FromBlocks({ report, rows }: Props) {
  const { loadBlock } = useContext(DesignerContext);
  // A new run of the same blocks has a new summary.
  const key = useMemo(() => ({}), [report.summary, rows.map(({ id }) => id).join()]);
  const planned = useOutcome(key, async () => {
    const loaded = await Promise.all(rows.map(({ id }) => report.block(id) ?? loadBlock?.(id) ?? null));
    const blocks = loaded.filter((block) => block !== null);
    const absent = rows.filter((_, i) => loaded[i] === null).map(({ id }) => id);
    const lacking = `This page holds only the summary of ${counted(absent.length, 'block')}. To plan for ${absent.length > 1 ? 'them' : 'it'}, run: tauscreen design --from <results> --block ${absent.join(' ')}`;
    if (blocks.length === 0) throw new Error(lacking);
    const { plan, notices } = planRepeat(blocks, report.hits ?? undefined);
    return { plan, notices: [...(absent.length > 0 ? [lacking] : []), ...notices] };
  });
  if (planned === undefined) return null;
  if (typeof planned === 'string') return <Warnings messages={[planned]} />;
  return (
    <>
      <Warnings messages={planned.notices} />
      <Planner given={planned.plan} />
    </>
  );
}

export function PlanRepeat({ report, rows }: Props) {
  if (rows.length === 0) return null;
  return (
    <Fold id="repeat" title="Plan a repeat" lead="Doses, plates and power for the next experiment">
      <div class="card plan-repeat">
        <style>{SHEET_STYLE}</style>
        <FromBlocks report={report} rows={rows} />
      </div>
    </Fold>
  );
}
