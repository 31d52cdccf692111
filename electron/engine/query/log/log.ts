import type { LogId, LogState } from '../../../../shared/api/model.ts';
import { SupersededError } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { Emitter } from '../../io/async/emitter.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { SlotListener, RotationSet } from '../../sources/source-set/source-slots.ts';
import { BlockIndex } from '../../core/index/block-index.ts';
import type { Source } from '../../core/source/source.ts';
import { fetchSamples, sampleRanges } from '../../core/source/sample-ranges.ts';
import { describeLog } from './log-state.ts';
import { FieldSample } from './sample-fields.ts';

/** Called when a source has changed. A view must rescan it from `stableUntil`, or with null from scratch. */
export type SourceListener = (source: number, stableUntil: number | null) => void;

/** The sources of one tab with their indexes, kept in step with the files. It owns them all. */
export class Log {
  readonly id: LogId;
  readonly name: string;
  readonly sourceSet: SourceSet;
  readonly sources: Source[] = [];
  readonly indexes: BlockIndex[] = [];
  readonly changes = new Emitter();
  readonly sourceListeners = new Set<SourceListener>();
  generation = 0;
  /** The share that had been decompressed at the last refresh, from 0 to 1. */
  decompressed: number;

  readonly #scheduleIndex: (start: () => void) => void;
  readonly #closing = new AbortController();
  #sample: { fields: FieldSample; bytes: number } | null = null;

  constructor(id: LogId, name: string, sourceSet: SourceSet, scheduleIndex: (start: () => void) => void) {
    this.id = id;
    this.name = name;
    this.sourceSet = sourceSet;
    this.#scheduleIndex = scheduleIndex;
    this.decompressed = this.#decompressedNow();
    for (const slot of sourceSet.slots.all) if (slot.source.isFilling) sourceSet.slots.refresh(slot);
    sourceSet.addDecompressed();
    for (const slot of sourceSet.slots.all.keys()) this.#resetSource(slot);
    sourceSet.slots.listeners.add(this.#onSlotChange);
    sourceSet.mayHaveChanged.listen(() => void this.refresh());
    for (const changes of [sourceSet.warnings.changes, sourceSet.streamChanges])
      changes.listen(() => this.changes.emit());
    sourceSet.pipeEnded.listen(() => this.changes.emit());
    sourceSet.remote?.approval.changes.listen(() => this.#startApprovedIndexes());
  }

  get bytes(): number {
    return this.sources.reduce((sum, source) => sum + source.size, 0);
  }

  get indexed(): number {
    const indexedBytes = this.indexes.reduce((sum, index) => sum + index.indexedBytes, 0);
    return this.decompressed * (this.bytes === 0 ? 1 : indexedBytes / this.bytes);
  }

  /** Sampled again each time the log has doubled. */
  get fields(): FieldSample {
    if (!this.#sample || this.bytes > 2 * this.#sample.bytes)
      this.#sample = { fields: new FieldSample(this.sources), bytes: this.bytes };
    return this.#sample.fields;
  }

  set(id: number): RotationSet {
    const set = this.sourceSet.rotationSets.all[id];
    if (!set) throw new KerfError('usage', 'The log has no such source.');
    return set;
  }

  /** Time-sliced, since sampling the fields may meet a huge entry. */
  async state(): Promise<LogState> {
    if (this.sourceSet.remote && !this.#sample) await fetchSamples(sampleRanges(this.sources), this.#closing.signal);
    return timeSliced(() => describeLog(this), this.#closing.signal);
  }

  /** To be called when entries have other fields than before. The indexes stay valid. */
  fieldsChanged(): void {
    this.#sample = null;
    for (const slot of this.sources.keys()) for (const listener of this.sourceListeners) listener(slot, null);
    this.changes.emit();
  }

  /** Checks the files for changes. */
  async refresh(): Promise<void> {
    const before = this.#decompressedNow();
    const hasChanged = await this.sourceSet.refresh();
    const decompressed = Math.min(before, this.#decompressedNow());
    if (!hasChanged && decompressed === this.decompressed) return;
    this.decompressed = decompressed;
    this.changes.emit();
  }

  /** Resolves when decompression has ended and the sources hold its output. */
  async whenDecompressed(signal: AbortSignal, onProgress: () => void): Promise<void> {
    await this.changes.until(() => {
      if (this.#closing.signal.aborted) throw new SupersededError();
      if (this.decompressed < 1) onProgress();
      return this.decompressed === 1;
    }, signal);
  }

  /** For work that resumes after a wait: the files of a closed log cannot be read. */
  throwIfClosed(): void {
    if (this.#closing.signal.aborted) throw new SupersededError('That log has been closed.');
  }

  close(): void {
    this.#closing.abort();
    this.sourceSet.slots.listeners.delete(this.#onSlotChange);
    for (const index of this.indexes) index.stop();
    this.sourceSet.close();
    this.changes.emit();
  }

  /** A view's scan starts again too, since it no longer has to assume that the source is in time order. */
  #startApprovedIndexes(): void {
    for (const [slot, index] of this.indexes.entries()) {
      if (!index.isDeferred) continue;
      index.start();
      if (!index.isDeferred) for (const listener of this.sourceListeners) listener(slot, null);
    }
    this.changes.emit();
  }

  #decompressedNow(): number {
    return this.sourceSet.inputs.reduce((min, input) => Math.min(min, input.decompressed), 1);
  }

  readonly #onSlotChange: SlotListener = (slot, stableUntil, invalidatesRows) => {
    if (invalidatesRows) this.generation++;
    if (stableUntil === null) this.#resetSource(slot);
    else this.indexes[slot]!.redoFrom(stableUntil);
    for (const listener of this.sourceListeners) listener(slot, stableUntil);
    this.changes.emit();
  };

  #resetSource(slot: number): void {
    this.#sample = null;
    this.sources[slot] = this.sourceSet.slots.all[slot]!.source;
    const old = this.indexes[slot];
    const index = (this.indexes[slot] = new BlockIndex(this.sources[slot]));
    old?.stop();
    index.changes.listen(() => {
      const { slots } = this.sourceSet;
      const isCurrent = this.indexes[slot] === index && !this.#closing.signal.aborted;
      // Adding a format replaces the index, so no state shows this one as complete.
      if (isCurrent && index.isComplete) slots.addFormats(slots.all[slot]!);
      this.changes.emit();
    });
    this.#scheduleIndex(() => index.start());
  }
}
