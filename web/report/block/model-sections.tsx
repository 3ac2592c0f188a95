import { useMemo, useState } from 'preact/hooks';
import type { ModelReport } from '../../../shared/model/results.js';
import type { OtherModelReport } from '../../../shared/model/surfaces/other-report.js';
import { OTHER_MODELS } from '../../../shared/model/surfaces/table.js';
import { Choice } from '../controls/choice.js';
import { Section } from '../controls/section.js';
import { Warnings } from '../controls/warnings.js';
import { estimatesName, intervalKinds, openingModel, usualInterval, type Estimates } from './estimates.js';
import { otherSurface } from './geometry/other-surface.js';
import { strataOf } from './geometry/strata.js';
import { additiveSurface, fittedSurface } from './geometry/surface.js';
import { CoefficientsTable, fitProblem, ModelsTable, TauTables, TestsTable } from './model-tables.js';
import { OtherModelTable } from './other-model-table.js';
import { Isobologram } from './plots/isobologram.js';
import { Residuals } from './plots/residuals.js';
import { ResponseSurface } from './plots/response-surface.js';
import { Slices } from './plots/slices.js';
import { TauGrid } from './plots/tau-grid.js';
import { TauProfile } from './plots/tau-profile.js';
import { TauSurface } from './plots/tau-surface.js';
import type { Study } from './study.js';

const STATUS_SUFFIXES = {
  converged: '',
  'not-converged': ' (not converged)',
  skipped: ' (skipped)',
  failed: ' (failed)',
};

/** The choice of model, interval, overlay and stratum, with the controls that make it. */
function useModelChoice({ block }: Study) {
  const every = useMemo(
    () => block.models.flatMap((model) => intervalKinds(model).map((interval): Estimates => ({ model, interval }))),
    [block],
  );
  const usual = (model?: ModelReport) =>
    every.find((each) => each.model === model && each.interval === usualInterval(model));
  const [shown, setShown] = useState(() => usual(openingModel(block)));
  const others = Object.values(block.otherModels).filter(({ rss }) => rss !== null);
  const [chosenOverlay, setOverlay] = useState<Estimates | OtherModelReport | undefined>(others[0]);
  const [stratumLabel, setStratumLabel] = useState('');

  const other = others.find((fit) => fit === chosenOverlay);
  const overlay = every.find((estimates) => estimates === chosenOverlay && estimates !== shown);
  const series = [shown, overlay].filter((estimates) => estimates !== undefined);
  const strata = strataOf(
    block.observations,
    series.map(({ model }) => model),
  );
  const stratum = strata.find(({ label }) => label === stratumLabel) ?? strata[0];

  const { selected, criterion } = block.comparison;
  const models = block.models.map((model) => ({
    value: model,
    label:
      model.name + (model.name === selected ? ` (best by ${criterion.toUpperCase()})` : STATUS_SUFFIXES[model.status]),
  }));
  const intervals = every
    .filter(({ model }) => model === shown?.model)
    .map((value) => ({ value, label: value.interval === 'wald' ? 'Wald' : 'Bootstrap' }));
  const overlays = [
    ...every
      .filter((estimates) => estimates !== shown && estimates.model.fitted.length > 0)
      .map((value) => ({ value, label: estimatesName(value) })),
    ...others.map((value) => ({ value, label: OTHER_MODELS[value.name].label })),
  ];
  const controls = (shown || others.length > 0) && (
    <div class="model-bar controls" role="group" aria-label="Model shown below">
      {shown && (
        <>
          <Choice label="Model" options={models} value={shown.model} onChange={(model) => setShown(usual(model))} />
          <Choice label="Interval" options={intervals} value={shown} onChange={setShown} />
        </>
      )}
      <Choice
        label="Overlay"
        options={[{ value: undefined, label: 'None' }, ...overlays]}
        value={overlay ?? other}
        onChange={setOverlay}
      />
      {strata.length > 1 && (
        <Choice
          label="Surfaces for"
          options={strata.map(({ label }) => ({ value: label, label }))}
          value={stratum.label}
          onChange={setStratumLabel}
        />
      )}
    </div>
  );
  return { shown, overlay, other, series, stratum, stratified: strata.length > 1, controls };
}

function cautions({ block }: Study, model: ModelReport): string[] {
  const abridged = block.abridgedModels.includes(model.name)
    ? 'Its taus and fitted values are left out to keep this page under 20 MB; the block’s JSON file has them.'
    : '';
  return [fitProblem(model), abridged, ...model.warnings].filter(Boolean).map((message) => `${model.name}: ${message}`);
}

/** Everything that depends on the chosen model. */
export function ModelSections({ study }: { study: Study }) {
  const { block, design } = study;
  const { shown, overlay, other, series, stratum, stratified, controls } = useModelChoice(study);
  const wells = study.wells.filter(stratum.hasWell);
  const surfaceOf = (estimates?: Estimates) =>
    estimates ? fittedSurface(estimates.model, block.marginals, { wells, design, stratum }) : null;
  const fits = {
    study,
    wells,
    fit: surfaceOf(shown),
    overlay: other ? otherSurface(other) : overlay?.model === shown?.model ? null : surfaceOf(overlay),
    additive: additiveSurface(study.curves),
  };
  const subject = stratified ? stratum.label : undefined;

  return (
    <div>
      {controls}
      {shown && (
        <Section
          id="tau"
          title="Interaction index"
          subject={subject}
          lead={
            <>
              Tau as the model <code>{shown.model.formula}</code> estimates it, in stage {shown.model.stage}. Below 1,
              less drug is needed than additivity predicts.
            </>
          }
        >
          <Warnings messages={series.flatMap(({ model }) => cautions(study, model))} />
          <TauGrid name="tau-grid" study={study} estimates={shown} stratum={stratum} />
          {overlay && <TauGrid name="tau-grid-overlay" study={study} estimates={overlay} stratum={stratum} />}
          <TauProfile key={JSON.stringify(series.map(({ model }) => model.name))} study={study} series={series} />
          <TauSurface key={shown.model.name} study={study} series={series} stratum={stratum} />
        </Section>
      )}
      <Section id="fit" title={shown ? 'Fit' : 'Dose response'} subject={subject}>
        <Slices {...fits} />
        <ResponseSurface {...fits} />
        <Isobologram name="model-isobologram" {...fits} />
        {shown && <Residuals study={study} model={shown.model} />}
        {other && other.fitted.length > 0 && (
          <Residuals study={study} model={{ ...other, name: OTHER_MODELS[other.name].label }} suffix="-overlay" />
        )}
      </Section>
      <Section id="tables" title="Tables">
        <ModelsTable study={study} />
        {Object.values(block.otherModels).map((fit) => (
          <OtherModelTable study={study} fit={fit} />
        ))}
        {shown && <TauTables study={study} model={shown.model} />}
        {shown && (
          <CoefficientsTable
            study={study}
            fit={shown.model}
            label="Coefficients"
            title={`Coefficients (${shown.model.name})`}
          />
        )}
        {shown && <TestsTable study={study} />}
        <CoefficientsTable study={study} fit={block.marginals} label="Monotherapy coefficients" />
      </Section>
    </div>
  );
}
