import { useState, type KeyboardEvent } from 'react';
import type { Highlight } from '../../../../shared/api/workspace-model.ts';
import type { ErrorData } from '../../../../shared/errors.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { ruleError } from './rule-error.ts';

/** Edits a stored rule in place. `onRename` is called before a change of its query is stored. */
export function useRuleEditor(rule: Highlight, onRename: (query: string) => void) {
  const [draft, setDraft] = useState<string | null>(null);
  const [error, setError] = useState<ErrorData | null>(null);
  const text = draft ?? rule.query;

  /** Also stores the query as it is typed now. */
  async function change(changes: Partial<Highlight>): Promise<void> {
    const highlight = { ...rule, query: text.trim(), ...changes };
    const isTaken =
      highlight.query !== rule.query && workspace.state.highlights.some(({ query }) => query === highlight.query);
    const problem = ruleError(highlight, isTaken);
    setError(problem);
    if (problem) return;
    onRename(highlight.query);
    if (await workspace.change({ kind: 'putHighlight', highlight, replaces: rule.query }))
      setDraft((latest) => (latest === draft ? null : latest));
  }

  function type(typed: string | null): void {
    setDraft(typed);
    setError(null);
  }

  function commit(): void {
    if (text !== rule.query) void change({});
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') commit();
    if (event.key !== 'Escape' || draft === null) return;
    event.preventDefault();
    type(null);
  }

  return { text, error, change, input: { value: text, onText: type, onBlur: commit, onKeyDown } };
}
