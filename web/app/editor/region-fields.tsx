import { Choice } from '../../report/controls/choice.js';
import { Field } from '../../report/controls/field.js';
import type { DrugDraft, RegionDraft } from './draft.js';

const DIRECTIONS = [
  { value: 'rows', label: 'Row by row' },
  { value: 'columns', label: 'Column by column' },
] as const;

function DrugFields(props: { drug: DrugDraft; position: number; onChange: (drug: DrugDraft) => void }) {
  const { drug, position, onChange } = props;
  const field = (key: Exclude<keyof DrugDraft, 'along'>, label: string, example: string) => (
    <Field
      label={label}
      placeholder={example && `e.g. ${example}`}
      value={drug[key]}
      onChange={(text) => onChange({ ...drug, [key]: text })}
    />
  );
  return (
    <div class="fields drug" role="group" aria-label={`Drug ${position + 1}`}>
      {field('name', `Name of drug ${position + 1}`, '')}
      {field('doses', 'Top dose, or every dose', '1000')}
      {field('unit', 'Unit', 'nM')}
      {field('fold', 'Dilution (fold)', '2')}
      <Choice
        label="Direction"
        options={DIRECTIONS}
        value={drug.along}
        onChange={(along) => onChange({ ...drug, along, places: '' })}
      />
      {drug.along === 'rows'
        ? field('places', 'Rows, top dose first', 'A-G')
        : field('places', 'Columns, top dose first', '1-10')}
    </div>
  );
}

/** What a drag cannot say of a pair, and what it has said. */
export function RegionFields({ region, onChange }: { region: RegionDraft; onChange: (region: RegionDraft) => void }) {
  return (
    <>
      {region.drugs.map((drug, position) => (
        <DrugFields
          drug={drug}
          position={position}
          onChange={(next) => onChange({ ...region, drugs: region.drugs.with(position, next) })}
        />
      ))}
      <div class="fields">
        <Field
          label="Area"
          placeholder="The whole plate"
          value={region.wells}
          onChange={(wells) => onChange({ ...region, wells })}
        />
        <Field
          label="Cell line (optional)"
          value={region.cellLine}
          onChange={(cellLine) => onChange({ ...region, cellLine })}
        />
      </div>
    </>
  );
}
