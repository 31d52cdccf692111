import { Check, Search } from 'lucide-react';
import { useState, type KeyboardEvent } from 'react';
import { foldCase } from '../../../shared/text/fold-case.ts';
import { TextInput } from './text-input.tsx';
import { useListbox } from './use-listbox.ts';
import './choice-list.css';

export interface Choice {
  /** Null stands for the automatic choice. */
  value: string | null;
  label: string;
  note?: string;
}

interface Props {
  label: string;
  placeholder: string;
  choices: readonly Choice[];
  chosen: string | null | undefined;
  /** Whether typed text that is not listed may be chosen as it is. */
  accepts?(text: string): boolean;
  onChoose(value: string | null): void;
}

const folded = (text: string): string => foldCase(text).replace(/[_\s]+/g, ' ');

function useChoiceList({ choices, chosen, accepts, onChoose }: Props) {
  const [text, setText] = useState('');
  const typed = text.trim();
  const isExact = ({ value }: Choice): boolean => folded(value ?? '') === folded(typed);
  const found = choices.filter(({ value, label }) => folded(`${label} ${value ?? ''}`).includes(folded(typed)));
  const isNew = typed !== '' && !found.some(isExact) && accepts?.(typed);
  const shown = isNew ? [...found, { value: typed, label: typed }] : found;
  const preferred = shown.findIndex(typed === '' ? ({ value }) => value === chosen : isExact);
  const listbox = useListbox(shown.length, Math.max(0, preferred));

  function onKeyDown(event: KeyboardEvent): void {
    const choice = shown[listbox.active];
    if (event.key !== 'Enter' || !choice) return listbox.onKeyDown(event);
    event.preventDefault();
    onChoose(choice.value);
  }
  function type(next: string): void {
    setText(next);
    listbox.reset();
  }
  return { text, type, shown, listbox, onKeyDown };
}

/** A list that is filtered by typing. The focus stays in the input. */
export function ChoiceList(props: Props) {
  const { text, type, shown, listbox, onKeyDown } = useChoiceList(props);
  return (
    <div className="choice-list">
      <label className="text-box">
        <Search size={13} />
        <TextInput
          role="combobox"
          aria-label={props.label}
          aria-expanded={shown.length > 0}
          {...listbox.inputProps}
          placeholder={props.placeholder}
          value={text}
          onText={type}
          onKeyDown={onKeyDown}
        />
      </label>
      <ul className="options" aria-label="Choices" hidden={shown.length === 0} {...listbox.listProps}>
        {shown.map(({ value, label, note }, index) => (
          <li
            key={value ?? ''}
            {...listbox.optionProps(index)}
            aria-checked={value === props.chosen}
            onClick={() => props.onChoose(value)}
          >
            <Check size={13} />
            <span className="ellipsis">{label}</span>
            <span className="muted ellipsis">{note}</span>
          </li>
        ))}
      </ul>
      {shown.length === 0 && <p className="muted">Nothing by that name.</p>}
    </div>
  );
}
