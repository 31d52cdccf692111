import type { FieldValue } from '../../../shared/entry/entry.ts';
import { toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { andAlso, fieldTerm } from '../../../shared/query/write-query.ts';
import { focusOn } from '../../platform/focus.ts';
import { settings } from '../../platform/stores/settings.ts';
import { Store } from '../../ui/state/store.ts';
import { DEBOUNCE_MILLISECONDS } from '../../ui/state/use-debounced.ts';
import { queryError } from '../log/query-error.ts';
import type { Tab } from './tab.ts';

/** The text in the filter bar. While it is invalid, the last valid query stays applied. */
export class Filter extends Store<{ text: string; error: ErrorData | null }> {
  readonly #tab: Tab;
  #timer: number | undefined;

  constructor(tab: Tab) {
    super({ text: '', error: null });
    this.#tab = tab;
  }

  /** For a query that the view starts with. */
  restore(text: string): void {
    this.set({ text });
  }

  type(text: string): void {
    this.set({ text, error: null });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.apply(), DEBOUNCE_MILLISECONDS);
  }

  /** Returns whether the text is a valid query. */
  apply(): boolean {
    clearTimeout(this.#timer);
    const error = queryError(this.state.text);
    this.set({ error });
    if (!error) void this.#tab.view.change({ query: this.state.text.trim() });
    return !error;
  }

  /** Call before acting on the view, which does not reflect invalid text. Focuses the filter if it is invalid. */
  confirm(): boolean {
    const isValid = this.apply();
    if (!isValid) focusOn('filter');
    return isValid;
  }

  /** Applies the text and adds it to the history. */
  submit(): boolean {
    const isValid = this.apply();
    if (isValid) settings.rememberQuery(this.state.text.trim());
    return isValid;
  }

  replace(text: string): void {
    this.set({ text });
    this.submit();
  }

  narrow(name: string, value: FieldValue, negated: boolean): void {
    this.replace(andAlso(this.state.text, fieldTerm(name, value, negated)));
  }

  /** Shows an error that only the engine can detect. */
  reject(error: unknown): void {
    this.set({ error: toErrorData(error) });
  }

  close(): void {
    clearTimeout(this.#timer);
  }
}
