import type { Cursor, CursorRange, Position, ViewId, ViewState } from '../../../../shared/api/model.ts';
import { SupersededError } from '../../../../shared/cancellation.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../shared/query/query.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { batchesOfGroups } from '../select/group-batches.ts';
import { compileGroupFilter, holdingAny, type GroupFilter } from '../groups/group-filter.ts';
import { GroupScan } from '../groups/group-scan.ts';
import { GroupedSource } from '../groups/grouped-source.ts';
import { registerOffsetList } from '../../core/source/offset-lists.ts';
import { passesAll, type Filter } from '../../core/scan/filter.ts';
import { isReversed } from '../select/reverse-batches.ts';
import type { Part } from '../select/select-entries.ts';
import type { Log, SourceListener } from '../log/log.ts';
import { isPermanent } from '../log/permanent-error.ts';
import { SourceView } from '../log/source-view.ts';
import { bytesBetween, offsetIn } from '../log/offset-cursor.ts';

function rowsOf(view: SourceView): Part['rows'] {
  if (view instanceof GroupedSource) {
    return async function* (_passing, pass) {
      for await (const groups of view.groups(pass)) yield* batchesOfGroups(groups);
    };
  }
  return view.contextEntries.count > 0
    ? (passing, pass) => view.contextEntries.amongBatches(passing(), pass)
    : undefined;
}

/** A log seen through a filter. It owns its scans. */
export class View {
  readonly id: ViewId;
  readonly log: Log;
  /** The filter for single entries. In a grouped view it accepts the entries of matching groups. */
  readonly filter: Filter;
  /** The query as it was typed. */
  readonly queryText: string;
  readonly query: Query | null;
  readonly grouping: Grouping | null;
  /** The sets that are switched off. */
  readonly hidden: ReadonlySet<number>;
  /** If set, no other entry matches, and no group that lacks all of them. */
  readonly only: readonly Position[] | undefined;
  readonly sources: SourceView[] = [];
  readonly changes = new Emitter();

  readonly #stopListening: () => void;
  readonly #groupFilter: GroupFilter | null;
  readonly #groupedOffsets: ReturnType<typeof registerOffsetList> | null;
  readonly #listedOffsets: ReturnType<typeof registerOffsetList> | null = null;
  #groups: GroupScan | null = null;
  #revision = 0;
  #isClosed = false;

  constructor(id: ViewId, log: Log, filter: Filter, near: Cursor, only?: readonly Position[]) {
    this.id = id;
    this.log = log;
    const { hidden = [], grouping = null, ...own } = filter;
    this.hidden = new Set(hidden);
    this.queryText = filter.query;
    this.query = parseQuery(filter.query);
    this.grouping = grouping;
    this.only = only;
    this.#groupFilter = grouping && holdingAny(compileGroupFilter(own, grouping), only);
    this.#groupedOffsets = grouping && registerOffsetList((...byteRange) => this.#groups!.entryOffsets(...byteRange));
    this.filter = this.#groupedOffsets ? { query: '', range: own.range, among: this.#groupedOffsets.id } : own;
    if (only && !grouping) {
      this.#listedOffsets = registerOffsetList(async (source) => this.#offsetsIn(log.sources.indexOf(source))!);
      this.filter = { ...own, among: this.#listedOffsets.id };
    }
    if (this.#groupFilter) this.#startGrouping(this.#groupFilter);
    else for (const source of log.sources.keys()) this.#startScan(source, offsetIn(log.sources, near, source));
    log.sourceListeners.add(this.#onSourceChange);
    // Without a filter, the count comes from the index.
    this.#stopListening = passesAll(filter) && !grouping ? log.changes.listen(() => this.changes.emit()) : () => {};
  }

  state(): ViewState {
    const error = this.sources.find((source) => isPermanent(source.error))?.error;
    const scannedBytes = this.sources.reduce((sum, source) => sum + source.scannedBytes, 0);
    return {
      id: this.id,
      scanned: this.log.bytes === 0 ? 1 : scannedBytes / this.log.bytes,
      matches: this.sources.reduce((sum, source) => sum + source.matches, 0),
      error: error ? toErrorData(error) : null,
      revision: this.#revision,
    };
  }

  /** The entries between two cursors, or from one to the end, as far as they are scanned. */
  count(from: Cursor, until?: Cursor): number {
    const countIn = (source: SourceView, slot: number): number => {
      const bytes = bytesBetween(this.log.sources, slot, from, until);
      return source.count(bytes.from ?? 0, bytes.until ?? Infinity);
    };
    return this.sources.reduce((sum, source, slot) => sum + countIn(source, slot), 0);
  }

  /** The byte ranges between two cursors, or the whole sources, with the blocks that the scan has ruled out. */
  parts(run?: Partial<CursorRange>): Part[] {
    return this.sources.map((view, index) => ({
      source: view.source,
      spec: view.source.spec,
      ...bytesBetween(this.log.sources, index, run?.from, run?.until),
      ranges: run?.ranges
        ?.map(({ from, until }) => bytesBetween(this.log.sources, index, from, until))
        .filter(({ from = 0, until = Infinity }) => from < until),
      isReversed: isReversed(this.log.sources, index),
      skips: (block) => view.isEmpty(block),
      rows: rowsOf(view),
    }));
  }

  hides(set: number): boolean {
    return this.hidden.has(set);
  }

  /** For work that resumes after a wait: a closed view no longer scans, so it would never finish. */
  throwIfClosed(): void {
    if (this.#isClosed) throw new SupersededError('That view has been closed.');
  }

  close(): void {
    this.#isClosed = true;
    this.#stopListening();
    this.log.sourceListeners.delete(this.#onSourceChange);
    for (const source of this.sources) source.stop();
    this.#groupedOffsets?.unregister();
    this.#listedOffsets?.unregister();
    this.#groups?.release();
    this.#groups = null;
  }

  readonly #onSourceChange: SourceListener = (source, stableUntil) => {
    if (stableUntil !== null) this.sources[source]!.redoFrom(stableUntil);
    else if (this.#groupFilter) this.#startGrouping(this.#groupFilter);
    else this.#startScan(source, 0);
    this.#revise();
  };

  #revise(): void {
    this.#revision++;
    this.changes.emit();
  }

  #offsetsIn(slot: number): Float64Array | undefined {
    const own = this.only?.filter(({ source }) => source === slot);
    return own && Float64Array.from(own, ({ offset }) => offset).sort();
  }

  #isHidden(source: number): boolean {
    return this.hidden.has(this.log.sourceSet.slots.all[source]!.set.id);
  }

  /** A group may have entries in any source, so all are read again when one is. */
  #startGrouping(filter: GroupFilter): void {
    const { log } = this;
    this.#groups?.release();
    const scan: GroupScan = new GroupScan(log, filter, (source) => this.#isHidden(source), {
      onChange: () => this.#revise(),
      onInvalidated: () => scan === this.#groups && this.#onSourceChange(0, null),
    });
    this.#groups = scan;
    for (const [slot, source] of log.sources.entries()) {
      this.sources[slot]?.stop();
      this.sources[slot] = new GroupedSource(source, log.indexes[slot]!, this.#isHidden(slot), scan, slot);
    }
  }

  #startScan(source: number, near: number): void {
    this.sources[source]?.stop();
    const { log } = this;
    const filter = this.#isHidden(source) ? null : this.filter;
    this.sources[source] = new SourceView(
      log.sources[source]!,
      log.indexes[source]!,
      filter,
      () => this.#revise(),
      this.#offsetsIn(source),
    );
    this.sources[source].scanFrom(near);
  }
}
