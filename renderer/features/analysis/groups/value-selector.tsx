import { useEffect, useRef, useState, type KeyboardEvent, type SyntheticEvent } from 'react';
import type { TextSelection } from './selected-text.ts';

function useValueSelector(draft: TextSelection, onChoose: (start: number, end: number) => void) {
  const [chosen, setChosen] = useState({ start: draft.start, end: draft.end });
  const mark = useRef<HTMLElement>(null);
  useEffect(() => void mark.current?.scrollIntoView({ block: 'center' }), []);
  return {
    ...chosen,
    mark,
    select({ currentTarget }: SyntheticEvent<HTMLTextAreaElement>): void {
      const { selectionStart: start, selectionEnd: end } = currentTarget;
      if (start === end) return;
      setChosen({ start, end });
      onChoose(start, end);
    },
    submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      event.currentTarget.form?.requestSubmit();
    },
  };
}

/**
 * Shows an entry's line, in which the user selects a value. A mark behind the text keeps the selection visible without
 * focus.
 */
export function ValueSelector({
  draft,
  onChoose,
}: {
  draft: TextSelection;
  onChoose(start: number, end: number): void;
}) {
  const { line } = draft;
  const { start, end, mark, select, submitOnEnter } = useValueSelector(draft, onChoose);
  return (
    <label className="labelled-input">
      <span className="muted">Select the value in this entry</span>
      <span className="value-selector">
        <span className="value-selector-layers">
          <span aria-hidden>
            {line.slice(0, start)}
            <mark ref={mark}>{line.slice(start, end)}</mark>
            {line.slice(end)}
          </span>
          <textarea
            value={line}
            spellCheck={false}
            aria-readonly
            data-autofocus={draft.start === draft.end || undefined}
            // A `readOnly` text area has no caret, so its text could not be selected with the keyboard.
            onChange={() => {}}
            onSelect={select}
            onKeyDown={submitOnEnter}
          />
        </span>
      </span>
    </label>
  );
}
