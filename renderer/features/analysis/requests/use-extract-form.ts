import { positionOf } from '../../../../shared/api/cursor.ts';
import { useMemo, useState, type SyntheticEvent } from 'react';
import { draftExpression, draftName } from '../../../../shared/regex/draft-expression.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import { extractDialog, requestsOf } from './requests.ts';
import type { TextChoice } from './selected-text.ts';

const FIRST_NAME = /\(\?P?<(?![=!])([^>]*)>/;

/** The name is new to the log, since an extracted field would replace one that is there. */
function draftOf(choice: TextChoice | null, taken: readonly string[]): string {
  if (!choice || choice.start === choice.end) return '';
  const { line, start, end } = choice;
  const stem = draftName(line, start, end);
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}${count}`;
  return draftExpression(line, start, end, name);
}

export function useExtractForm(tab: Tab) {
  const draft = useStore(requestsOf(tab), (state) => state.draft);
  const taken = useStore(tab.log).fields.map(({ name }) => name);
  const [expression, setExpression] = useState(() => draftOf(draft, taken));
  const [asked, askNow] = useDebounced(expression);
  const question = useMemo(() => {
    if (asked === '') return null;
    const row = tab.selection.onScreen()?.row;
    const first = row && positionOf(row);
    return (signal: AbortSignal) =>
      engine.call('previewExtraction', { log: tab.id, expression: asked, first }, { signal });
  }, [tab, asked]);
  const { value: preview, error, fresh } = useAsync(question);
  const existing = requestsOf(tab).extract;

  /** The preview may be behind what was typed, and an expression that runs away must not be stored. */
  async function add(): Promise<void> {
    const checked = await engine.call('previewExtraction', { log: tab.id, expression }).catch(() => null);
    if (!checked) return askNow();
    extractDialog.hide();
    await requestsOf(tab).changeExtraction([...new Set([...existing, expression])], checked.names);
  }
  return {
    draft,
    expression,
    setExpression,
    name: FIRST_NAME.exec(expression)?.[1] ?? null,
    preview,
    error,
    existing,
    isSound: expression !== '' && !(error && fresh && asked === expression),
    rename: (name: string) => setExpression(expression.replace(FIRST_NAME, () => `(?<${name.replace(/\W/g, '_')}>`)),
    select(start: number, end: number): void {
      if (draft && start < end) setExpression(draftOf({ line: draft.line, start, end }, taken));
    },
    remove: (removed: string) =>
      void requestsOf(tab)
        .changeExtraction(existing.filter((other) => other !== removed))
        .catch(reportError),
    submit(event: SyntheticEvent): void {
      event.preventDefault();
      if (expression !== '') add().catch(reportError);
    },
  };
}
