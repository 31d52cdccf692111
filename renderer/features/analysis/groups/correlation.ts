import type { Row, ViewSpec } from '../../../../shared/api/model.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { likeliestIdOf } from '../../../../shared/query/id-fields.ts';
import { fieldTerm } from '../../../../shared/query/write-query.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Store } from '../../../ui/state/store.ts';
import { columnsOf } from '../../table/columns/columns.ts';
import { firstLine } from '../../table/grid/row-fields.ts';
import { selectedText, textOf, type TextSelection } from './selected-text.ts';

export const extractDialog = new Overlay();

/** A shorter value, such as a pid, would also match timestamps and counts by chance. */
const MIN_UNIQUE_ID_LENGTH = 7;

/** Builds a query that finds the id anywhere in an entry, but not as part of a longer id. */
export function idQuery(value: FieldValue, field?: string): string {
  const text = String(value);
  if (field !== undefined && (text.length < MIN_UNIQUE_ID_LENGTH || text.includes('\n')))
    return fieldTerm(field, value);
  const edge = (character: string): string => (/\w/.test(character) ? String.raw`\b` : '');
  return `/${edge(text[0]!)}${text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}${edge(text.at(-1)!)}/`;
}

interface State {
  /** While the view shows everything with one id: that id, its query, and the view to return to. */
  idSearch: { id: string; query: string; before: ViewSpec } | null;
  /** The last grouping used, which the dialog starts from. */
  lastGrouping: Grouping | null;
  /** The text that the extract dialog starts from. */
  draft: TextSelection | null;
}

/**
 * How a tab's entries are correlated: by id, by grouping, and by extracted fields. The window calls a group a
 * "request"; the code always says "group", because "request" there means a call's parameters.
 */
class Correlation extends Store<State> {
  readonly #tab: Tab;

  constructor(tab: Tab) {
    super({ idSearch: null, lastGrouping: null, draft: null });
    this.#tab = tab;
    tab.view.subscribe((view, before) => this.#viewChanged(view, before));
  }

  /** The expressions of all the log's sources. */
  get extract(): string[] {
    return [...new Set(this.#tab.log.state.sets.flatMap(({ wishes: overrides }) => overrides.extract ?? []))];
  }

  group(grouping: Grouping | null): void {
    if (grouping) this.set({ lastGrouping: grouping });
    this.#tab.folds.clear();
    void this.#tab.view.change({ grouping });
  }

  /** The selected text, or else the field of the current entry that looks most like an id. */
  selectedId(
    row: Row | null = this.#tab.activePane.selection.state.current,
  ): { value: FieldValue; field?: string } | null {
    const choice = selectedText(row);
    if (choice) return { value: textOf(choice) };
    const field = row ? likeliestIdOf(row.fields) : undefined;
    return field === undefined ? null : { value: new Map(row!.fields).get(field)!, field };
  }

  /** Replaces the filter, and clears the range and hidden sources, until `leaveIdSearch`. */
  showEverythingWith(id = this.selectedId()): void {
    if (!id) return notify('Select an id in an entry first, or choose a field in the entry panel.');
    const { view, filter } = this.#tab;
    const query = idQuery(id.value, id.field);
    const before = this.state.idSearch?.before ?? view.requested;
    view.forgetOrigin();
    filter.replace(query);
    void view.change({ range: null, hidden: [], bookmarked: false });
    this.set({
      idSearch: { id: id.field === undefined ? String(id.value) : `${id.field} ${id.value}`, query, before },
    });
  }

  leaveIdSearch(): void {
    const { idSearch } = this.state;
    if (!idSearch) return;
    this.set({ idSearch: null });
    this.#tab.filter.replace(idSearch.before.query, this.#tab.filter.state.disabled);
    const { range, hidden, bookmarked } = idSearch.before;
    void this.#tab.view.change({ range, hidden, bookmarked });
  }

  askToExtract(choice = selectedText(this.#tab.activePane.selection.state.current)): void {
    const row = this.#tab.activePane.selection.onScreen()?.row;
    this.set({ draft: choice ?? (row ? { line: firstLine(row.message), start: 0, end: 0 } : null) });
    extractDialog.show();
  }

  /** `shown` are the fields that get a column. */
  async changeExtraction(extract: string[], shown: readonly string[] = []): Promise<void> {
    const { id, view } = this.#tab;
    this.#tab.logChanged(await engine.call('changeExtraction', { log: id, extract }));
    for (const name of shown) columnsOf(this.#tab).show(`field:${name}`, true);
    await view.reopen();
  }

  #viewChanged(view: Tab['view']['state'], before: Tab['view']['state']): void {
    const { idSearch } = this.state;
    if (idSearch && view.query !== before.query && view.query !== idSearch.query) this.set({ idSearch: null });
    // A new entry may belong to any group on screen.
    const hasGrown = view.scan?.id === before.scan?.id && view.scan?.revision !== before.scan?.revision;
    if (view.grouping && hasGrown && view.scan?.scanned === 1) this.#tab.feed.refresh();
  }
}

export const correlationOf = perTab((tab) => new Correlation(tab));
