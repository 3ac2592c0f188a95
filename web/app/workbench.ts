import type { ConfigInput } from '../../shared/public-types.js';
import type { BlockReport } from '../../shared/report/block-schema.js';
import type { ResultRow } from '../../shared/report/result-schema.js';
import type { Report } from '../report/report.js';
import type { WellRule, Workbench } from '../report/workbench.js';
import { hold } from './held-file.js';
import { chooseFile } from './intake.js';
import { type Job, withFiles, withoutFileNames, withSettings } from './job.js';
import { withNames } from './naming.js';
import type { Results, Session } from './session.js';
import { wantedFile } from './suggestion.js';

type Rules = NonNullable<NonNullable<ConfigInput['input']>['exclude']>;

function withRules(job: Job, change: (rules: Rules) => Rules): Job {
  const rules = change(job.settings.input?.exclude ?? []);
  return withSettings(job, { input: { exclude: rules.length > 0 ? rules : undefined } });
}

/** A rule for a well that is alone at its doses names its place too, or it would take those of plates added later. */
function placeOfOne(rule: WellRule, { observations: { d1, d2 }, origins }: BlockReport) {
  const covered = [...d1.keys()].filter((i) => d1[i] === rule.d1 && d2[i] === rule.d2);
  const [plate, well] = [origins?.plate, origins?.well].map((each) => (Array.isArray(each) ? each[covered[0]] : each));
  return covered.length === 1 && plate && well ? { plate, well } : {};
}

const idsOf = (report?: Report) =>
  JSON.stringify([
    report?.rows.map(({ id }) => id).sort(),
    report?.combined.repeats.length,
    report?.combined.panel.length,
  ]);

/** The changes that the report offers, each as a change of these results' configuration. */
export function workbenchOf(session: Session, { job, analysis, report }: Results): Workbench {
  const whole = new Map<string, Promise<ResultRow>>();
  async function fitWhole(id: string) {
    const used = new Set((await analysis.block(id)).excluded.map(({ rule }) => rule));
    return analysis.rowUnder(
      withRules(job, (rules) => rules.filter((_, rule) => !used.has(rule))),
      id,
    );
  }
  return {
    async exclude(given) {
      const rule = { ...placeOfOne(given, await analysis.block(given.block)), ...given };
      await session.revise((old) => withRules(old, (rules) => [...rules, rule]));
    },
    takeBack: (rule) => session.revise((old) => withRules(old, (rules) => rules.toSpliced(rule, 1))),
    withEveryWell(id) {
      const row = whole.get(id) ?? fitWhole(id);
      whole.set(id, row);
      return row;
    },
    async nameDrugs(id, drugs, cellLine) {
      const block = await analysis.block(id);
      await session.revise((old) => withNames(old, report.rows, block, { drugs, cellLine }));
    },
    async apply(suggestion) {
      const role = wantedFile(suggestion);
      const files = role ? await hold(await chooseFile()) : [];
      if (role && files.length === 0) return;
      await session.revise((old) => withSettings(withFiles(old, files, role), withoutFileNames(suggestion)));
      // The page that is open may be of a block or a pair that the run no longer has.
      if (idsOf(session.state.results?.report) !== idsOf(report)) location.hash = '';
    },
  };
}
