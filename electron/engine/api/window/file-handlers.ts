// Parse settings, streams, context and patterns: methods that need a log's bytes, and so work only on files.
import { KerfError } from '../../../../shared/errors.ts';
import { loadFormats } from '../../core/formats/known-formats.ts';
import { checkOverrides, rememberOverrides } from '../../features/workspace/stored-overrides.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { holdingFiles } from '../../query/select/parts.ts';
import { showContext } from '../../query/view/show-context.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Source } from '../../core/source/source.ts';

function groupedInOwnOrder({ name }: Source): Warning {
  const message = `${name} runs newest first, so a request's start and end are swapped. kerf slice --group-by reads it in time order.`;
  return createWarning('source-newest-first', message, { source: name });
}

export function fileHandlers(session: Session) {
  return {
    async changeReading({ log: id, set: setId, wishes: overrides }) {
      const log = session.fileLog(id);
      const set = log.set(setId);
      if ('holdsRows' in set.overrides) throw new KerfError('usage', 'A table has no parse settings to change.');
      await loadFormats();
      const checked = checkOverrides(overrides);
      await log.sourceSet.changeOverrides(set, checked);
      if (!set.stream) rememberOverrides(set.key, checked);
      return log.state();
    },
    controlStream({ log, set, action }) {
      const { stream } = session.fileLog(log).set(set);
      if (!stream?.state.command) throw new KerfError('usage', 'Only a command can be stopped or started again.');
      if (action === 'stop') stream.stop();
      else stream.start();
      return null;
    },
    fetchRemote({ log, whole }) {
      const { sourceSet, sources } = session.fileLog(log);
      sourceSet.remote?.approval.give(whole ? sources.map(({ spec }) => spec.extent.byteSource.label) : []);
      return null;
    },

    async showContext({ view, position, count }, { signal }) {
      await timeSliced(() => showContext(session.fileView(view), position, count), signal);
      return null;
    },
    hideContext({ view }) {
      for (const source of session.fileView(view).sources) source.contextEntries.clear();
      return null;
    },

    async markMatches({ view, matches, byEntries = false }, context) {
      const own = session.view(view).markMatches?.(session.view(matches), context);
      if (own) return own;
      const { markMatches } = await import('../../query/view/scroll-marks.ts');
      return markMatches(session.fileView(view), session.fileView(matches), byEntries, context.signal);
    },
    async markPositions({ view, positions, byEntries = false }, { signal }) {
      const { markPositions } = await import('../../query/view/scroll-marks.ts');
      return markPositions(session.fileView(view), positions, byEntries, signal);
    },

    async checkQuery({ view: id }, context) {
      const own = session.view(id).checkQuery?.(context);
      if (own) return own;
      const { signal } = context;
      const view = session.fileView(id);
      const { query, log } = view;
      const ofOrder = view.grouping ? log.sources.filter((source) => source.isNewestFirst).map(groupedInOwnOrder) : [];
      if (!query) return ofOrder;
      const { QueryCheck } = await import('../../query/log/query-check.ts');
      view.throwIfClosed();
      const check = new QueryCheck(query, signal);
      const parts = log.sources.map((source) => ({ source }));
      const isPartial = log.decompressed < 1 || log.sourceSet.streams.some(({ isRunning }) => isRunning);
      const scope = { parts, noEntry: isPartial ? 'No entry so far' : 'No entry' };
      return holdingFiles(parts, async () => [
        ...ofOrder,
        ...(await check.sample(log.sources)),
        ...(await check.search(scope, view.state().matches > 0)),
      ]);
    },

    countLevels: async ({ view }, context) =>
      session.view(view).countLevels?.(context) ??
      (await import('../../analysis/stats/count-levels.ts')).countLevels(session.fileView(view), context.signal),

    listPatterns: (request, context) =>
      session.withSample(request.log, request, context, async (log) =>
        (await import('../../analysis/analyse-log.ts')).patternsOfLog(log, request, context),
      ),
    findChanges: (request, context) =>
      session.withSample(request.log, { ...request, range: null }, context, async (log) =>
        (await import('../../analysis/analyse-log.ts')).changesInLog(log, request, context),
      ),
    compareLogs: async (request, context) => (await import('./compare-logs.ts')).compareLogs(session, request, context),
  } satisfies Partial<Handlers>;
}
