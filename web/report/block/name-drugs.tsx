import { useState } from 'preact/hooks';
import type { DrugLabel } from '../../../shared/input/schema.js';
import type { PageBlock } from '../../../shared/report/page-data.js';
import { useAction } from '../controls/action-button.js';
import { Dialog } from '../controls/dialog.js';
import { Field } from '../controls/field.js';
import { useWorkbench, type Workbench } from '../workbench.js';

interface Props {
  block: PageBlock;
  nameDrugs: NonNullable<Workbench['nameDrugs']>;
  onClose: () => void;
}

function NamesDialog({ block, nameDrugs, onClose }: Props) {
  const [drugs, setDrugs] = useState<DrugLabel[]>(block.drugs);
  const [cellLine, setCellLine] = useState(block.cellLine ?? '');
  const { busy, problem, run } = useAction();
  const field = (position: number, key: keyof DrugLabel, label: string) => (
    <Field
      label={label}
      value={drugs[position][key] ?? ''}
      onChange={(text) => setDrugs(drugs.with(position, { ...drugs[position], [key]: text }))}
    />
  );
  const submit = (event: Event) => {
    event.preventDefault();
    const [first, second] = drugs.map(({ name, unit }) => ({ name: name?.trim() || null, unit: unit?.trim() || null }));
    run(() => nameDrugs(block.id, [first, second], cellLine.trim() || null).then(onClose));
  };
  return (
    <Dialog title="Drugs and units" onClose={onClose}>
      <form onSubmit={submit}>
        {drugs.map((_, position) => (
          <div class="controls">
            {field(position, 'name', `Drug ${position + 1}`)}
            {field(position, 'unit', `Unit of drug ${position + 1}`)}
          </div>
        ))}
        <div class="controls">
          <Field label="Cell line or strain" value={cellLine} onChange={setCellLine} />
          <button class="primary" aria-busy={busy}>
            {busy ? 'Working…' : 'Use these names'}
          </button>
          {problem}
        </div>
        <p class="note">A unit labels the doses, and does not convert them.</p>
      </form>
    </Dialog>
  );
}

export function NameDrugsButton({ block }: { block: PageBlock }) {
  const { nameDrugs } = useWorkbench();
  const [open, setOpen] = useState(false);
  if (!nameDrugs) return null;
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Name the drugs
      </button>
      {open && <NamesDialog block={block} nameDrugs={nameDrugs} onClose={() => setOpen(false)} />}
    </>
  );
}
