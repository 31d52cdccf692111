import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { KerfError, cancelledError } from '../../../../shared/errors.ts';
import type { Geometry } from '../../core/blocks/source-spec.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { identityOf } from '../../io/system/file-identity.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import { openPath } from '../inputs/open-path.ts';
import type { Source } from '../../core/source/source.ts';
import { carryOver, generationsOf, mayCarryOver } from './carry-over.ts';
import { byLineage, type SourceSlot, type SourceSlots, type RotationSet } from './source-slots.ts';
import type { FoundFile } from '../discovery/input-path.ts';
import type { RotationSets } from './rotation-sets.ts';

export interface InputOptions {
  pool: Pool;
  geometry?: Geometry;
}

export interface Opened {
  /** The user's file, or a stream's spool. */
  file: OpenFile;
  name: string;
  setKey: string;
  setName: string;
  takesMember?: FoundFile['takesMember'];
  /** How many of the intake's sources are members. */
  taken: number;
}

/** Owns the open files of a log, and makes members of the sources that they give. */
export class OpenedInputs {
  readonly #slots: SourceSlots;
  readonly #rotationSets: RotationSets;
  readonly #setup: InputOptions;
  readonly #wake: () => void;
  readonly #opened = new Map<OpenedInput, Opened>();
  readonly #closing = new AbortController();
  /** Whether a packed file has come since the last `carryOverAll`. */
  #mustCarryOver = false;

  constructor(
    { slots, rotationSets }: { slots: SourceSlots; rotationSets: RotationSets },
    setup: InputOptions,
    wake: () => void,
  ) {
    this.#slots = slots;
    this.#rotationSets = rotationSets;
    this.#setup = setup;
    this.#wake = wake;
  }

  get all(): OpenedInput[] {
    return [...this.#opened.keys()];
  }

  /** Aborted by `close`. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  has(input: OpenedInput): boolean {
    return this.#opened.has(input);
  }

  byIdentity(except: readonly SourceSlot[] = []): Map<string, OpenedInput> {
    const open = [...this.#opened].filter(([input]) => !except.some((member) => member.input === input));
    return new Map(open.map(([input, { file }]) => [identityOf(file.stats), input]));
  }

  async open(
    { file, name, setName, takesMember }: Opened,
    wishes: ParseOverrides,
    signal: AbortSignal,
  ): Promise<OpenedInput> {
    const { pool, geometry } = this.#setup;
    const input = await openPath(file.retain(), { ...wishes, geometry, name, setName, takesMember }, pool, signal);
    if (!this.#closing.signal.aborted) return input;
    input.close();
    throw cancelledError();
  }

  /** Keeps the intake, and makes members of its sources: the first in `slot`, in place of what was there. */
  adopt(input: OpenedInput, opened: Opened, lineage?: number, slot?: number): void {
    const old = slot === undefined ? undefined : this.#slots.all[slot];
    this.#opened.set(input, opened);
    opened.file.retain();
    this.#mustCarryOver ||= input.isCompressed;
    input.changes.listen(this.#wake);
    this.#takeSources(input, opened, lineage, slot);
    if (old) this.release(old.input);
  }

  /** A parked file is opened again by name, so it has to know where it has been moved. */
  noteLocations(files: readonly FoundFile[]): void {
    const known = this.byIdentity();
    for (const { path, stats } of files) {
      const input = known.get(identityOf(stats));
      if (input) this.#opened.get(input)!.file.location = path;
    }
  }

  addDecompressed(): boolean {
    const before = this.#slots.all.length;
    for (const [input, opened] of this.#opened) this.#takeSources(input, opened);
    return (this.#mustCarryOver && this.carryOverAll()) || this.#slots.all.length > before;
  }

  /** Reads a set under other wishes: all of it, or if they cannot be met, none. */
  async reread(set: RotationSet, wishes: ParseOverrides): Promise<void> {
    const slots = this.#slots.of(set);
    if (wishes.encoding === set.overrides.encoding) {
      for (const { source } of slots) source.reread(wishes);
      set.overrides = wishes;
      this.carryOverAll();
      for (const member of slots) this.#slots.announce(member, null, true);
      return;
    }
    if (slots.some(({ input }) => input.isArchive)) {
      throw new KerfError(
        'failure',
        "The encoding of an archive's member cannot be changed. Unpack it, and open the file.",
      );
    }
    for (const member of slots) {
      const opened = { ...this.#opened.get(member.input)!, taken: 0 };
      const input = await this.open(opened, wishes, this.#closing.signal);
      set.overrides = wishes;
      this.adopt(input, opened, undefined, this.#slots.all.indexOf(member));
    }
  }

  release(input: OpenedInput): void {
    const opened = this.#opened.get(input);
    if (!opened) return;
    this.#opened.delete(input);
    input.close();
    opened.file.release();
  }

  close(): void {
    this.#closing.abort();
    for (const input of this.all) this.release(input);
  }

  /** Settles what the files of each set tell of each other. That needs their ends, so it waits for all unpacking. */
  carryOverAll(): boolean {
    if (this.all.some((input) => input.decompressed < 1)) return false;
    this.#mustCarryOver = false;
    const slots = this.#slots.all.filter((member) => !member.isLost);
    if (slots.length < 2) return false;
    for (const member of slots) if (member.source.isFilling) this.#slots.refresh(member);
    if (!slots.some(({ source }) => mayCarryOver(source))) return false;
    let hasChanged = false;
    for (const set of generationsOf(slots.filter(({ source }) => source.size > 0))) {
      const sources = set.map(({ source }) => source);
      for (const [index, member] of set.entries()) {
        const { settingsId: readingId } = member.source.spec;
        carryOver(member.source, sources[index - 1], sources);
        if (member.source.spec.settingsId !== readingId) this.#slots.announce(member, null, true);
        hasChanged ||= member.source.spec.settingsId !== readingId;
      }
    }
    return hasChanged;
  }

  /** For a file that is about to become a member. */
  #carryOver(source: Source, set: RotationSet, lineage = Infinity): void {
    if (!mayCarryOver(source)) return;
    const earlier = this.#slots.of(set).filter((member) => member.lineage < lineage && member.source.size > 0);
    const sources = earlier.toSorted(byLineage).map((member) => member.source);
    carryOver(source, sources.at(-1), sources);
  }

  #takeSources(input: OpenedInput, opened: Opened, lineage?: number, slot?: number): void {
    for (; opened.taken < input.sources.length; opened.taken++) {
      const source = input.sources[opened.taken]!;
      if (source.isFilling) source.refresh();
      const set = input.isArchive
        ? this.#rotationSets.ofArchived(source, input)
        : this.#rotationSets.obtain(opened.setKey, opened.setName);
      if (input.isArchive) source.nameSet(set.name);
      if (input.isArchive && Object.keys(set.overrides).length > 0) source.reread(set.overrides);
      const replaced = slot === undefined ? undefined : this.#slots.all[slot];
      const isReadAgain = replaced !== undefined && !replaced.isLost;
      if (!input.isArchive) this.#carryOver(source, set, isReadAgain ? replaced.lineage : lineage);
      if (opened.taken === 0) this.#slots.add(source, input, set, lineage, slot);
      else this.#slots.add(source, input, set);
    }
  }
}
