import { toErrorData } from '../../../../shared/errors.ts';
import { isCompressedName } from '../../../../shared/source/rotated-names.ts';
import { readFailure } from '../../../../shared/warning.ts';
import { identityOf, isSameFile, statsAt } from '../../io/system/file-identity.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import { UnreachableError } from '../../io/remote/base/transport.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import { BinaryFileError } from '../../io/encoding/refuse-binary.ts';
import type { Stream } from '../streams/stream.ts';
import { FileFilter } from './file-filter.ts';
import { CopySearch, candidatesFor, rotationsNear } from './copy-search.ts';
import type { OpenedInputs, InputDetails } from './opened-inputs.ts';
import type { SourceSlot, SourceSlots, RotationSet } from './source-slots.ts';
import { NearbyFiles, type NearbyFile } from './nearby-files.ts';
import type { WarningList } from './warning-list.ts';
import { PostponedError, type FoundFile } from '../discovery/input-path.ts';
import { findContinued, isHeldBy, recognise, type Recognition } from './recognise.ts';
import type { RotationSets } from './rotation-sets.ts';

export interface NewFileOptions {
  /**
   * For a follower, which never rereads: a deleted file is closed once it has been unchanged for this many
   * milliseconds.
   */
  dropsDeletedAfter?: number;
}

/**
 * A copy is recognised by its original, so the logs that are being written go before files that may be copies of them
 * under any name. The files of one log keep their order.
 */
function originalsFirst(files: readonly FoundFile[], rotationSets: RotationSets): FoundFile[] {
  const written = new Set(files.flatMap(({ isLive, setKey }) => (isLive ? [setKey] : [])));
  const rankOf = ({ setKey }: FoundFile): number => (!written.has(setKey) ? 2 : rotationSets.find(setKey) ? 0 : 1);
  return files.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** Decides whether each file that a refresh finds is new, a copy, or the continuation of another. */
export class NewFiles {
  readonly filter = new FileFilter();

  readonly #inputs: OpenedInputs;
  readonly #slots: SourceSlots;
  readonly #rotationSets: RotationSets;
  readonly #warnings: WarningList;
  readonly #search: CopySearch;
  readonly #setup: NewFileOptions;
  readonly #wake: () => void;

  constructor(
    { slots, rotationSets, warnings }: { slots: SourceSlots; rotationSets: RotationSets; warnings: WarningList },
    inputs: OpenedInputs,
    setup: NewFileOptions,
    wake: () => void,
  ) {
    this.#inputs = inputs;
    this.#slots = slots;
    this.#rotationSets = rotationSets;
    this.#warnings = warnings;
    this.#search = new CopySearch(rotationSets, slots);
    this.#setup = setup;
    this.#wake = wake;
  }

  /** Returns how many of the files are sources now. It throws only for one that was named. */
  async addInitial(files: readonly FoundFile[], signal: AbortSignal): Promise<number> {
    const known = this.#inputs.byIdentity();
    let count = 0;
    for (const file of files) {
      const identity = identityOf(file.stats);
      if (!known.has(identity) && this.filter.shouldOpen(file, true)) {
        const hasTwin =
          isCompressedName(file.path) && files.some(({ path }) => path === file.path.replace(/\.\w+$/, ''));
        const input = await this.#tryToAdd(file, hasTwin, signal, file.role === 'named');
        if (input) known.set(identity, input);
      }
      if (known.has(identity)) count++;
    }
    return count;
  }

  async addStream({ spool, label }: Stream, set: RotationSet, signal: AbortSignal, slotIndex?: number): Promise<void> {
    const details = { file: spool.file, name: label, setKey: set.key, setName: label, adoptedCount: 0 };
    this.#inputs.adopt(await this.#inputs.open(details, set.overrides, signal), details, undefined, slotIndex);
  }

  /** Returns whether any source was added or removed. */
  async addNew(listed: readonly FoundFile[]): Promise<boolean> {
    const lost = this.#slots.all.filter((slot) => slot.isLost && this.#inputs.has(slot.input));
    const known = this.#inputs.byIdentity(lost);
    const knownBefore = known.size;
    const nearby = new NearbyFiles();
    await this.#searchForCopies(listed, nearby, known);
    await this.#traceRenames(listed, nearby);
    this.#search.addSchemesOfShortLogs(listed, nearby);
    let hasChanged = known.size > knownBefore;
    const files = originalsFirst(this.#search.withGenerations(listed), this.#rotationSets);
    for (const file of files) {
      const identity = identityOf(file.stats);
      if (known.has(identity) || !this.filter.shouldOpen(file, false)) continue;
      const input = await this.#tryToAdd(file, true, this.#inputs.signal, false);
      if (input) known.set(identity, input);
      hasChanged ||= input !== null;
    }
    this.filter.keepOnly(new Set(files.map((file) => identityOf(file.stats))));
    for (const slot of this.#slots.all) {
      if (!slot.isLost || !this.#inputs.has(slot.input)) continue;
      hasChanged = true;
      const slotIndex = this.#slots.all.indexOf(slot);
      if (slot.set.stream) await this.addStream(slot.set.stream, slot.set, this.#inputs.signal, slotIndex);
      else this.#dropLost(slot);
    }
    if (hasChanged) this.#slots.markRotations();
    return hasChanged;
  }

  /** Returns whether any source has changed. */
  refresh(): boolean {
    const { dropsDeletedAfter = Infinity } = this.#setup;
    let hasChanged = this.#inputs.addDecompressed();
    for (const slot of this.#slots.all) {
      try {
        hasChanged = this.#slots.refresh(slot) || hasChanged;
      } catch (error) {
        this.#warnings.add(readFailure(error));
      }
      const { nlink, ctimeMs } = slot.source.origin.stats;
      const isDone = nlink === 0 && Date.now() - ctimeMs > dropsDeletedAfter && !slot.set.stream;
      if (isDone && !slot.isLost && !hasChanged) {
        this.#slots.lose(slot);
        this.#inputs.release(slot.input);
        this.#slots.empty(slot);
      }
    }
    return hasChanged;
  }

  /** Tries the files that may hold a set's lost content, and adds the one that does to the known ones. */
  async #searchForCopies(
    files: readonly FoundFile[],
    nearby: NearbyFiles,
    known: Map<string, OpenedInput>,
  ): Promise<void> {
    const due = this.#search.due();
    if (due.length === 0) return;
    // A log that has just been truncated, this one or another, may begin as the lost content did.
    const logs = files.filter((file) => file.isLive && this.#rotationSets.find(file.setKey));
    const written = new Set(logs.map(({ stats }) => identityOf(stats)));
    const isFree = (file: NearbyFile): boolean =>
      ![known, written].some((adoptedCount) => adoptedCount.has(identityOf(file.stats))) && !this.filter.isOutput(file);
    for (const { set, lost } of due) {
      for (const found of candidatesFor(set, lost, files, nearby, isFree)) {
        const input = await this.#examine(found, async (candidate, details) => {
          const continued = await findContinued(found.path, candidate, [set]);
          // A compressed file that is still being written seems damaged.
          const isWhole = candidate.warnings.length === 0;
          return continued && isWhole ? this.#adopt(found, candidate, details, continued) : null;
        });
        if (input) known.set(identityOf(found.stats), input);
        if (!set.lost.includes(lost)) break;
      }
    }
    this.#search.reportMissing(this.#warnings);
  }

  /** A file that was renamed stays open, but where it went tells where the later generations of its log go. */
  async #traceRenames(files: readonly FoundFile[], nearby: NearbyFiles): Promise<void> {
    for (const { set, source } of this.#search.renamedAway(files)) {
      for (const found of rotationsNear(set, source.origin.stats, nearby)) {
        const isIt =
          isSameFile(found.stats, source.origin.stats) ||
          (await this.#examine(found, (candidate) => isHeldBy(candidate, set, this.#slots)));
        if (!isIt) continue;
        this.#search.addScheme(set, found);
        break;
      }
    }
  }

  /** Opens a file that the user did not ask for, so errors in it are not reported. */
  async #examine<T>(
    found: FoundFile,
    work: (input: OpenedInput, details: InputDetails) => Promise<T>,
  ): Promise<T | null> {
    try {
      return await this.#withOpened(found, this.#inputs.signal, async (input, details) =>
        input.isArchive || !isSameFile(details.file.stats, found.stats) ? null : work(input, details),
      );
    } catch (error) {
      if (this.#inputs.signal.aborted) throw error;
      return null;
    }
  }

  async #tryToAdd(
    found: FoundFile,
    mayBeKnown: boolean,
    signal: AbortSignal,
    throws: boolean,
  ): Promise<OpenedInput | null> {
    try {
      return await this.#withOpened(found, signal, async (input, details) => {
        if (!mayBeKnown) return this.#adopt(found, input, details, { kind: 'new' });
        if (!isSameFile(details.file.stats, found.stats)) return null;
        const recognition = await recognise(found, input, this.#rotationSets, this.#slots);
        return this.#shouldAdd(found, recognition) ? this.#adopt(found, input, details, recognition) : null;
      });
    } catch (error) {
      if (error instanceof PostponedError) return null;
      if (throws || toErrorData(error).kind !== 'failure') throw error;
      // It has been moved since the listing, and the next one has its new name.
      const isMoved = found.remote
        ? error instanceof ContentChangedError
        : !isSameFile(statsAt(found.path), found.stats);
      if (mayBeKnown && (isMoved || error instanceof UnreachableError)) return null;
      this.filter.skip(found, this.#rotationSets.find(found.setKey));
      if (error instanceof BinaryFileError) this.#warnings.addBinary(found.name);
      else this.#warnings.add(readFailure(error));
    }
    return null;
  }

  /** A file that is neither added nor skipped is opened again at the next refresh. */
  #shouldAdd(found: FoundFile, recognition: Recognition): boolean {
    const { filter } = this;
    if (recognition.kind === 'continuation') return true;
    if (recognition.kind === 'undecided') return false;
    if (recognition.kind === 'lookalike' || recognition.kind === 'duplicate') {
      if (!filter.hasOutlastedRotation(found)) return false;
      if (recognition.kind === 'duplicate')
        this.#warnings.add({
          code: 'duplicate-skipped',
          message: `${found.name} holds only what ${recognition.set.name} does, and is left out until it differs.`,
          data: { source: found.name, original: recognition.set.name },
        });
    }
    if ((recognition.kind === 'new' || recognition.kind === 'lookalike') && filter.isRecent(found)) return true;
    if (recognition.kind === 'copy') this.#search.addScheme(recognition.set, found);
    filter.skip(found, 'set' in recognition ? recognition.set : this.#rotationSets.find(found.setKey));
    return false;
  }

  /** The input is closed afterwards, unless `work` has adopted it. */
  async #withOpened<T>(
    found: FoundFile,
    signal: AbortSignal,
    work: (input: OpenedInput, details: InputDetails) => Promise<T>,
  ): Promise<T> {
    const file = found.remote ? await found.remote.open(signal) : new OpenFile(found.path);
    let input: OpenedInput | undefined;
    try {
      const details = { ...found, file, adoptedCount: 0 };
      input = await this.#inputs.open(details, this.#rotationSets.overridesOf(found.setKey, found.setName), signal);
      return await work(input, details);
    } finally {
      if (input && !this.#inputs.has(input)) input.close();
      file.release();
    }
  }

  #adopt(found: FoundFile, input: OpenedInput, details: InputDetails, recognition: Recognition): OpenedInput {
    const { set, lost } =
      recognition.kind === 'continuation'
        ? recognition
        : { set: this.#rotationSets.find(found.setKey), lost: undefined };
    if (set && set.key !== found.setKey) {
      input.sources[0]!.nameSet(set.name);
      input.sources[0]!.reread(set.overrides);
    }
    if (set && lost) {
      set.lost = set.lost.filter((other) => other !== lost);
      this.#search.addScheme(set, found);
    }
    const isFree = (slot: SourceSlot): boolean =>
      slot.set === set && slot.isLost && (lost ? slot.contentId === lost.contentId : found.isLive);
    const slotIndex = this.#slots.all.findLastIndex(isFree);
    const old = this.#slots.all[slotIndex]?.source;
    if (!lost && old && old.size > 0)
      this.#warnings.add({
        code: 'file-rewritten',
        message: `${old.name} was truncated or rewritten, and is read from its new start.`,
        data: { source: old.name },
      });
    const inSet = set ? { ...details, setKey: set.key, setName: set.name } : details;
    this.#inputs.adopt(input, inSet, lost?.contentId, slotIndex < 0 ? undefined : slotIndex);
    return input;
  }

  #dropLost(slot: SourceSlot): void {
    const { name, size } = slot.source;
    if (size > 0)
      this.#warnings.add({
        code: 'file-removed',
        message: `${name} has been truncated or removed.`,
        data: { source: name },
      });
    this.#slots.empty(slot);
    this.#inputs.release(slot.input);
    this.#wake();
  }
}
