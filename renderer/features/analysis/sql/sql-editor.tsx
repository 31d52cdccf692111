import { useEffect, useRef, useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { Dropdown } from '../../../ui/controls/dropdown.tsx';
import { NO_OPTION, useListbox } from '../../../ui/controls/use-listbox.ts';
import { useStore } from '../../../ui/state/store.ts';
import { completeSql, type SqlCompletion } from './complete-sql.ts';
import type { SqlState } from './sql-state.ts';

export const EDITOR_ID = 'sql-editor';
export const ERROR_ID = 'sql-error';

function useSqlEditor(sql: SqlState) {
  const { text, columns, error } = useStore(sql);
  const input = useRef<HTMLTextAreaElement>(null);
  const [completions, setCompletions] = useState<SqlCompletion[]>([]);
  const listbox = useListbox(completions.length, NO_OPTION);

  // Puts the caret on a mistake.
  useEffect(() => {
    if (error?.column !== undefined) input.current?.setSelectionRange(error.column - 1, error.column - 1);
  }, [error]);

  function suggest(isAsked: boolean): void {
    const { value, selectionStart } = input.current!;
    setCompletions(completeSql(value, selectionStart, columns, isAsked));
    listbox.reset();
  }
  const dismiss = (): void => setCompletions([]);
  function accept({ start, end, text: inserted }: SqlCompletion): void {
    flushSync(() => sql.type(text.slice(0, start) + inserted + text.slice(end)));
    input.current!.setSelectionRange(start + inserted.length, start + inserted.length);
    dismiss();
  }

  function actionOf({ key, ctrlKey, shiftKey }: KeyboardEvent): (() => void) | null {
    const chosen = completions[listbox.active];
    if (key === ' ' && ctrlKey) return () => suggest(true);
    if (key === 'Escape' && completions.length > 0) return dismiss;
    if (key === 'Tab' && !shiftKey && completions.length > 0) return () => accept(chosen ?? completions[0]!);
    if (key !== 'Enter' || shiftKey) return null;
    if (chosen) return () => accept(chosen);
    return () => {
      dismiss();
      void sql.run();
    };
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(event.key)) dismiss();
    const action = actionOf(event);
    if (!action) return listbox.onKeyDown(event);
    event.preventDefault();
    action();
  }
  function onText(next: string): void {
    sql.type(next);
    suggest(false);
  }
  return { text, error, input, completions, listbox, accept, dismiss, onKeyDown, onText };
}

export function SqlEditor({ sql }: { sql: SqlState }) {
  const { text, error, input, completions, listbox, accept, dismiss, onKeyDown, onText } = useSqlEditor(sql);
  return (
    <div className="sql-editor">
      <textarea
        id={EDITOR_ID}
        ref={input}
        aria-label="SQL query"
        aria-invalid={error?.kind === 'usage'}
        aria-describedby={error ? ERROR_ID : undefined}
        {...listbox.inputProps}
        placeholder="SELECT … FROM log"
        spellCheck={false}
        value={text}
        onChange={({ target }) => onText(target.value)}
        onKeyDown={onKeyDown}
        onBlur={dismiss}
        onPointerDown={dismiss}
      />
      {completions.length > 0 && (
        <Dropdown className="sql-completions">
          <ul className="options" aria-label="Completions" {...listbox.listProps}>
            {completions.map((completion, index) => (
              <li
                key={completion.text + completion.note}
                {...listbox.optionProps(index)}
                onClick={() => accept(completion)}
              >
                <span className="ellipsis">{completion.label}</span> <span className="muted">{completion.note}</span>
              </li>
            ))}
          </ul>
        </Dropdown>
      )}
    </div>
  );
}
