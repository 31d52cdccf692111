import type { ReadingWishes } from '../../../shared/api/model.ts';
import { KerfError, cancelledError } from '../../../shared/errors.ts';
import type { Geometry } from '../blocks/source-spec.ts';
import type { Pool } from '../pool/pool.ts';
import { identityOf } from '../source/file-identity.ts';
import type { Intake } from '../source/intake.ts';
import type { OpenFile } from '../source/open-file.ts';
import { openPath } from '../source/open-path.ts';
import type { Source } from '../source/source.ts';
import { carryOver, generationsOf, mayCarryOver } from './carry-over.ts';
import { byLineage, type Member, type Members, type SourceSet } from './members.ts';
import type { FoundFile } from './place.ts';
import type { SourceSets } from './source-sets.ts';

export interface IntakeSetup {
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
export class Intakes {
  readonly #members: Members;
  readonly #sets: SourceSets;
  readonly #setup: IntakeSetup;
  readonly #wake: () => void;
  readonly #opened = new Map<Intake, Opened>();
  readonly #closing = new AbortController();
  /** Whether a packed file has come since the last `carryOverAll`. */
  #mustCarryOver = false;

  constructor({ members, sets }: { members: Members; sets: SourceSets }, setup: IntakeSetup, wake: () => void) {
    this.#members = members;
    this.#sets = sets;
    this.#setup = setup;
    this.#wake = wake;
  }

  get all(): Intake[] {
    return [...this.#opened.keys()];
  }

  /** Aborted by `close`. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  has(intake: Intake): boolean {
    return this.#opened.has(intake);
  }

  byIdentity(except: readonly Member[] = []): Map<string, Intake> {
    const open = [...this.#opened].filter(([intake]) => !except.some((member) => member.intake === intake));
    return new Map(open.map(([intake, { file }]) => [identityOf(file.stats), intake]));
  }

  async open(
    { file, name, setName, takesMember }: Opened,
    wishes: ReadingWishes,
    signal: AbortSignal,
  ): Promise<Intake> {
    const { pool, geometry } = this.#setup;
    const intake = await openPath(file.retain(), { ...wishes, geometry, name, setName, takesMember }, pool, signal);
    if (!this.#closing.signal.aborted) return intake;
    intake.close();
    throw cancelledError();
  }

  /** Keeps the intake, and makes members of its sources: the first in `slot`, in place of what was there. */
  adopt(intake: Intake, opened: Opened, lineage?: number, slot?: number): void {
    const old = slot === undefined ? undefined : this.#members.all[slot];
    this.#opened.set(intake, opened);
    opened.file.retain();
    this.#mustCarryOver ||= intake.isPacked;
    intake.changes.listen(this.#wake);
    this.#takeSources(intake, opened, lineage, slot);
    if (old) this.release(old.intake);
  }

  /** A parked file is opened again by name, so it has to know where it has been moved. */
  noteLocations(files: readonly FoundFile[]): void {
    const known = this.byIdentity();
    for (const { path, stats } of files) {
      const intake = known.get(identityOf(stats));
      if (intake) this.#opened.get(intake)!.file.location = path;
    }
  }

  takeUnpacked(): boolean {
    const before = this.#members.all.length;
    for (const [intake, opened] of this.#opened) this.#takeSources(intake, opened);
    return (this.#mustCarryOver && this.carryOverAll()) || this.#members.all.length > before;
  }

  /** Reads a set under other wishes: all of it, or if they cannot be met, none. */
  async reread(set: SourceSet, wishes: ReadingWishes): Promise<void> {
    const members = this.#members.of(set);
    if (wishes.encoding === set.wishes.encoding) {
      for (const { source } of members) source.reread(wishes);
      set.wishes = wishes;
      this.carryOverAll();
      for (const member of members) this.#members.announce(member, null, true);
      return;
    }
    if (members.some(({ intake }) => intake.isArchive)) {
      throw new KerfError(
        'failure',
        "The encoding of an archive's member cannot be changed. Unpack it, and open the file.",
      );
    }
    for (const member of members) {
      const opened = { ...this.#opened.get(member.intake)!, taken: 0 };
      const intake = await this.open(opened, wishes, this.#closing.signal);
      set.wishes = wishes;
      this.adopt(intake, opened, undefined, this.#members.all.indexOf(member));
    }
  }

  release(intake: Intake): void {
    const opened = this.#opened.get(intake);
    if (!opened) return;
    this.#opened.delete(intake);
    intake.close();
    opened.file.release();
  }

  close(): void {
    this.#closing.abort();
    for (const intake of this.all) this.release(intake);
  }

  /** Settles what the files of each set tell of each other. That needs their ends, so it waits for all unpacking. */
  carryOverAll(): boolean {
    if (this.all.some((intake) => intake.unpacked < 1)) return false;
    this.#mustCarryOver = false;
    const members = this.#members.all.filter((member) => !member.isLost);
    if (members.length < 2) return false;
    for (const member of members) if (member.source.isFilling) this.#members.refresh(member);
    if (!members.some(({ source }) => mayCarryOver(source))) return false;
    let hasChanged = false;
    for (const set of generationsOf(members.filter(({ source }) => source.size > 0))) {
      const sources = set.map(({ source }) => source);
      for (const [index, member] of set.entries()) {
        const { readingId } = member.source.spec;
        carryOver(member.source, sources[index - 1], sources);
        if (member.source.spec.readingId !== readingId) this.#members.announce(member, null, true);
        hasChanged ||= member.source.spec.readingId !== readingId;
      }
    }
    return hasChanged;
  }

  /** For a file that is about to become a member. */
  #carryOver(source: Source, set: SourceSet, lineage = Infinity): void {
    if (!mayCarryOver(source)) return;
    const earlier = this.#members.of(set).filter((member) => member.lineage < lineage && member.source.size > 0);
    const sources = earlier.toSorted(byLineage).map((member) => member.source);
    carryOver(source, sources.at(-1), sources);
  }

  #takeSources(intake: Intake, opened: Opened, lineage?: number, slot?: number): void {
    for (; opened.taken < intake.sources.length; opened.taken++) {
      const source = intake.sources[opened.taken]!;
      if (source.isFilling) source.refresh();
      const set = intake.isArchive
        ? this.#sets.ofArchived(source, intake)
        : this.#sets.obtain(opened.setKey, opened.setName);
      if (intake.isArchive) source.nameSet(set.name);
      if (intake.isArchive && Object.keys(set.wishes).length > 0) source.reread(set.wishes);
      const replaced = slot === undefined ? undefined : this.#members.all[slot];
      const isReadAgain = replaced !== undefined && !replaced.isLost;
      if (!intake.isArchive) this.#carryOver(source, set, isReadAgain ? replaced.lineage : lineage);
      if (opened.taken === 0) this.#members.add(source, intake, set, lineage, slot);
      else this.#members.add(source, intake, set);
    }
  }
}
