import type { InputHTMLAttributes } from 'preact';

type Props = Pick<InputHTMLAttributes<HTMLInputElement>, 'placeholder' | 'required' | 'autofocus'> & {
  label: string;
  value: string;
  numeric?: boolean;
  onChange: (value: string) => void;
};

/** A labelled line of text. */
export function Field({ label, numeric, onChange, ...input }: Props) {
  return (
    <label class={numeric ? 'field numeric' : 'field'}>
      <span>{label}</span>
      <input {...input} type="text" onInput={(event) => onChange(event.currentTarget.value)} />
    </label>
  );
}

export function Tick(props: { label: string; checked: boolean; onChange: (checked: boolean) => void }) {
  const { label, checked, onChange } = props;
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
