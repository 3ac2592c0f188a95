import { type PairInput, PLAN_LIMITS, type PlanInput, PLATE_SIZES } from '../../shared/design/plan-schema.js';
import { Choice } from '../report/controls/choice.js';

type Drug = PairInput['drugs'][number];

/** What the reader has changed in the plan that the blocks gave. */
export interface Changes extends Pick<PlanInput, 'plate' | 'plates' | 'tau' | 'layout' | 'edge'> {
  drugs: ReadonlyMap<string, Partial<Pick<Drug, 'stock' | 'maxDose'>>>;
}

export const NO_CHANGES: Changes = { plate: 96, layout: 'rows', edge: true, drugs: new Map() };

const keyOf = ({ name, unit }: Drug) => JSON.stringify([name, unit]);

export function changedPlan(plan: PlanInput, { drugs, tau = plan.tau, ...settings }: Changes): PlanInput {
  const changed = (drug: Drug): Drug => {
    const { stock, maxDose = drug.maxDose } = drugs.get(keyOf(drug)) ?? {};
    return { ...drug, maxDose, stock };
  };
  const pairs = plan.pairs?.map((pair): PairInput => ({
    ...pair,
    drugs: [changed(pair.drugs[0]), changed(pair.drugs[1])],
  }));
  return { ...plan, pairs, tau, ...settings };
}

const numberIn = (text: string) => (text === '' ? undefined : Number(text));

/** An empty field stands for what it shows in grey. */
function Field(props: {
  label: string;
  usual?: string | number;
  text?: boolean;
  max?: number;
  onChange(value: string): void;
}) {
  const { label, usual, text, max, onChange } = props;
  return (
    <label class="choice">
      <span>{label}</span>
      <input
        {...(text ? { type: 'text' } : { type: 'number', min: 0, max, step: max ? 1 : 'any' })}
        placeholder={String(usual ?? '')}
        onChange={(event) => onChange(event.currentTarget.value.trim())}
      />
    </label>
  );
}

interface Props {
  plan: PlanInput;
  changes: Changes;
  /** How many plates are used where the reader gives no budget. */
  plates: number | undefined;
  onChange(changes: Changes): void;
}

export function PlanForm({ plan, changes, plates, onChange }: Props) {
  const set = (change: Partial<Changes>) => onChange({ ...changes, ...change });
  const drugs = new Map(plan.pairs?.flatMap((pair) => pair.drugs.map((drug) => [keyOf(drug), drug])));
  const setDrug = (key: string, change: Partial<Drug>) =>
    set({ drugs: new Map(changes.drugs).set(key, { ...changes.drugs.get(key), ...change }) });
  return (
    <>
      <div class="controls">
        <Choice
          label="Wells on a plate"
          options={PLATE_SIZES.map((value) => ({ value, label: String(value) }))}
          value={changes.plate}
          onChange={(plate) => set({ plate })}
        />
        <Field
          label="Plates"
          usual={plates}
          max={PLAN_LIMITS.plates}
          onChange={(text) => set({ plates: numberIn(text) })}
        />
        <Field label="Weakest tau to find" usual={plan.tau} onChange={(text) => set({ tau: numberIn(text) })} />
        <Choice<Changes['layout']>
          label="Layout"
          options={[
            { value: 'rows', label: 'Rows, for a pipette' },
            { value: 'random', label: 'Random, for a dispenser' },
          ]}
          value={changes.layout}
          onChange={(layout) => set({ layout })}
        />
        <label class="choice">
          <input
            type="checkbox"
            checked={!changes.edge}
            onChange={(event) => set({ edge: !event.currentTarget.checked })}
          />
          <span>Leave out the edge</span>
        </label>
      </div>
      <details>
        <summary>Highest doses, and stocks for a transfer list</summary>
        {[...drugs].map(([key, { name, unit, maxDose }]) => (
          <div class="controls" key={key}>
            <Field
              label={`Highest dose of ${name}${unit ? ` (${unit})` : ''}`}
              usual={maxDose}
              onChange={(text) => setDrug(key, { maxDose: numberIn(text) })}
            />
            <Field
              text
              label={`Stock of ${name}`}
              usual={unit ? 'as 10 mM' : undefined}
              onChange={(text) => setDrug(key, { stock: text || undefined })}
            />
          </div>
        ))}
      </details>
    </>
  );
}
