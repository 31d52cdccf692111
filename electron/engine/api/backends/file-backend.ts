// The backend for byte sources. It is composed in this layer because it draws on analysis and the workspace too.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { LogRequest, ParseOverrides } from '../../../../shared/api/model.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import { isTableAddress } from '../../../../shared/source/table-address.ts';
import { describeContainers, isContainerAddress } from '../../../../shared/source/container-address.ts';
import type { ViewSort } from '../../analysis/sort/sort-view.ts';
import { assumedBytesOf } from '../../core/index/assumed-range.ts';
import type { Pool } from '../../core/pool/pool.ts';
import type { SourceOptions } from '../../core/source/source.ts';
import { timeContextOf } from '../../core/source/time-context.ts';
import { loadFormats } from '../../core/formats/known-formats.ts';
import { bookmarkedPositions } from '../../features/workspace/bookmarks.ts';
import { highlightRows } from '../../features/workspace/highlight-rows.ts';
import { rememberedOverrides } from '../../features/workspace/stored-overrides.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { Backend, BackendView, OpenBackend } from '../../query/backend/backend.ts';
import { readDetailAt } from '../../query/log/entry-text.ts';
import { Log } from '../../query/log/log.ts';
import { findEntry } from '../../query/view/find-entry.ts';
import { readGroupAt } from '../../query/view/group-text.ts';
import { locate } from '../../query/view/locate.ts';
import { readPage } from '../../query/view/read-page.ts';
import { fractionAt } from '../../query/view/scroll-position.ts';
import { View } from '../../query/view/view.ts';
import { SourceSet } from '../../sources/source-set/source-set.ts';

const STREAM_TIMEOUT_MILLISECONDS = 200;

/** The index waits while the file named by `KERF_HOLD_INDEX` exists, which lets a test see the window without one. */
function scheduleIndex(start: () => void): void {
  const hold = process.env.KERF_HOLD_INDEX;
  if (hold && existsSync(hold)) setTimeout(scheduleIndex, 50, start).unref();
  else start();
}

const shortNameOf = (path: string): string =>
  isContainerAddress(path) ? describeContainers(path) : basename(storableSource(path));

function nameOf({ paths, commands = [] }: LogRequest, sourceSet: SourceSet): string {
  const names = [...paths.map(shortNameOf), ...commands];
  if (names.length === 1) return names[0]!;
  const [set, otherSet] = sourceSet.rotationSets.all;
  return set && !otherSet ? set.name : `${names[0]} and ${names.length - 1} more`;
}

/** Reads on the engine's thread in time slices, between which the log or view may be closed. */
function readSliced<T>(owner: Log | View, read: () => T, { signal }: CallContext): Promise<T> {
  return timeSliced(() => {
    owner.throwIfClosed();
    return read();
  }, signal);
}

/** What the first rows do not need is imported where it is used, so that the engine starts sooner. */
function fileView(view: View, pool: Pool): BackendView {
  let sort: ViewSort | undefined;
  return {
    changes: view.changes,
    files: view,
    state: () => view.state(),
    async readPage({ from, direction, count, highlight, rules }, context) {
      pool.reserveCore();
      const page = await readSliced(view, () => readPage(view, from, direction, count, highlight), context);
      await highlightRows(view.log, page.rows, rules, context.signal);
      return page;
    },
    readGroup: (position, context) => readSliced(view, () => readGroupAt(view, position), context),
    locate(target, confirm, context) {
      // A binary search waits for the disk at each step, and would queue behind the index's reads.
      if (target.kind === 'time' && !confirm) pool.pauseBackground();
      return locate(view, target, confirm, context);
    },
    fractionAt: (cursor, context) => readSliced(view, () => fractionAt(view, cursor), context),
    findEntry: (search, context) => findEntry(view, search, context),
    countEntries: (from, until, context) => readSliced(view, () => view.count(from, until), context),
    async countTimeline(request, context) {
      const { countTimeline } = await import('../../analysis/timeline/count-timeline.ts');
      view.throwIfClosed();
      return countTimeline(view, request, context);
    },
    async countFields(fields, context) {
      const { countFields } = await import('../../analysis/stats/count-fields.ts');
      view.throwIfClosed();
      return countFields(view, fields, context);
    },
    async countSeries(request, context) {
      const { countSeries } = await import('../../analysis/timeline/count-series.ts');
      view.throwIfClosed();
      return countSeries(view, request, context);
    },
    async readSorted(request, context) {
      const sorting = await import('../../analysis/sort/sort-view.ts');
      view.throwIfClosed();
      const page = await (sort ??= new sorting.ViewSort(view)).read(request, context);
      await highlightRows(view.log, page.rows, request.rules ?? [], context.signal);
      return page;
    },
    close() {
      sort?.close();
      view.close();
    },
  };
}

function fileBackend(log: Log, pool: Pool): Backend {
  return {
    id: log.id,
    changes: log.changes,
    get generation() {
      return log.generation;
    },
    files: log,
    state: () => log.state(),
    async openView(id, spec, near, { signal }) {
      // A view seeks its range in a remote source as it is built, which must find the pages in the cache.
      const deferred = log.indexes.filter((index) => index.isDeferred);
      await Promise.all(deferred.map((index) => timeSliced(() => assumedBytesOf(index, spec.range), signal)));
      const only = spec.bookmarked ? await bookmarkedPositions(log, signal) : undefined;
      log.throwIfClosed();
      return fileView(new View(id, log, spec, near, only), pool);
    },
    readEntry: (position, context) => readSliced(log, () => readDetailAt(log, position), context),
    timeContext(zone, reference, context) {
      // Someone who types a time is about to jump.
      pool.pauseBackground();
      return readSliced(log, () => timeContextOf(log.sources, zone, reference), context);
    },
    listCompletions: (field, typed, context) => readSliced(log, () => log.fields.complete(field, typed), context),
    refresh: () => log.refresh(),
    close: () => log.close(),
  };
}

/** Opens files, folders, archives, commands and tables. `options` apply to sources that have no remembered overrides. */
export function fileBackends(pool: Pool, { geometry, ...defaults }: SourceOptions = {}): OpenBackend {
  return async (id, request, { signal }) => {
    const addresses = request.paths.filter(isTableAddress);
    const tables = addresses.length > 0 ? await import('./table/table-backend.ts') : null;
    if (tables && request.paths.length === 1 && !request.commands?.length)
      return tables.openTableBackend(id, addresses[0]!, pool, signal);
    await loadFormats();
    const remembered = rememberedOverrides();
    const overridesFor = ({ key }: { key: string }): ParseOverrides => remembered(key) ?? defaults;
    const setup = {
      pool,
      geometry,
      overridesFor,
      watches: true,
      asksBeforeFetching: true,
      streamTimeout: STREAM_TIMEOUT_MILLISECONDS,
    };
    const sourceSet = await SourceSet.open(
      { ...request, paths: request.paths.filter((path) => !isTableAddress(path)) },
      setup,
      signal,
    );
    await tables?.mergeTables(sourceSet, addresses, signal).catch((error: unknown) => {
      sourceSet.close();
      throw error;
    });
    return fileBackend(new Log(id, nameOf(request, sourceSet), sourceSet, scheduleIndex), pool);
  };
}
