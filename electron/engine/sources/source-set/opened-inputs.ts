import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { KerfError, cancelledError } from '../../../../shared/errors.ts';
import type { Geometry } from '../../core/blocks/source-spec.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { identityOf } from '../../io/system/file-identity.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import type { InputFile } from '../../io/bytes/log-file.ts';
import { openPath } from '../inputs/open-path.ts';
import type { Source } from '../../core/source/source.ts';
import { shareSettings, generationsOf, needsSharedSettings } from './share-settings.ts';
import { byContentId, type SourceSlot, type SourceSlots, type RotationSet } from './source-slots.ts';
import type { FoundFile } from '../discovery/input-path.ts';
import type { RotationSets } from './rotation-sets.ts';

export interface InputOptions {
  pool: Pool;
  geometry?: Geometry;
}

export interface InputDetails {
  /** The user's file, or a stream's spool. */
  file: InputFile;
  name: string;
  setKey: string;
  setName: string;
  includesMember?: FoundFile['includesMember'];
  /** How many of the input's sources have a slot. */
  adoptedCount: number;
}

/** Owns the open files of a log, and gives each of their sources a slot. */
export class OpenedInputs {
  readonly #slots: SourceSlots;
  readonly #rotationSets: RotationSets;
  readonly #setup: InputOptions;
  readonly #wake: () => void;
  readonly #details = new Map<OpenedInput, InputDetails>();
  readonly #closing = new AbortController();
  /** Whether a compressed file has been added since the last `shareAllSettings`. */
  #mustShareSettings = false;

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
    return [...this.#details.keys()];
  }

  /** Aborted by `close`. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  has(input: OpenedInput): boolean {
    return this.#details.has(input);
  }

  byIdentity(except: readonly SourceSlot[] = []): Map<string, OpenedInput> {
    const open = [...this.#details].filter(([input]) => !except.some((slot) => slot.input === input));
    return new Map(open.map(([input, { file }]) => [identityOf(file.stats), input]));
  }

  async open(
    { file, name, setName, includesMember }: InputDetails,
    overrides: ParseOverrides,
    signal: AbortSignal,
  ): Promise<OpenedInput> {
    const { pool, geometry } = this.#setup;
    const input = await openPath(
      file.retain(),
      { ...overrides, geometry, name, setName, includesMember },
      pool,
      signal,
    );
    if (!this.#closing.signal.aborted) return input;
    input.close();
    throw cancelledError();
  }

  /** Takes ownership of the input and gives its sources slots. The first replaces the source at `slotIndex`, if given. */
  adopt(input: OpenedInput, details: InputDetails, contentId?: number, slotIndex?: number): void {
    const old = slotIndex === undefined ? undefined : this.#slots.all[slotIndex];
    this.#details.set(input, details);
    details.file.retain();
    this.#mustShareSettings ||= input.isCompressed;
    input.changes.listen(this.#wake);
    this.#takeSources(input, details, contentId, slotIndex);
    if (old) this.release(old.input);
  }

  /** A file whose descriptor was closed to stay under the limit is reopened by path, so it must learn of renames. */
  updateLocations(files: readonly FoundFile[]): void {
    const known = this.byIdentity();
    for (const { path, stats, remote } of files) {
      const input = known.get(identityOf(stats));
      if (input && !remote) this.#details.get(input)!.file.location = path;
    }
  }

  addDecompressed(): boolean {
    const before = this.#slots.all.length;
    for (const [input, details] of this.#details) this.#takeSources(input, details);
    return (this.#mustShareSettings && this.shareAllSettings()) || this.#slots.all.length > before;
  }

  /** Applies new overrides to all files of a set, or to none if they are invalid. */
  async reread(set: RotationSet, overrides: ParseOverrides): Promise<void> {
    const slots = this.#slots.of(set);
    if (overrides.encoding === set.overrides.encoding) {
      for (const { source } of slots) source.reread(overrides);
      set.overrides = overrides;
      this.shareAllSettings();
      for (const slot of slots) this.#slots.emitChange(slot, null, true);
      return;
    }
    if (slots.some(({ input }) => input.isArchive)) {
      throw new KerfError(
        'failure',
        "The encoding of an archive's member cannot be changed. Extract it, and open the file.",
      );
    }
    for (const slot of slots) {
      const details = { ...this.#details.get(slot.input)!, adoptedCount: 0 };
      const input = await this.open(details, overrides, this.#closing.signal);
      set.overrides = overrides;
      this.adopt(input, details, undefined, this.#slots.all.indexOf(slot));
    }
  }

  release(input: OpenedInput): void {
    const details = this.#details.get(input);
    if (!details) return;
    this.#details.delete(input);
    input.close();
    details.file.release();
  }

  close(): void {
    this.#closing.abort();
    for (const input of this.all) this.release(input);
  }

  /** Shares day order and year within each set. That needs the files' ends, so it does nothing during decompression. */
  shareAllSettings(): boolean {
    if (this.all.some((input) => input.decompressed < 1)) return false;
    this.#mustShareSettings = false;
    const slots = this.#slots.all.filter((slot) => !slot.isLost);
    if (slots.length < 2) return false;
    for (const slot of slots) if (slot.source.isFilling) this.#slots.refresh(slot);
    if (!slots.some(({ source }) => needsSharedSettings(source))) return false;
    let hasChanged = false;
    for (const set of generationsOf(slots.filter(({ source }) => source.size > 0))) {
      const sources = set.map(({ source }) => source);
      for (const [index, slot] of set.entries()) {
        const { settingsId: readingId } = slot.source.spec;
        shareSettings(slot.source, sources[index - 1], sources);
        if (slot.source.spec.settingsId !== readingId) this.#slots.emitChange(slot, null, true);
        hasChanged ||= slot.source.spec.settingsId !== readingId;
      }
    }
    return hasChanged;
  }

  /** For a file that is about to get a slot. */
  #shareSettings(source: Source, set: RotationSet, contentId = Infinity): void {
    if (!needsSharedSettings(source)) return;
    const earlier = this.#slots.of(set).filter((slot) => slot.contentId < contentId && slot.source.size > 0);
    const sources = earlier.toSorted(byContentId).map((slot) => slot.source);
    shareSettings(source, sources.at(-1), sources);
  }

  #takeSources(input: OpenedInput, details: InputDetails, contentId?: number, slotIndex?: number): void {
    for (; details.adoptedCount < input.sources.length; details.adoptedCount++) {
      const source = input.sources[details.adoptedCount]!;
      if (source.isFilling) source.refresh();
      const set = input.isArchive
        ? this.#rotationSets.ofArchived(source, input)
        : this.#rotationSets.obtain(details.setKey, details.setName);
      if (input.isArchive) source.nameSet(set.name);
      if (input.isArchive && Object.keys(set.overrides).length > 0) source.reread(set.overrides);
      const replaced = slotIndex === undefined ? undefined : this.#slots.all[slotIndex];
      const isReadAgain = replaced !== undefined && !replaced.isLost;
      if (!input.isArchive) this.#shareSettings(source, set, isReadAgain ? replaced.contentId : contentId);
      if (details.adoptedCount === 0) this.#slots.add(source, input, set, contentId, slotIndex);
      else this.#slots.add(source, input, set);
    }
  }
}
