import { useEffect, useRef, useState, type KeyboardEvent, type SyntheticEvent } from 'react';
import type { TextChoice } from './selected-text.ts';

function useChoiceBox(draft: TextChoice, onChoose: (start: number, end: number) => void) {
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

/** An entry's line, wrapped, in which a value is selected. A mark behind the text shows it while the focus is elsewhere. */
export function ChoiceBox({ draft, onChoose }: { draft: TextChoice; onChoose(start: number, end: number): void }) {
  const { line } = draft;
  const { start, end, mark, select, submitOnEnter } = useChoiceBox(draft, onChoose);
  return (
    <label className="labelled-input">
      <span className="muted">Select the value in this entry</span>
      <span className="choice-box">
        <span className="choice-layers">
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
            // A `readOnly` one has no caret, and so nothing could be selected in it by keys.
            onChange={() => {}}
            onSelect={select}
            onKeyDown={submitOnEnter}
          />
        </span>
      </span>
    </label>
  );
}
