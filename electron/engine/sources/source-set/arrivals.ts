import { toErrorData } from '../../../../shared/errors.ts';
import { isCompressedName } from '../../../../shared/source/rotated-names.ts';
import { readFailure } from '../../../../shared/warning.ts';
import { identityOf, isSameFile, statsAt } from '../../io/system/file-identity.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import { BinaryFileError } from '../../io/encoding/refuse-binary.ts';
import type { Stream } from '../streams/stream.ts';
import { Admission } from './admission.ts';
import { CopySearch, candidatesFor, rotationsNear } from './copy-search.ts';
import type { OpenedInputs, Opened } from './opened-inputs.ts';
import type { SourceSlot, SourceSlots, RotationSet } from './source-slots.ts';
import { NearbyFiles, type NearbyFile } from './nearby-files.ts';
import type { Notes } from './notes.ts';
import type { FoundFile } from '../discovery/input-path.ts';
import { findContinued, isHeldBy, recognise, type Recognition } from './recognise.ts';
import type { RotationSets } from './rotation-sets.ts';

export interface ArrivalSetup {
  /** For a follower, which never looks back: a deleted file is closed once it has been quiet for so long. */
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

/** Settles whether each file that a look finds is new, a copy, or the continuation of another. */
export class Arrivals {
  readonly admission = new Admission();

  readonly #inputs: OpenedInputs;
  readonly #slots: SourceSlots;
  readonly #rotationSets: RotationSets;
  readonly #notes: Notes;
  readonly #search: CopySearch;
  readonly #setup: ArrivalSetup;
  readonly #wake: () => void;

  constructor(
    { slots, rotationSets, notes }: { slots: SourceSlots; rotationSets: RotationSets; notes: Notes },
    inputs: OpenedInputs,
    setup: ArrivalSetup,
    wake: () => void,
  ) {
    this.#inputs = inputs;
    this.#slots = slots;
    this.#rotationSets = rotationSets;
    this.#notes = notes;
    this.#search = new CopySearch(rotationSets, slots);
    this.#setup = setup;
    this.#wake = wake;
  }

  /** Returns how many of the files are sources now. It throws only for one that was named. */
  async admitFirst(files: readonly FoundFile[], signal: AbortSignal): Promise<number> {
    const known = this.#inputs.byIdentity();
    let count = 0;
    for (const file of files) {
      const identity = identityOf(file.stats);
      if (!known.has(identity) && this.admission.deservesOpening(file, true)) {
        const hasTwin =
          isCompressedName(file.path) && files.some(({ path }) => path === file.path.replace(/\.\w+$/, ''));
        const input = await this.#tryToAdmit(file, hasTwin, signal, file.role === 'named');
        if (input) known.set(identity, input);
      }
      if (known.has(identity)) count++;
    }
    return count;
  }

  async admitStream({ spool, label }: Stream, set: RotationSet, signal: AbortSignal, slot?: number): Promise<void> {
    const opened = { file: spool.file, name: label, setKey: set.key, setName: label, taken: 0 };
    this.#inputs.adopt(await this.#inputs.open(opened, set.overrides, signal), opened, undefined, slot);
  }

  /** Says whether anything came or went. */
  async admitLater(listed: readonly FoundFile[]): Promise<boolean> {
    const lost = this.#slots.all.filter((member) => member.isLost && this.#inputs.has(member.input));
    const known = this.#inputs.byIdentity(lost);
    const knownBefore = known.size;
    const nearby = new NearbyFiles();
    await this.#searchForCopies(listed, nearby, known);
    await this.#traceDepartures(listed, nearby);
    this.#search.learnFromEmptyLogs(listed, nearby);
    let hasChanged = known.size > knownBefore;
    const files = originalsFirst(this.#search.withGenerations(listed), this.#rotationSets);
    for (const file of files) {
      const identity = identityOf(file.stats);
      if (known.has(identity) || !this.admission.deservesOpening(file, false)) continue;
      const input = await this.#tryToAdmit(file, true, this.#inputs.signal, false);
      if (input) known.set(identity, input);
      hasChanged ||= input !== null;
    }
    this.admission.keepOnly(new Set(files.map((file) => identityOf(file.stats))));
    for (const member of this.#slots.all) {
      if (!member.isLost || !this.#inputs.has(member.input)) continue;
      hasChanged = true;
      const slot = this.#slots.all.indexOf(member);
      if (member.set.stream) await this.admitStream(member.set.stream, member.set, this.#inputs.signal, slot);
      else this.#giveUp(member);
    }
    if (hasChanged) this.#slots.markRotations();
    return hasChanged;
  }

  /** Says whether any member had changed. */
  refresh(): boolean {
    const { dropsDeletedAfter = Infinity } = this.#setup;
    let hasChanged = this.#inputs.addDecompressed();
    for (const member of this.#slots.all) {
      try {
        hasChanged = this.#slots.refresh(member) || hasChanged;
      } catch (error) {
        this.#notes.add(readFailure(error));
      }
      const { nlink, ctimeMs } = member.source.origin.stats;
      const isDone = nlink === 0 && Date.now() - ctimeMs > dropsDeletedAfter && !member.set.stream;
      if (isDone && !member.isLost && !hasChanged) {
        this.#slots.lose(member);
        this.#inputs.release(member.input);
        this.#slots.empty(member);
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
      ![known, written].some((taken) => taken.has(identityOf(file.stats))) && !this.admission.isOutput(file);
    for (const { set, lost } of due) {
      for (const found of candidatesFor(set, lost, files, nearby, isFree)) {
        const input = await this.#examine(found, async (candidate, opened) => {
          const continued = await findContinued(found.path, candidate, [set]);
          // A compressed file that is still being written seems damaged.
          const isWhole = candidate.warnings.length === 0;
          return continued && isWhole ? this.#adopt(found, candidate, opened, continued) : null;
        });
        if (input) known.set(identityOf(found.stats), input);
        if (!set.lost.includes(lost)) break;
      }
    }
    this.#search.reportMissing(this.#notes);
  }

  /** A file that was renamed stays open, but where it went tells where the later generations of its log go. */
  async #traceDepartures(files: readonly FoundFile[], nearby: NearbyFiles): Promise<void> {
    for (const { set, source } of this.#search.departed(files)) {
      for (const found of rotationsNear(set, source.origin.stats, nearby)) {
        const isIt =
          isSameFile(found.stats, source.origin.stats) ||
          (await this.#examine(found, (candidate) => isHeldBy(candidate, set, this.#slots)));
        if (!isIt) continue;
        this.#search.learn(set, found);
        break;
      }
    }
  }

  /** Opens a file that is no part of the source, so what is wrong with it is no news. */
  async #examine<T>(found: FoundFile, work: (input: OpenedInput, opened: Opened) => Promise<T>): Promise<T | null> {
    try {
      return await this.#withOpened(found, this.#inputs.signal, async (input, opened) =>
        input.isArchive || !isSameFile(opened.file.stats, found.stats) ? null : work(input, opened),
      );
    } catch (error) {
      if (this.#inputs.signal.aborted) throw error;
      return null;
    }
  }

  async #tryToAdmit(
    found: FoundFile,
    mayBeKnown: boolean,
    signal: AbortSignal,
    throws: boolean,
  ): Promise<OpenedInput | null> {
    try {
      return await this.#withOpened(found, signal, async (input, opened) => {
        if (!mayBeKnown) return this.#adopt(found, input, opened, { kind: 'new' });
        if (!isSameFile(opened.file.stats, found.stats)) return null;
        const recognition = await recognise(found, input, this.#rotationSets, this.#slots);
        return this.#isWanted(found, recognition) ? this.#adopt(found, input, opened, recognition) : null;
      });
    } catch (error) {
      if (throws || toErrorData(error).kind !== 'failure') throw error;
      // It has been moved since the listing, and the next one has its new name.
      if (mayBeKnown && !isSameFile(statsAt(found.path), found.stats)) return null;
      this.admission.passOver(found, this.#rotationSets.find(found.setKey));
      if (error instanceof BinaryFileError) this.#notes.addBinary(found.name);
      else this.#notes.add(readFailure(error));
    }
    return null;
  }

  /** A file that is neither wanted nor passed over is opened again at the next look. */
  #isWanted(found: FoundFile, recognition: Recognition): boolean {
    const { admission } = this;
    if (recognition.kind === 'continuation') return true;
    if (recognition.kind === 'undecided') return false;
    if (recognition.kind === 'lookalike' || recognition.kind === 'duplicate') {
      if (!admission.hasOutlastedRotation(found)) return false;
      if (recognition.kind === 'duplicate')
        this.#notes.add({
          code: 'duplicate-skipped',
          message: `${found.name} holds only what ${recognition.set.name} does, and is left out until it differs.`,
          data: { source: found.name, original: recognition.set.name },
        });
    }
    if ((recognition.kind === 'new' || recognition.kind === 'lookalike') && admission.isRecent(found)) return true;
    if (recognition.kind === 'copy') this.#search.learn(recognition.set, found);
    admission.passOver(found, 'set' in recognition ? recognition.set : this.#rotationSets.find(found.setKey));
    return false;
  }

  /** The intake is closed afterwards, unless `work` has it adopted. */
  async #withOpened<T>(
    found: FoundFile,
    signal: AbortSignal,
    work: (input: OpenedInput, opened: Opened) => Promise<T>,
  ): Promise<T> {
    const file = new OpenFile(found.path);
    let input: OpenedInput | undefined;
    try {
      const opened = { ...found, file, taken: 0 };
      input = await this.#inputs.open(opened, this.#rotationSets.overridesOf(found.setKey, found.setName), signal);
      return await work(input, opened);
    } finally {
      if (input && !this.#inputs.has(input)) input.close();
      file.release();
    }
  }

  #adopt(found: FoundFile, input: OpenedInput, opened: Opened, recognition: Recognition): OpenedInput {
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
      this.#search.learn(set, found);
    }
    const isFree = (member: SourceSlot): boolean =>
      member.set === set && member.isLost && (lost ? member.lineage === lost.lineage : found.isLive);
    const slot = this.#slots.all.findLastIndex(isFree);
    const old = this.#slots.all[slot]?.source;
    if (!lost && old && old.size > 0)
      this.#notes.add({
        code: 'file-rewritten',
        message: `${old.name} was truncated or rewritten, and is read from its new start.`,
        data: { source: old.name },
      });
    const inSet = set ? { ...opened, setKey: set.key, setName: set.name } : opened;
    this.#inputs.adopt(input, inSet, lost?.lineage, slot < 0 ? undefined : slot);
    return input;
  }

  #giveUp(member: SourceSlot): void {
    const { name, size } = member.source;
    if (size > 0)
      this.#notes.add({
        code: 'file-removed',
        message: `${name} has been truncated or removed.`,
        data: { source: name },
      });
    this.#slots.empty(member);
    this.#inputs.release(member.input);
    this.#wake();
  }
}
