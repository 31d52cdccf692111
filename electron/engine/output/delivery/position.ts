import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { isDistinctive } from '../../sources/source-set/copy-evidence.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { SourceSlot, RotationSet } from '../../sources/source-set/source-slots.ts';
import { NearbyFiles, isNamedAsRotation, type NearbyFile } from '../../sources/source-set/nearby-files.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { Batch } from '../../query/select/batch.ts';
import type { Part } from '../../query/select/select-entries.ts';
import { resolveSource } from '../../io/system/resolve-source.ts';
import { identityOf } from '../../io/system/file-identity.ts';
import type { Source } from '../../core/source/source.ts';
import type { PositionTracker } from './forward-batches.ts';
import {
  digestUpTo,
  furthestMark,
  readPositionFile,
  writePositionFile,
  type LogProgress,
  type Mark,
} from './position-file.ts';
import { RotationFinder, isFileOfMark, isRecent, rotationsByName } from './position-rotations.ts';

/** Marks are kept for this many files of a log besides those that are open. */
const MAX_PAST_MARKS = 64;

/** One opening of a file. `mark` is among `progress.marks`. */
interface TrackedFile {
  progress: LogProgress;
  mark: Mark | undefined;
  /** Undefined if the file had already left its slot when it was first seen. */
  contentId: number | undefined;
  file: string | undefined;
  /** What an earlier run delivered. */
  deliveredUntil: number;
}

const versionOf = ({ size, mtimeMs }: Stats): string => `${size} ${mtimeMs}`;

const isLive = ({ source, set, isRotated }: SourceSlot): boolean =>
  !isRotated && resolveSource(source.path) === set.key;

/** The stored position of one forwarder. It moves only when a receiver has acknowledged what lies before it. */
export class Position implements PositionTracker {
  readonly #path: string;
  readonly #logs: Map<string, LogProgress>;
  /** By the id of a byte source. */
  readonly #trackedFiles = new Map<number, TrackedFile>();
  readonly #inFlight = new Map<number, Batch>();
  readonly #prepared = new Map<number, Mark>();
  /** Logs of earlier runs whose rotations this run has not searched for, so that the next one still must. */
  readonly #unexamined: Set<string>;
  readonly #nearby = new NearbyFiles();
  #sourceSet!: SourceSet;
  /** By content id: how far the content has been delivered, from whichever file held it then. */
  readonly #delivered = new Map<number, number>();
  /** The digests of the stored marks whose files this run has found. */
  readonly #found = new Set<string>();
  /** If the source set holds the rotations that a log had while Kerf was not running: that log. */
  #catchingUpOn: string | null = null;

  constructor(path: string) {
    this.#path = path;
    this.#logs = new Map(readPositionFile(path).map((progress) => [progress.log, progress]));
    this.#unexamined = new Set(this.#logs.keys());
  }

  /** The files that a log was rotated to since the last run, and that the source set does not read. */
  async missedFiles(sourceSet: SourceSet, set: RotationSet, pool: Pool): Promise<string[]> {
    const slots = sourceSet.slots.of(set);
    const live = slots.find(({ source }) => resolve(source.path) === set.key)?.source;
    // Whoever names one generation of a log has not asked for the others.
    if (!live) return [];
    this.#unexamined.delete(set.key);
    const seen = new Set(sourceSet.sources.map(({ origin }) => identityOf(origin.stats)));
    const isUnseen = ({ stats }: NearbyFile): boolean => !seen.has(identityOf(stats));
    const rotations = rotationsByName(set.key).filter(isUnseen);
    const progress = this.#logs.get(set.key);
    if (!progress) {
      this.#progressOf(set.key).earlier = rotations.map(({ stats }) => versionOf(stats));
      return [];
    }
    const missed = rotations.filter(
      (file) => isRecent(file, progress) && !progress.earlier.includes(versionOf(file.stats)),
    );

    const claimed = slots.map(({ source }) => furthestMark(progress.marks, source.spec.extent));
    const own = furthestMark(progress.marks, live.spec.extent);
    const isUnrotated = own !== undefined && own.digest === progress.live && isDistinctive(live, own.size);
    const unclaimed = progress.marks.filter((mark) => !claimed.includes(mark));
    if (isUnrotated || progress.marks.length === 0) return missed.map(({ path }) => path);
    for (const { stats } of rotations) seen.add(identityOf(stats));
    const nearby = this.#nearby.near(set.key, live.origin.stats.uid).filter(isUnseen);
    const finder = new RotationFinder(set, progress, unclaimed, pool);
    return [...missed, ...(await finder.find(nearby, missed, live.file.location !== null))].map(({ path }) => path);
  }

  /**
   * Switches to a source set, and removes from its parts what has been delivered. The last entry may have grown since.
   * `catchingUpOn` is the log whose missed files it holds.
   */
  resume(sourceSet: SourceSet, parts: Part[], catchingUpOn: string | null): Part[] {
    this.#sourceSet = sourceSet;
    this.#catchingUpOn = catchingUpOn;
    this.#delivered.clear();
    const trackedFiles = parts.map((part) => this.#trackedFileOf(part.source.spec));
    for (const { mark } of trackedFiles) if (mark) this.#found.add(mark.digest);
    if (catchingUpOn === null) {
      this.#adoptMarks(parts.map(({ source }) => source));
      this.#reportMissing();
    }
    const resumed = parts.map((part, index) => {
      const tracked = trackedFiles[index]!;
      tracked.deliveredUntil = tracked.mark?.size ?? 0;
      if (tracked.contentId !== undefined) this.#delivered.set(tracked.contentId, tracked.deliveredUntil);
      return { ...part, from: Math.max(part.from ?? 0, tracked.mark?.entry ?? 0) };
    });
    this.commit();
    // A position is one offset for each source, so each must be read from its top.
    return resumed.map((part) => ({ ...part, isReversed: false }));
  }

  unsent(batch: Batch): Batch {
    const { deliveredUntil } = this.#trackedFileOf(batch.spec);
    let at = 0;
    while (at < batch.matches.length && batch.matches[at + END]! <= deliveredUntil) at += MATCH_LENGTH;
    return at === 0 ? batch : { ...batch, matches: batch.matches.subarray(at), emittedUntil: undefined };
  }

  track(batch: Batch): void {
    if (batch.matches.length > 0) this.#inFlight.set(batch.spec.extent.byteSource.id, batch);
  }

  prepare(): void {
    for (const [id, { spec, matches }] of this.#inFlight) {
      const entry = matches.at(OFFSET - MATCH_LENGTH)!;
      const size = matches.at(END - MATCH_LENGTH)!;
      const digest = digestUpTo(spec.extent, size);
      if (digest !== null) this.#prepared.set(id, { entry, size, digest, file: this.#trackedFiles.get(id)!.file });
    }
    this.#inFlight.clear();
  }

  commit(): void {
    for (const [id, mark] of this.#prepared) {
      const tracked = this.#trackedFiles.get(id)!;
      moveMark(tracked, mark);
      if (tracked.contentId !== undefined) this.#delivered.set(tracked.contentId, mark.size);
    }
    this.#prepared.clear();
    if (this.#catchingUpOn === null) for (const set of this.#sourceSet.rotationSets.all) this.#updateProgress(set);
    writePositionFile(this.#path, [...this.#logs.values()]);
  }

  /** In a folder, a file that was rotated to an unfamiliar name or folder looks like a log of its own, with no mark. */
  #adoptMarks(sources: readonly Source[]): void {
    const logs = [...this.#logs.values()].filter(({ marks }) => marks.length > 0);
    for (const byName of [true, false]) {
      for (const source of sources) {
        const tracked = this.#trackedFileOf(source.spec);
        for (const progress of tracked.mark ? [] : logs) {
          if (progress === tracked.progress || (byName && !isNamedAsRotation(source.path, progress.log))) continue;
          const marks = byName ? progress.marks : progress.marks.filter(({ digest }) => !this.#found.has(digest));
          const mark = furthestMark(marks, source.spec.extent);
          if (!mark || !(byName || isFileOfMark(source, progress, mark))) continue;
          this.#found.add(mark.digest);
          moveMark(tracked, { ...mark, file: tracked.file });
          break;
        }
      }
    }
  }

  #reportMissing(): void {
    for (const { key, name } of this.#sourceSet.rotationSets.all) {
      const live = this.#logs.get(key)?.live;
      if (live === undefined || this.#found.has(live) || this.#unexamined.has(key)) continue;
      this.#sourceSet.warnings.add({
        code: 'rotation-not-found',
        message:
          `${name} was truncated or replaced since the last run, and no copy of it was found, so lines may be lost. ` +
          'Keep its rotations in or near its folder.',
        data: { source: name },
      });
    }
  }

  /** A copy needs a mark of its own: it may end before its original's, which would then match no file. */
  #markOf({ source, contentId }: SourceSlot): Mark | undefined {
    const tracked = this.#trackedFileOf(source.spec);
    const size = Math.min(source.size, this.#delivered.get(contentId) ?? 0);
    const digest = size > (tracked.mark?.size ?? 0) ? digestUpTo(source.spec.extent, size) : null;
    if (digest !== null)
      moveMark(tracked, {
        entry: source.finder.lastEntryStart(0, size)?.offset ?? 0,
        size,
        digest,
        file: tracked.file,
      });
    // Two files can share a mark, and the other may have moved it on.
    else if (tracked.mark && !tracked.progress.marks.includes(tracked.mark)) tracked.progress.marks.push(tracked.mark);
    return tracked.mark;
  }

  /** Whatever is unsent lies in an open file that is not wholly sent, or was written after the newest was last seen. */
  #updateProgress(set: RotationSet): void {
    const progress = this.#progressOf(set.key);
    const files = this.#sourceSet.slots.of(set).map((slot) => ({
      modified: slot.source.origin.stats.mtimeMs,
      size: slot.source.size,
      mark: this.#markOf(slot),
      isLive: isLive(slot),
    }));
    if (files.length === 0) return;
    const unfinished = files.filter(({ size, mark }) => (mark?.size ?? 0) < size);
    const newest = Math.max(...files.map(({ modified }) => modified));
    if (!this.#unexamined.has(set.key)) {
      progress.since = Math.min(newest, ...unfinished.map(({ modified }) => modified));
      progress.live = files.find((file) => file.isLive)?.mark?.digest;
    }
    const open = new Set(files.map(({ mark }) => mark));
    progress.marks = progress.marks.filter(
      (mark, index) => open.has(mark) || index >= progress.marks.length - MAX_PAST_MARKS,
    );
  }

  #progressOf(log: string): LogProgress {
    if (!this.#logs.has(log)) this.#logs.set(log, { log, since: 0, earlier: [], marks: [] });
    return this.#logs.get(log)!;
  }

  #trackedFileOf({ extent, names }: SourceSpec): TrackedFile {
    let tracked = this.#trackedFiles.get(extent.byteSource.id);
    if (!tracked) {
      const { slots, rotationSets: sets } = this.#sourceSet;
      const slot = slots.all.find(({ source }) => source.spec.extent.byteSource.id === extent.byteSource.id);
      const set = slot?.set ?? sets.all.find(({ name }) => names.includes(name));
      const progress = this.#progressOf(this.#catchingUpOn ?? set?.key ?? extent.byteSource.label);
      const file = slot && identityOf(slot.source.origin.stats);
      tracked = {
        progress,
        mark: furthestMark(progress.marks, extent),
        contentId: slot?.contentId,
        file,
        deliveredUntil: 0,
      };
      this.#trackedFiles.set(extent.byteSource.id, tracked);
    }
    return tracked;
  }
}

function moveMark(tracked: TrackedFile, mark: Mark): void {
  tracked.progress.marks = [...tracked.progress.marks.filter((other) => other !== tracked.mark), mark];
  tracked.mark = mark;
}
