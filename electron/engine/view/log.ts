import type { LogId, LogState } from '../../../shared/api/model.ts';
import { SupersededError } from '../../../shared/cancellation.ts';
import { KerfError } from '../../../shared/errors.ts';
import { inTurns } from '../bytes/in-turns.ts';
import { Changes } from '../changes.ts';
import type { Gathering } from '../gather/gathering.ts';
import type { MemberListener, SourceSet } from '../gather/members.ts';
import { BlockIndex } from '../index/block-index.ts';
import type { Source } from '../source/source.ts';
import { describeLog } from './log-state.ts';
import { FieldSample } from './sample-fields.ts';

/** What a view must do about a source: look again from an offset, or with null start afresh. */
export type SourceListener = (source: number, stableUntil: number | null) => void;

/** The sources of one tab with their indexes, kept in step with the files. It owns them all. */
export class Log {
  readonly id: LogId;
  readonly name: string;
  readonly gathering: Gathering;
  readonly sources: Source[] = [];
  readonly indexes: BlockIndex[] = [];
  readonly changes = new Changes();
  readonly sourceListeners = new Set<SourceListener>();
  generation = 0;
  /** How far unpacking had come when the sources were last refreshed. */
  unpacked: number;

  readonly #whenMayIndex: (start: () => void) => void;
  readonly #closing = new AbortController();
  #sample: { fields: FieldSample; bytes: number } | null = null;

  constructor(id: LogId, name: string, gathering: Gathering, whenMayIndex: (start: () => void) => void) {
    this.id = id;
    this.name = name;
    this.gathering = gathering;
    this.#whenMayIndex = whenMayIndex;
    this.unpacked = this.#unpackedNow();
    for (const member of gathering.members.all) if (member.source.isFilling) gathering.members.refresh(member);
    gathering.takeUnpacked();
    for (const slot of gathering.members.all.keys()) this.#startAfresh(slot);
    gathering.members.listeners.add(this.#onMemberChange);
    gathering.stirs.listen(() => void this.refresh());
    for (const { changes } of [gathering.notes, ...gathering.streams]) changes.listen(() => this.changes.announce());
  }

  get bytes(): number {
    return this.sources.reduce((sum, source) => sum + source.size, 0);
  }

  get indexed(): number {
    const indexedBytes = this.indexes.reduce((sum, index) => sum + index.indexedBytes, 0);
    return this.unpacked * (this.bytes === 0 ? 1 : indexedBytes / this.bytes);
  }

  /** Sampled again each time the log has doubled. */
  get fields(): FieldSample {
    if (!this.#sample || this.bytes > 2 * this.#sample.bytes)
      this.#sample = { fields: new FieldSample(this.sources), bytes: this.bytes };
    return this.#sample.fields;
  }

  set(id: number): SourceSet {
    const set = this.gathering.sets.all[id];
    if (!set) throw new KerfError('usage', 'The log has no such source.');
    return set;
  }

  /** In turns, since sampling the fields may meet a huge entry. */
  state(): Promise<LogState> {
    return inTurns(() => describeLog(this), this.#closing.signal);
  }

  /** To be called when entries have other fields than before. The indexes stand. */
  fieldsChanged(): void {
    this.#sample = null;
    for (const slot of this.sources.keys()) for (const listener of this.sourceListeners) listener(slot, null);
    this.changes.announce();
  }

  /** Looks at the files again. */
  async refresh(): Promise<void> {
    const before = this.#unpackedNow();
    const hasChanged = await this.gathering.look();
    const unpacked = Math.min(before, this.#unpackedNow());
    if (!hasChanged && unpacked === this.unpacked) return;
    this.unpacked = unpacked;
    this.changes.announce();
  }

  /** Settles when the sources hold all that could be unpacked. */
  async whenUnpacked(signal: AbortSignal, onProgress: () => void): Promise<void> {
    await this.changes.until(() => {
      if (this.#closing.signal.aborted) throw new SupersededError();
      if (this.unpacked < 1) onProgress();
      return this.unpacked === 1;
    }, signal);
  }

  close(): void {
    this.#closing.abort();
    this.gathering.members.listeners.delete(this.#onMemberChange);
    for (const index of this.indexes) index.stop();
    this.gathering.close();
    this.changes.announce();
  }

  #unpackedNow(): number {
    return this.gathering.intakes.reduce((least, intake) => Math.min(least, intake.unpacked), 1);
  }

  readonly #onMemberChange: MemberListener = (slot, stableUntil, voidsRows) => {
    if (voidsRows) this.generation++;
    if (stableUntil === null) this.#startAfresh(slot);
    else this.indexes[slot]!.redoFrom(stableUntil);
    for (const listener of this.sourceListeners) listener(slot, stableUntil);
    this.changes.announce();
  };

  #startAfresh(slot: number): void {
    this.#sample = null;
    this.sources[slot] = this.gathering.members.all[slot]!.source;
    this.indexes[slot]?.stop();
    const index = (this.indexes[slot] = new BlockIndex(this.sources[slot]));
    index.changes.listen(() => this.changes.announce());
    this.#whenMayIndex(() => index.start());
  }
}
