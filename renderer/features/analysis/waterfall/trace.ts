import { positionOf } from '../../../../shared/api/cursor.ts';
import type { Row, ViewSpec } from '../../../../shared/api/model.ts';
import { fieldTerm } from '../../../../shared/query/write-query.ts';
import { LANDING } from '../../../model/tab/navigation.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Store } from '../../../ui/state/store.ts';
import { correlationOf, idQuery } from '../groups/correlation.ts';

export const waterfallDialog = new Overlay();

type Id = NonNullable<ReturnType<ReturnType<typeof correlationOf>['selectedId']>>;

/** The entries of one request or trace. */
export interface Trace {
  title: string;
  spec: ViewSpec;
  /** Null for a request of a grouped view. */
  id: Id | null;
  /** The row that it was opened from. */
  row: Row | null;
}

/** The current request in a grouped view, and otherwise everything with the selected or likeliest id. */
export function traceAt(tab: Tab, chosenId?: Id): Trace | null {
  const row = tab.activePane.selection.state.current;
  const { grouping, hidden } = tab.activePane.view.state;
  if (!chosenId && grouping && row?.group && row.time !== null) {
    const fields = new Map(row.fields);
    const query = grouping.by.map((name) => fieldTerm(name, fields.get(name) ?? null)).join(' ');
    const range = { from: row.time, until: row.time + (row.group.span ?? 0) + 1 };
    return { title: query, spec: { query, range, hidden }, id: null, row };
  }
  const id = chosenId ?? correlationOf(tab).selectedId();
  if (!id || id.value === '') return null;
  const title = id.field === undefined ? String(id.value) : `${id.field} ${id.value}`;
  return { title, spec: { query: idQuery(id.value, id.field), range: null }, id, row };
}

class Waterfall extends Store<{ trace: Trace | null }> {
  readonly #tab: Tab;

  constructor(tab: Tab) {
    super({ trace: null });
    this.#tab = tab;
  }

  open(trace = traceAt(this.#tab)): void {
    if (!trace) return notify('This entry has no trace or request id. Select an id in it, or group into requests.');
    this.set({ trace });
    waterfallDialog.show();
  }

  /** Shows the trace in the table, at one of its entries. A request is there already. */
  async goTo(row: Row): Promise<void> {
    const { view, feed, navigation } = this.#tab;
    const id = this.state.trace?.id;
    waterfallDialog.hide();
    if (!id) return;
    sortingOf(this.#tab).stepOut();
    correlationOf(this.#tab).showEverythingWith(id);
    await view.settled();
    feed.show(navigation.entryAt({ kind: 'position', position: positionOf(row) }, LANDING));
  }
}

export const waterfallOf = perTab((tab) => new Waterfall(tab));
