import { useState } from 'preact/hooks';
import { DRUGS } from '../../../../shared/model/curves.js';
import { useAction } from '../../controls/action-button.js';
import { Choice } from '../../controls/choice.js';
import { Configuration } from '../../controls/copy-button.js';
import { Dialog } from '../../controls/dialog.js';
import { Field } from '../../controls/field.js';
import { Table, type Column } from '../../controls/table.js';
import { ascending } from '../../lists.js';
import { ABSENT } from '../../numbers.js';
import { doseLabel, labelText } from '../../wording.js';
import { useWorkbench } from '../../workbench.js';
import { doseKey, doseOf, partnerOf, type Doses } from '../geometry/wells.js';
import type { Study } from '../study.js';
import { PutBack, showVerdict } from './exclusions.js';
import { describePlace, namingOne, wellsAt, type ListedWell } from './listing.js';

/** A dose pair, and the reading of the well that was pointed at, if one was. */
export type PickedWell = Doses & { effect?: number };

interface Props {
  study: Study;
  picked: PickedWell;
  onPick: (doses: Doses) => void;
  onClose: () => void;
}

/** Reaches every tested dose pair by keyboard. Where the other dose was not tested with this one, it moves too. */
function DoseChoices({ study, picked, onPick }: Omit<Props, 'onClose'>) {
  const tested: Doses[] = [...study.block.cells, ...study.block.excluded];
  const choices = DRUGS.map((drug) => {
    const choose = (dose: number) => {
      const [partner, candidates] = [partnerOf(drug), tested.filter((doses) => doseOf(doses, drug) === dose)];
      const { d1, d2 } = candidates.find((at) => doseOf(at, partner) === doseOf(picked, partner)) ?? candidates[0];
      onPick({ d1, d2 });
    };
    const doses = ascending(tested.map((at) => doseOf(at, drug)));
    const options = doses.map((value) => ({ value, label: study.dose(drug, value) }));
    return (
      <Choice
        label={labelText(doseLabel(study.block, drug))}
        options={options}
        value={doseOf(picked, drug)}
        onChange={choose}
      />
    );
  });
  return <div class="controls">{choices}</div>;
}

function LeaveOut({ study, picked, wells, onClose }: Omit<Props, 'onPick'> & { wells: ListedWell[] }) {
  const { exclude } = useWorkbench();
  const { busy, problem, run } = useAction();
  const used = wells.filter(({ exclusion }) => !exclusion);
  const likeliest = [
    used.findIndex(({ effect }) => effect === picked.effect),
    used.findIndex(({ flagged }) => flagged),
  ];
  const [chosen, setChosen] = useState(likeliest.find((found) => found >= 0) ?? 0);
  const [reason, setReason] = useState('');
  if (used.length === 0) return null;
  const options = [
    ...used.map(({ replicate, effect }) => `Replicate ${replicate}: ${study.response(effect)}`),
    'All of them',
  ].map((label, value) => ({ value, label }));
  const one =
    used[chosen] &&
    namingOne(
      used[chosen],
      wells.filter((well) => well !== used[chosen]),
    );
  const rule = { block: study.block.id, d1: picked.d1, d2: picked.d2, ...one, reason: reason.trim() };
  const submit = (event: Event) => {
    event.preventDefault();
    if (exclude && rule.reason) run(() => exclude(rule).then(onClose).then(showVerdict));
  };
  return (
    <form onSubmit={submit}>
      <div class="controls">
        {wells.length > 1 && <Choice label="Leave out" options={options} value={chosen} onChange={setChosen} />}
        <Field
          required
          autofocus
          label="Reason"
          placeholder="such as an air bubble"
          value={reason}
          onChange={setReason}
        />
        {exclude && (
          <button class="primary" aria-busy={busy}>
            {busy ? 'Fitting…' : 'Leave out'}
          </button>
        )}
        {problem}
      </div>
      {!exclude && <Configuration piece={{ input: { exclude: [{ ...rule, reason: rule.reason || 'not given' }] } }} />}
      <p class="note">Leave a well out for a fault that you know of, and not because it spoils the result.</p>
    </form>
  );
}

/** The wells of one dose pair, where each came from, and the means to leave one out. */
export function WellsDialog({ onPick, ...props }: Props) {
  const { study, picked, onClose } = props;
  const wells = wellsAt(study, picked);
  const columns: Column<ListedWell>[] = [
    { heading: 'Replicate', numeric: true, cell: ({ replicate }) => replicate },
    { heading: study.effect.name, numeric: true, cell: ({ effect }) => study.response(effect) },
    { heading: 'From', cell: ({ place }) => describePlace(place) || ABSENT },
    {
      heading: 'State',
      cell({ exclusion, flagged }) {
        if (!exclusion) return flagged ? <strong>Flagged</strong> : 'Used';
        return (
          <>
            Left out: {exclusion.reason} <PutBack block={study.block} rule={exclusion.rule} then={onClose} />
          </>
        );
      },
    },
  ];
  return (
    <Dialog title="Wells" onClose={onClose}>
      <DoseChoices study={study} picked={picked} onPick={onPick} />
      <Table label="Wells at these doses" columns={columns} rows={wells} />
      <LeaveOut key={doseKey(picked)} {...props} wells={wells} />
    </Dialog>
  );
}
