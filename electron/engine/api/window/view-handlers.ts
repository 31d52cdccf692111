import { TOP } from '../../../../shared/api/cursor.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../shared/query/query.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { showContext } from '../../query/view/show-context.ts';
import { readGroupAt } from '../../query/view/group-text.ts';
import { readDetailAt } from '../../query/log/entry-text.ts';
import { findEntry } from '../../query/view/find-entry.ts';
import { locate } from '../../query/view/locate.ts';
import { readPage } from '../../query/view/read-page.ts';
import { fractionAt } from '../../query/view/scroll-position.ts';
import { highlightRows } from '../../features/workspace/highlight-rows.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

/** A highlight that is still being typed marks nothing, and must not keep rows from being shown. */
function parseHighlight(text = ''): Query | null {
  try {
    return parseQuery(text);
  } catch {
    return null;
  }
}

export function viewHandlers(session: Session) {
  return {
    openView: ({ log, query, range, hidden, grouping, near = TOP }) =>
      session.openView(log, { query, range, hidden, grouping }, near).state(),
    closeView({ view }) {
      session.closeView(view);
      return null;
    },

    async readRows({ view, from, direction, count, highlight, rules = [] }, { signal }) {
      session.pool.spareCore();
      const marked = parseHighlight(highlight);
      const page = await timeSliced(() => readPage(session.view(view), from, direction, count, marked), signal);
      await highlightRows(session.view(view).log, page.rows, rules, signal);
      return page;
    },
    readEntry({ log, position, view }, { signal }) {
      const readGroup = () => (view === undefined ? null : readGroupAt(session.view(view), position));
      return timeSliced(() => readGroup() ?? readDetailAt(session.log(log), position), signal);
    },

    locate({ view, target, confirm = false }, context) {
      // A binary search waits for the disk at each step, and would queue behind the index's reads.
      if (target.kind === 'time' && !confirm) session.pool.makeWay();
      return locate(session.view(view), target, confirm, context);
    },
    fractionAt: ({ view, cursor }, { signal }) => timeSliced(() => fractionAt(session.view(view), cursor), signal),
    findEntry: ({ view, ...search }, context) => findEntry(session.view(view), search, context),

    async showContext({ view, position, count }, { signal }) {
      await timeSliced(() => showContext(session.view(view), position, count), signal);
      return null;
    },
    hideContext({ view }) {
      for (const source of session.view(view).sources) source.contextEntries.clear();
      return null;
    },
  } satisfies Partial<Handlers>;
}
