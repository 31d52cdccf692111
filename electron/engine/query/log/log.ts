import type { LogId, LogState } from '../../../../shared/api/model.ts';
import { SupersededError } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { Emitter } from '../../io/async/emitter.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { SlotListener, RotationSet } from '../../sources/source-set/source-slots.ts';
import { BlockIndex } from '../../core/index/block-index.ts';
import type { Source } from '../../core/source/source.ts';
import { describeLog } from './log-state.ts';
import { FieldSample } from './sample-fields.ts';

/** What a view must do about a source: look again from an offset, or with null start afresh. */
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
  /** How far unpacking had come when the sources were last refreshed. */
  decompressed: number;

  readonly #whenMayIndex: (start: () => void) => void;
  readonly #closing = new AbortController();
  #sample: { fields: FieldSample; bytes: number } | null = null;

  constructor(id: LogId, name: string, sourceSet: SourceSet, whenMayIndex: (start: () => void) => void) {
    this.id = id;
    this.name = name;
    this.sourceSet = sourceSet;
    this.#whenMayIndex = whenMayIndex;
    this.decompressed = this.#unpackedNow();
    for (const member of sourceSet.slots.all) if (member.source.isFilling) sourceSet.slots.refresh(member);
    sourceSet.addDecompressed();
    for (const slot of sourceSet.slots.all.keys()) this.#startAfresh(slot);
    sourceSet.slots.listeners.add(this.#onMemberChange);
    sourceSet.mayHaveChanged.listen(() => void this.refresh());
    for (const { changes } of [sourceSet.notes, ...sourceSet.streams]) changes.listen(() => this.changes.emit());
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

  /** In turns, since sampling the fields may meet a huge entry. */
  state(): Promise<LogState> {
    return timeSliced(() => describeLog(this), this.#closing.signal);
  }

  /** To be called when entries have other fields than before. The indexes stand. */
  fieldsChanged(): void {
    this.#sample = null;
    for (const slot of this.sources.keys()) for (const listener of this.sourceListeners) listener(slot, null);
    this.changes.emit();
  }

  /** Looks at the files again. */
  async refresh(): Promise<void> {
    const before = this.#unpackedNow();
    const hasChanged = await this.sourceSet.refresh();
    const unpacked = Math.min(before, this.#unpackedNow());
    if (!hasChanged && unpacked === this.decompressed) return;
    this.decompressed = unpacked;
    this.changes.emit();
  }

  /** Settles when the sources hold all that could be unpacked. */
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
    this.sourceSet.slots.listeners.delete(this.#onMemberChange);
    for (const index of this.indexes) index.stop();
    this.sourceSet.close();
    this.changes.emit();
  }

  #unpackedNow(): number {
    return this.sourceSet.inputs.reduce((least, input) => Math.min(least, input.decompressed), 1);
  }

  readonly #onMemberChange: SlotListener = (slot, stableUntil, voidsRows) => {
    if (voidsRows) this.generation++;
    if (stableUntil === null) this.#startAfresh(slot);
    else this.indexes[slot]!.redoFrom(stableUntil);
    for (const listener of this.sourceListeners) listener(slot, stableUntil);
    this.changes.emit();
  };

  #startAfresh(slot: number): void {
    this.#sample = null;
    this.sources[slot] = this.sourceSet.slots.all[slot]!.source;
    this.indexes[slot]?.stop();
    const index = (this.indexes[slot] = new BlockIndex(this.sources[slot]));
    index.changes.listen(() => this.changes.emit());
    this.#whenMayIndex(() => index.start());
  }
}
