import type { ComponentProps } from 'react';

export interface TextInputProps extends ComponentProps<'input'> {
  onText?(text: string): void;
}

/** What is typed here is never prose, so the browser neither corrects nor completes it. */
export function TextInput({ onText, ...input }: TextInputProps) {
  return <input autoComplete="off" spellCheck={false} onChange={({ target }) => onText?.(target.value)} {...input} />;
}

export function LabelledInput({ label, ...input }: TextInputProps & { label: string }) {
  return (
    <label className="labelled-input">
      <span className="muted">{label}</span>
      <span className="text-box">
        <TextInput {...input} />
      </span>
    </label>
  );
}
