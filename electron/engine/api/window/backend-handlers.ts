// The methods that every backend answers. They use nothing but the `Backend` interface.
import { TOP } from '../../../../shared/api/cursor.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../shared/query/query.ts';
import { readTypedTime } from '../../../../shared/time/typed-time.ts';
import { rememberPaths } from '../../features/workspace/settings.ts';
import { refuseEmptyPaths } from '../../io/system/file-errors.ts';
import { resolveTypedPath } from '../../io/system/window-paths.ts';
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

function refuse(action: string): never {
  throw new KerfError('usage', `Kerf cannot ${action} in this kind of source. Save a slice of it, and open that.`);
}

export function backendHandlers(session: Session) {
  return {
    async openLog(request, context) {
      if (request.paths.length === 0 && !request.commands?.length) throw new KerfError('usage', 'Name a file to open.');
      refuseEmptyPaths(request.paths);
      const paths = [...new Set(request.paths.map(resolveTypedPath))];
      const backend = await session.openLog({ ...request, paths }, context);
      rememberPaths(paths);
      return backend.state();
    },
    closeLog({ log }) {
      session.closeLog(log);
      return null;
    },
    openView: async ({ log, near = TOP, ...spec }, context) =>
      (await session.openView(log, spec, near, context)).state(),
    closeView({ view }) {
      session.closeView(view);
      return null;
    },

    readRows: ({ view, highlight, rules = [], ...request }, context) =>
      session.view(view).readPage({ ...request, highlight: parseHighlight(highlight), rules }, context),
    async readEntry({ log, position, view }, context) {
      const group = view === undefined ? null : await session.view(view).readGroup(position, context);
      return group ?? session.backend(log).readEntry(position, context);
    },

    locate: ({ view, target, confirm = false }, context) => session.view(view).locate(target, confirm, context),
    fractionAt: ({ view, cursor }, context) => session.view(view).fractionAt(cursor, context),
    findEntry: ({ view, ...search }, context) => session.view(view).findEntry(search, context),
    readTime: async ({ log, text, reference, zone = null }, context) =>
      readTypedTime(text, await session.backend(log).timeContext(zone, reference, context)),

    async countEntries({ view, ranges, ...whole }, context) {
      let total = 0;
      for (const { from, until } of ranges ?? [whole])
        total += await session.view(view).countEntries(from, until, context);
      return total;
    },
    async countMatches({ log, ...spec }, context) {
      const view = await session.openView(log, spec, TOP, context);
      try {
        await view.changes.until(() => view.state().scanned === 1 || view.state().error !== null, context.signal);
        const { matches, error } = view.state();
        if (error) throw new KerfError(error.kind, error.message);
        return matches;
      } finally {
        session.closeView(view.state().id);
      }
    },
    countTimeline: (request, context) => session.view(request.view).countTimeline(request, context),
    countFields: ({ view, fields }, context) => session.view(view).countFields(fields, context),
    countSeries: ({ view, ...request }, context) =>
      session.view(view).countSeries?.(request, context) ?? refuse('chart a field'),
    readSorted: ({ view, ...request }, context) => session.view(view).readSorted?.(request, context) ?? refuse('sort'),
    listCompletions: ({ log, field, typed }, context) => session.backend(log).listCompletions(field, typed, context),
  } satisfies Partial<Handlers>;
}
