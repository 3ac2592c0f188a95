import { OTHER_MODEL_NAMES, OTHER_MODELS, type OtherModelName } from '../../../shared/model/surfaces/table.js';
import type { Reference } from '../../../shared/screen/calls/schema.js';
import { Choice } from '../../report/controls/choice.js';
import { REFERENCES } from '../../report/wording.js';
import type { Finding } from '../finding.js';
import { columnsInUse, hasColumns } from './column-fields.js';
import { type Fields, NumberField, Tick, TickList } from './fields.js';

/** The settings that most users leave alone. */
export function MoreSettings({ settings, onChange, finding }: Fields & { finding: Finding }) {
  const { reading, preview, defaults } = finding;
  const { d1, d2, effect } = columnsInUse(settings, finding);
  const labels = hasColumns(finding)
    ? (preview?.columns ?? []).filter((name) => ![...d1, ...d2, ...effect].includes(name))
    : [];
  const { drugs = [], thirdDrug } = reading?.firstBlock ?? {};
  const threeDrugs = thirdDrug ? [...drugs, thirdDrug].flatMap(({ name }) => name ?? []).sort() : [];
  const { input = {}, hits = {}, bootstrap = {}, otherModels = [] } = settings;
  const fitAlso = (model: OtherModelName, on: boolean) => {
    const models = on ? [...otherModels, model] : otherModels.filter((other) => other !== model);
    onChange({ otherModels: models.length > 0 ? models : undefined });
  };
  return (
    <details open={reading?.input.doubts.includes('decimal') || undefined}>
      <summary>More settings</summary>
      <div class="fields">
        <Choice
          label="Decimal mark"
          options={[
            { value: undefined, label: 'Automatic' },
            { value: '.' as const, label: 'Point, as in 0.5' },
            { value: ',' as const, label: 'Comma, as in 0,5' },
          ]}
          value={input.decimal}
          onChange={(decimal) => onChange({ input: { decimal } })}
        />
        <Choice
          label="Synergy is beyond"
          options={Object.entries(REFERENCES).map(([value, { name }]) => ({ value: value as Reference, label: name }))}
          value={hits.reference ?? defaults.hits.reference}
          onChange={(reference) => onChange({ hits: { reference } })}
        />
        <NumberField
          label="Largest q of a call"
          value={hits.fdr}
          byDefault={defaults.hits.fdr}
          onChange={(fdr) => onChange({ hits: { fdr } })}
        />
        <NumberField
          label="Least excess of a call"
          value={hits.minExcess}
          byDefault={defaults.hits.minExcess}
          onChange={(minExcess) => onChange({ hits: { minExcess } })}
        />
        <NumberField
          label="Bootstrap replicates (0 is faster, with the same calls)"
          value={bootstrap.replicates}
          byDefault={defaults.bootstrap.replicates}
          onChange={(replicates) => onChange({ bootstrap: { replicates } })}
        />
        <NumberField
          label="Inhibition that defines an MIC (%)"
          value={settings.scores?.micThreshold}
          byDefault={defaults.scores.micThreshold}
          onChange={(micThreshold) => onChange({ scores: { micThreshold } })}
        />
        {(threeDrugs.length > 0 || input.thirdDrug !== undefined) && (
          <Choice
            label="Third drug, whose doses split the blocks"
            options={[
              { value: undefined, label: 'Automatic' },
              ...[...new Set([...threeDrugs, input.thirdDrug ?? []].flat())].map((name) => ({
                value: name,
                label: name,
              })),
            ]}
            value={input.thirdDrug}
            onChange={(thirdDrug) => onChange({ input: { thirdDrug } })}
          />
        )}
      </div>
      <fieldset class="ticks">
        <legend>Also fit</legend>
        {OTHER_MODEL_NAMES.map((model) => (
          <Tick ticked={otherModels.includes(model)} onChange={(on) => fitAlso(model, on)}>
            {OTHER_MODELS[model].label}
          </Tick>
        ))}
      </fieldset>
      {labels.length > 0 && (
        <TickList
          legend="Columns that tell one block from another"
          names={labels}
          ticked={input.blockBy ?? reading?.input.blockBy ?? []}
          onChange={(blockBy) => onChange({ input: { blockBy } })}
        />
      )}
    </details>
  );
}
