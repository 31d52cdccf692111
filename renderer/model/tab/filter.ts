import type { DisabledTerm } from '../../../shared/api/workspace-model.ts';
import type { FieldValue } from '../../../shared/entry/entry.ts';
import { toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { joinTerms, splitTerms } from '../../../shared/query/edit-terms.ts';
import { andAlso, fieldTerm } from '../../../shared/query/write-query.ts';
import { focusOn } from '../../platform/focus.ts';
import { settings } from '../../platform/stores/settings.ts';
import { Store } from '../../ui/state/store.ts';
import { DEBOUNCE_MILLISECONDS } from '../../ui/state/use-debounced.ts';
import { queryError } from '../log/query-error.ts';
import { FilterHistory } from './filter-history.ts';
import type { Tab } from './tab.ts';

interface State {
  text: string;
  error: ErrorData | null;
  /** In the order of their indexes. */
  disabled: readonly DisabledTerm[];
}

/** The text in the filter bar. While it is invalid, the last valid query stays applied. */
export class Filter extends Store<State> {
  readonly history: FilterHistory;
  readonly #tab: Tab;
  #timer: number | undefined;

  constructor(tab: Tab) {
    super({ text: '', error: null, disabled: [] });
    this.#tab = tab;
    this.history = new FilterHistory(tab);
  }

  /** For a query that the view starts with, or returns to. */
  restore(text: string, disabled = this.state.disabled): void {
    clearTimeout(this.#timer);
    this.set({ text, error: null, disabled });
  }

  type(text: string): void {
    // A paste, or typing over the whole text, is a step of its own.
    if (Math.abs(text.length - this.state.text.length) !== 1) this.history.endTyping();
    this.set({ text, error: null });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.apply(), DEBOUNCE_MILLISECONDS);
  }

  /** Returns whether the text is a valid query. */
  apply(kind: 'action' | 'typing' = 'typing'): boolean {
    clearTimeout(this.#timer);
    const error = queryError(this.state.text);
    this.set({ error });
    if (!error) void this.#tab.view.change({ query: this.state.text.trim() }, kind);
    return !error;
  }

  /** Call before acting on the view, which does not reflect invalid text. Focuses the filter if it is invalid. */
  confirm(): boolean {
    const isValid = this.apply();
    if (!isValid) focusOn('filter');
    return isValid;
  }

  /** Applies the text and adds it to the history. */
  submit(kind?: 'action'): boolean {
    const isValid = this.apply(kind);
    this.history.endTyping();
    if (isValid) settings.rememberQuery(this.state.text.trim());
    return isValid;
  }

  /** The terms that are switched off stay, unless the filter is being removed. */
  replace(text: string, disabled = text === '' ? [] : this.state.disabled): void {
    if (JSON.stringify(disabled) !== JSON.stringify(this.state.disabled)) this.history.record();
    this.set({ text, disabled });
    this.submit('action');
  }

  /** Narrows the filter by a term, unless it has that already. */
  add(term: string): void {
    const { text } = this.state;
    if (queryError(text) || !splitTerms(text).includes(term)) this.replace(andAlso(text, term));
  }

  remove(term: string): void {
    if (!this.confirm()) return;
    const others = splitTerms(this.state.text).filter((other) => other !== term);
    this.replace(joinTerms(others), this.state.disabled);
  }

  narrow(name: string, value: FieldValue, negated: boolean): void {
    this.add(fieldTerm(name, value, negated));
  }

  /** Shows an error that only the engine can detect. */
  reject(error: unknown): void {
    this.set({ error: toErrorData(error) });
  }

  close(): void {
    clearTimeout(this.#timer);
  }
}
