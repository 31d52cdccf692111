import { useEffect, useRef, useState, type KeyboardEvent, type SyntheticEvent } from 'react';
import type { TextChoice } from './selected-text.ts';

export function useChoiceBox(draft: TextChoice, onChoose: (start: number, end: number) => void) {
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
