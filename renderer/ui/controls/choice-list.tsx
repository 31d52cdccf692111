import { Check, Search } from 'lucide-react';
import { useId, useState, type KeyboardEvent } from 'react';
import { foldCase } from '../../../shared/text/fold-case.ts';
import { TextInput } from './text-input.tsx';
import { useOptionInSight } from './use-option-in-sight.ts';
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
  const [moved, setMoved] = useState<number | null>(null);
  const id = useId();
  const typed = text.trim();
  const isExact = ({ value }: Choice): boolean => folded(value ?? '') === folded(typed);
  const found = choices.filter(({ value, label }) => folded(`${label} ${value ?? ''}`).includes(folded(typed)));
  const isNew = typed !== '' && !found.some(isExact) && accepts?.(typed);
  const shown = isNew ? [...found, { value: typed, label: typed }] : found;
  const atRest = shown.findIndex(typed === '' ? ({ value }) => value === chosen : isExact);
  const active = moved ?? Math.max(0, atRest);
  useOptionInSight(`${id}-${active}`);

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
    if (step !== undefined) setMoved(Math.max(0, Math.min(active + step, shown.length - 1)));
    else if (event.key === 'Enter' && shown[active]) onChoose(shown[active].value);
    else return;
    event.preventDefault();
  }
  function type(next: string): void {
    setText(next);
    setMoved(null);
  }
  return { text, type, shown, active, id, onKeyDown };
}

/** A list that typing narrows. The focus stays in the input. */
export function ChoiceList(props: Props) {
  const { text, type, shown, active, id, onKeyDown } = useChoiceList(props);
  return (
    <div className="choice-list">
      <label className="text-box">
        <Search size={13} />
        <TextInput
          role="combobox"
          aria-label={props.label}
          aria-expanded={shown.length > 0}
          aria-controls={id}
          aria-activedescendant={shown.length > 0 ? `${id}-${active}` : undefined}
          placeholder={props.placeholder}
          value={text}
          onText={type}
          onKeyDown={onKeyDown}
        />
      </label>
      <ul id={id} className="options" role="listbox" aria-label="Choices" hidden={shown.length === 0} tabIndex={-1}>
        {shown.map(({ value, label, note }, index) => (
          <li
            key={value ?? ''}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === active}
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
