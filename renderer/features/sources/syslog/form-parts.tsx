import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { LabelledInput } from '../../../ui/controls/text-input.tsx';
import type { TextForm } from './use-job-form.ts';

interface InputProps<Name extends string> {
  form: TextForm<Name>;
  name: Name;
  label: string;
  placeholder?: string;
  isFirst?: boolean;
}

export function FormInput<Name extends string>({ form, name, label, placeholder, isFirst }: InputProps<Name>) {
  return (
    <LabelledInput
      label={label}
      placeholder={placeholder}
      data-autofocus={isFirst}
      value={form.texts[name] ?? ''}
      onText={(text) => form.type(name, text)}
    />
  );
}

export function FormFooter({ error, action }: { error: string | null; action: string }) {
  return (
    <>
      <ErrorMessage>{error}</ErrorMessage>
      <div className="button-row">
        <button className="button primary">{action}</button>
      </div>
    </>
  );
}
