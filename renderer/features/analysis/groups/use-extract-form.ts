import { positionOf } from '../../../../shared/api/cursor.ts';
import { useMemo, useState, type SyntheticEvent } from 'react';
import { draftExpression, draftName } from '../../../../shared/regex/draft-expression.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import { extractDialog, correlationOf } from './correlation.ts';
import type { TextSelection } from './selected-text.ts';

const FIRST_NAME = /\(\?P?<(?![=!])([^>]*)>/;

/** Picks an unused field name, since an extracted field would replace an existing one. */
function draftOf(choice: TextSelection | null, taken: readonly string[]): string {
  if (!choice || choice.start === choice.end) return '';
  const { line, start, end } = choice;
  const stem = draftName(line, start, end);
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}${count}`;
  return draftExpression(line, start, end, name);
}

export function useExtractForm(tab: Tab) {
  const draft = useStore(correlationOf(tab), (state) => state.draft);
  const taken = useStore(tab.log).fields.map(({ name }) => name);
  const [expression, setExpression] = useState(() => draftOf(draft, taken));
  const [previewed, previewNow] = useDebounced(expression);
  const load = useMemo(() => {
    if (previewed === '') return null;
    const row = tab.activePane.selection.onScreen()?.row;
    const first = row && positionOf(row);
    return (signal: AbortSignal) =>
      engine.call('previewExtraction', { log: tab.id, expression: previewed, first }, { signal });
  }, [tab, previewed]);
  const { value: preview, error, fresh } = useAsync(load);
  const existing = correlationOf(tab).extract;

  /**
   * Checks the expression again: the preview may lag behind the input, and an expression that times out must not be
   * stored.
   */
  async function add(): Promise<void> {
    const checked = await engine.call('previewExtraction', { log: tab.id, expression }).catch(() => null);
    if (!checked) return previewNow();
    extractDialog.hide();
    await correlationOf(tab).changeExtraction([...new Set([...existing, expression])], checked.names);
  }
  return {
    draft,
    expression,
    setExpression,
    name: FIRST_NAME.exec(expression)?.[1] ?? null,
    preview,
    error,
    existing,
    isValid: expression !== '' && !(error && fresh && previewed === expression),
    rename: (name: string) => setExpression(expression.replace(FIRST_NAME, () => `(?<${name.replace(/\W/g, '_')}>`)),
    select(start: number, end: number): void {
      if (draft && start < end) setExpression(draftOf({ line: draft.line, start, end }, taken));
    },
    remove: (removed: string) =>
      void correlationOf(tab)
        .changeExtraction(existing.filter((other) => other !== removed))
        .catch(reportError),
    submit(event: SyntheticEvent): void {
      event.preventDefault();
      if (expression !== '') add().catch(reportError);
    },
  };
}
