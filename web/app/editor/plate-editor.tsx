import type { ComponentChildren } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Choice } from '../../report/controls/choice.js';
import type { PlateSignals } from '../finding.js';
import { type Job, withSettings } from '../job.js';
import type { Session } from '../session.js';
import { SaveChoices } from '../views/saving.js';
import {
  type Brush,
  contentsOf,
  CONTROL_ROLES,
  CONTROLS,
  draftOf,
  drugTitle,
  lacking,
  NEW_REGION,
  newDrug,
  painted,
  positionsIn,
  type RegionDraft,
  ruleOf,
} from './draft.js';
import { PlateGrid } from './plate-grid.js';
import { RegionFields } from './region-fields.js';

/** What is true of these plates alone must not go with their layout to the next. */
const NOT_FOR_THE_NEXT = { input: { exclude: undefined, names: undefined, files: undefined }, combine: undefined };

function brushesOf({ drugs }: RegionDraft): { brush: Brush; label: string; hint: string }[] {
  return [
    ...drugs.map((drug, brush) => ({
      brush,
      label: drugTitle(drug, brush),
      hint: 'Drag along its doses, from the highest to the lowest. Leave out the row or column that has none of it.',
    })),
    ...CONTROL_ROLES.map((brush) => ({
      brush,
      label: CONTROLS[brush].name,
      hint: `Drag over the wells with ${CONTROLS[brush].meaning}.`,
    })),
    { brush: 'clear', label: 'Unmark', hint: 'Drag over control wells that were marked by mistake.' },
    {
      brush: 'area',
      label: 'Area',
      hint: 'If the pair does not fill the plate, drag over its wells, with those of each drug alone.',
    },
  ];
}

/** Pairs on one plate mostly share their doses. */
function nextRegion({ drugs, cellLine }: RegionDraft): RegionDraft {
  return {
    ...NEW_REGION,
    cellLine,
    ...(drugs.length > 0 && { drugs: drugs.map((drug) => ({ ...drug, places: '' })) }),
  };
}

interface Props {
  session: Session;
  plates: PlateSignals[];
  /** Further buttons. */
  children: ComponentChildren;
}

/** Writes `input.plates.layout` over the plates' own readings. */
export function PlateEditor({ session, plates, children }: Props) {
  const { job } = session.state;
  const [shown, setShown] = useState(0);
  const plate = plates.at(shown) ?? plates[0];
  const { format } = plate;
  const [regions, setRegions] = useState(() => draftOf(job.settings.input?.plates?.layout, format));
  const [current, setCurrent] = useState(0);
  const [chosen, setBrush] = useState<Brush>(0);
  const region = regions[current];
  const brushes = brushesOf(region);
  const { brush, hint } = brushes.find(({ brush }) => brush === chosen) ?? brushes[0];
  const contents = useMemo(() => contentsOf(regions, format), [regions, format]);
  const next = useMemo(() => lacking(regions, format), [regions, format]);

  function change(changed: RegionDraft[], open = current) {
    setRegions(changed);
    setCurrent(open);
    if (!session.state.unsaved) session.markUnsaved(true);
  }
  // The new rule replaces the old, and is not laid over it.
  const laidOut = (): Job =>
    [undefined, ruleOf(regions)].reduce((old, layout) => withSettings(old, { input: { plates: { layout } } }), job);

  return (
    <section class="card editor" aria-labelledby="editor">
      <div class="card-head">
        <h2 id="editor">Lay out the plate</h2>
        {plates.length > 1 && (
          <Choice
            label="Readings of"
            options={plates.map(({ name }, value) => ({ value, label: name }))}
            value={shown}
            onChange={setShown}
          />
        )}
      </div>
      <div class="brushes" role="radiogroup" aria-label="What to mark">
        {brushes.map((each) => (
          <label>
            <input type="radio" name="brush" checked={each.brush === brush} onChange={() => setBrush(each.brush)} />
            {each.label}
          </label>
        ))}
      </div>
      <p class="hint">{hint}</p>
      <PlateGrid
        plate={plate}
        contents={contents}
        area={new Set(positionsIn(region.wells || undefined, format))}
        onStroke={(stroke) => change(painted(regions, current, brush, stroke))}
      />
      <p class="note" id="plate-keys">
        Darker wells read higher. A well with a dot holds no drug and counts as untreated, so mark any that has no
        cells. By keyboard: arrows move, Shift and arrows select, Enter marks.
        {plates.length > 1 && ' Every plate gets this layout.'}
      </p>
      {regions.length > 1 && (
        <div class="actions">
          <Choice
            label="Editing"
            options={regions.map(({ drugs }, value) => ({
              value,
              label: `Pair ${value + 1}: ${drugs.map(drugTitle).join(' + ')}`,
            }))}
            value={current}
            onChange={setCurrent}
          />
          <button type="button" onClick={() => change(regions.toSpliced(current, 1), 0)}>
            Remove this pair
          </button>
        </div>
      )}
      <RegionFields region={region} onChange={(edited) => change(regions.with(current, edited))} />
      <p class="more">
        <button
          type="button"
          class="link"
          onClick={() => {
            change([...regions, nextRegion(region)], regions.length);
            setBrush('area');
          }}
        >
          Add another pair
        </button>{' '}
        {region.drugs.length < 3 && (
          <button
            type="button"
            class="link"
            onClick={() => change(regions.with(current, { ...region, drugs: [...region.drugs, newDrug('columns')] }))}
          >
            Add a third drug
          </button>
        )}
      </p>
      <p class="notice" role="status">
        {next ?? 'The layout is complete. Check the doses on the plate against its readings.'}
      </p>
      <div class="actions">
        <button
          type="button"
          class="primary"
          aria-disabled={next !== null}
          onClick={() => next === null && session.proceed(laidOut())}
        >
          Analyse
        </button>
        {next === null && (
          <SaveChoices session={session} job={withSettings(laidOut(), NOT_FOR_THE_NEXT)}>
            Save this layout
          </SaveChoices>
        )}
        {children}
      </div>
    </section>
  );
}
