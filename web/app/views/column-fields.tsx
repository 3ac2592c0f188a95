import { Choice } from '../../report/controls/choice.js';
import type { Finding } from '../finding.js';
import { hasContents } from '../job.js';
import { COLUMN_NAMES } from '../../report/suggestions.js';
import { type ColumnRole } from '../wording.js';
import { type Fields, TickList } from './fields.js';

const ROLES = Object.keys(COLUMN_NAMES) as ColumnRole[];
const NEEDED: readonly ColumnRole[] = ['d1', 'd2', 'effect'];

type Columns = Record<ColumnRole, string[]>;

/** The columns in each role: those chosen, or else those that the reader took, or else its only candidate. */
export function columnsInUse(settings: Fields['settings'], { reading, preview }: Finding): Columns {
  const chosen = settings.input?.columns ?? {};
  const claimed = Object.values(chosen).flat();
  const found = (role: ColumnRole) => {
    const candidates = preview?.roles[role] ?? [];
    const names = reading ? [reading.input.columns[role] ?? []].flat() : candidates.length === 1 ? candidates : [];
    return names.filter((name) => !claimed.includes(name));
  };
  // Saved settings may name a column in another case, or one that this file lacks.
  const inFile = (name: string) =>
    preview?.columns.find((own) => own === name) ??
    preview?.columns.find((own) => own.toLowerCase() === name.toLowerCase()) ??
    [];
  return Object.fromEntries(
    ROLES.map((role) => [role, [chosen[role] ?? found(role)].flat().flatMap(inFile)]),
  ) as Columns;
}

/** Raw plates and dose grids have no columns to choose. */
export const hasColumns = ({ job, preview }: Finding) =>
  !hasContents(job) && preview !== null && preview.columns.length >= NEEDED.length;

export const unchosenColumns = (columns: Columns) => NEEDED.filter((role) => columns[role].length === 0);

export function ColumnFields({ settings, onChange, finding }: Fields & { finding: Finding }) {
  const names = finding.preview?.columns ?? [];
  const inUse = columnsInUse(settings, finding);
  const taken = ROLES.flatMap((role) => (role === 'effect' ? inUse.effect.slice(0, 1) : inUse[role]));

  /** What the fields show is all written down, so that the reader takes just that. A column has one role. */
  function choose(role: ColumnRole, chosen: string[]) {
    const columns = ROLES.map((other) => {
      const list = other === role ? chosen : inUse[other].filter((name) => !chosen.includes(name));
      return [other, list.length > 1 ? list : list.at(0)];
    });
    onChange({ input: { columns: Object.fromEntries(columns) } });
  }

  const spare = names.filter((name) => !taken.includes(name));
  return (
    <>
      <div class="fields">
        {ROLES.map((role) => (
          <Choice
            label={COLUMN_NAMES[role]}
            options={[
              { value: undefined, label: NEEDED.includes(role) ? 'Choose a column' : 'Not chosen (optional)' },
              ...names.map((name) => ({ value: name, label: name })),
            ]}
            value={inUse[role].at(0)}
            onChange={(name) => choose(role, name === undefined ? [] : [name])}
          />
        ))}
      </div>
      {inUse.effect.length > 0 && spare.length > 0 && (
        <details open={inUse.effect.length > 1 || undefined}>
          <summary>Replicates side by side</summary>
          <TickList
            legend={`Columns that repeat the measurement in “${inUse.effect[0]}”`}
            names={spare}
            ticked={inUse.effect.slice(1)}
            onChange={(more) => choose('effect', [inUse.effect[0], ...more])}
          />
        </details>
      )}
    </>
  );
}
