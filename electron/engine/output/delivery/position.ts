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
import { identityOf } from '../../io/system/file-identity.ts';
import type { Source } from '../../core/source/source.ts';
import type { PositionTracker } from './forward-batches.ts';
import {
  digestUpTo,
  furthestMark,
  readPositionFile,
  writePositionFile,
  type LogPlace,
  type Mark,
} from './position-file.ts';
import { RotationFinder, isFileOfMark, isRecent, rotationsByName } from './position-rotations.ts';

/** Marks are kept for so many files of a log besides those that are open. */
const MAX_PAST_MARKS = 64;

/** One opening of a file. `mark` is among its place's marks. */
interface Reading {
  place: LogPlace;
  mark: Mark | undefined;
  /** Of the member that it was, if it still was one when it was first met. */
  lineage: number | undefined;
  file: string | undefined;
  /** What an earlier run delivered. */
  deliveredUntil: number;
}

const versionOf = ({ size, mtimeMs }: Stats): string => `${size} ${mtimeMs}`;

const isLive = ({ source, set, isRotated }: SourceSlot): boolean => !isRotated && resolve(source.path) === set.key;

/** The stored position of one forwarder. It moves only when a receiver has confirmed what lies before it. */
export class Position implements PositionTracker {
  readonly #path: string;
  readonly #places: Map<string, LogPlace>;
  /** By the serial of an extent. */
  readonly #readings = new Map<number, Reading>();
  readonly #noted = new Map<number, Batch>();
  readonly #pinned = new Map<number, Mark>();
  /** Logs of earlier runs whose rotations this run has not looked at, so that the next one still must. */
  readonly #unexamined: Set<string>;
  readonly #nearby = new NearbyFiles();
  #sourceSet!: SourceSet;
  /** By lineage: how far the content has been delivered, from whichever file held it then. */
  readonly #delivered = new Map<number, number>();
  /** The digests of the stored marks whose files this run has found. */
  readonly #found = new Set<string>();
  /** The log whose missed files the gathering holds, if it is such a one. */
  #catchingUpOn: string | null = null;

  constructor(path: string) {
    this.#path = path;
    this.#places = new Map(readPositionFile(path).map((place) => [place.log, place]));
    this.#unexamined = new Set(this.#places.keys());
  }

  /** The files that a log was rotated to since the last run, and that the gathering does not read. */
  async missedFiles(sourceSet: SourceSet, set: RotationSet, pool: Pool): Promise<string[]> {
    const members = sourceSet.slots.of(set);
    const live = members.find(({ source }) => resolve(source.path) === set.key)?.source;
    // Whoever names one generation of a log has not asked for the others.
    if (!live) return [];
    this.#unexamined.delete(set.key);
    const seen = new Set(sourceSet.sources.map(({ origin }) => identityOf(origin.stats)));
    const isUnseen = ({ stats }: NearbyFile): boolean => !seen.has(identityOf(stats));
    const rotations = rotationsByName(set.key).filter(isUnseen);
    const place = this.#places.get(set.key);
    if (!place) {
      this.#placeOf(set.key).earlier = rotations.map(({ stats }) => versionOf(stats));
      return [];
    }
    const missed = rotations.filter((file) => isRecent(file, place) && !place.earlier.includes(versionOf(file.stats)));

    const claimed = members.map(({ source }) => furthestMark(place.marks, source.spec.extent));
    const own = furthestMark(place.marks, live.spec.extent);
    const isUnrotated = own !== undefined && own.digest === place.live && isDistinctive(live, own.size);
    const unclaimed = place.marks.filter((mark) => !claimed.includes(mark));
    if (isUnrotated || place.marks.length === 0) return missed.map(({ path }) => path);
    for (const { stats } of rotations) seen.add(identityOf(stats));
    const nearby = this.#nearby.near(set.key, live.origin.stats.uid).filter(isUnseen);
    const finder = new RotationFinder(set, place, unclaimed, pool);
    return [...missed, ...(await finder.find(nearby, missed, live.file.location !== null))].map(({ path }) => path);
  }

  /**
   * Turns to a gathering, and leaves out of its parts what has been delivered. The last entry may have grown since.
   * `catchingUpOn` is the log whose missed files it holds.
   */
  resume(sourceSet: SourceSet, parts: Part[], catchingUpOn: string | null): Part[] {
    this.#sourceSet = sourceSet;
    this.#catchingUpOn = catchingUpOn;
    this.#delivered.clear();
    const readings = parts.map((part) => this.#readingOf(part.source.spec));
    for (const { mark } of readings) if (mark) this.#found.add(mark.digest);
    if (catchingUpOn === null) {
      this.#adoptMarks(parts.map(({ source }) => source));
      this.#reportMissing();
    }
    const resumed = parts.map((part, index) => {
      const reading = readings[index]!;
      reading.deliveredUntil = reading.mark?.size ?? 0;
      if (reading.lineage !== undefined) this.#delivered.set(reading.lineage, reading.deliveredUntil);
      return { ...part, from: Math.max(part.from ?? 0, reading.mark?.entry ?? 0) };
    });
    this.commit();
    return resumed;
  }

  unsent(batch: Batch): Batch {
    const { deliveredUntil } = this.#readingOf(batch.spec);
    let at = 0;
    while (at < batch.matches.length && batch.matches[at + END]! <= deliveredUntil) at += MATCH_LENGTH;
    return at === 0 ? batch : { ...batch, matches: batch.matches.subarray(at), givenUntil: undefined };
  }

  track(batch: Batch): void {
    if (batch.matches.length > 0) this.#noted.set(batch.spec.extent.byteSource.id, batch);
  }

  prepare(): void {
    for (const [serial, { spec, matches }] of this.#noted) {
      const entry = matches.at(OFFSET - MATCH_LENGTH)!;
      const size = matches.at(END - MATCH_LENGTH)!;
      const digest = digestUpTo(spec.extent, size);
      if (digest !== null) this.#pinned.set(serial, { entry, size, digest, file: this.#readings.get(serial)!.file });
    }
    this.#noted.clear();
  }

  commit(): void {
    for (const [serial, mark] of this.#pinned) {
      const reading = this.#readings.get(serial)!;
      moveMark(reading, mark);
      if (reading.lineage !== undefined) this.#delivered.set(reading.lineage, mark.size);
    }
    this.#pinned.clear();
    if (this.#catchingUpOn === null) for (const set of this.#sourceSet.rotationSets.all) this.#tidy(set);
    writePositionFile(this.#path, [...this.#places.values()]);
  }

  /** In a folder, a file that was rotated to an unfamiliar name or place passes for a log of its own, with no mark. */
  #adoptMarks(sources: readonly Source[]): void {
    const places = [...this.#places.values()].filter(({ marks }) => marks.length > 0);
    for (const byName of [true, false]) {
      for (const source of sources) {
        const reading = this.#readingOf(source.spec);
        for (const place of reading.mark ? [] : places) {
          if (place === reading.place || (byName && !isNamedAsRotation(source.path, place.log))) continue;
          const marks = byName ? place.marks : place.marks.filter(({ digest }) => !this.#found.has(digest));
          const mark = furthestMark(marks, source.spec.extent);
          if (!mark || !(byName || isFileOfMark(source, place, mark))) continue;
          this.#found.add(mark.digest);
          moveMark(reading, { ...mark, file: reading.file });
          break;
        }
      }
    }
  }

  #reportMissing(): void {
    for (const { key, name } of this.#sourceSet.rotationSets.all) {
      const live = this.#places.get(key)?.live;
      if (live === undefined || this.#found.has(live) || this.#unexamined.has(key)) continue;
      this.#sourceSet.notes.add({
        code: 'rotation-not-found',
        message:
          `${name} was truncated or replaced since the last run, and no copy of it was found, so lines may be lost. ` +
          'Keep its rotations in or near its folder.',
        data: { source: name },
      });
    }
  }

  /** A copy needs a mark of its own: it may end before its original's, which would then match no file. */
  #markOf({ source, lineage }: SourceSlot): Mark | undefined {
    const reading = this.#readingOf(source.spec);
    const size = Math.min(source.size, this.#delivered.get(lineage) ?? 0);
    const digest = size > (reading.mark?.size ?? 0) ? digestUpTo(source.spec.extent, size) : null;
    if (digest !== null)
      moveMark(reading, {
        entry: source.finder.lastEntryStart(0, size)?.offset ?? 0,
        size,
        digest,
        file: reading.file,
      });
    // Two files can share a mark, and the other may have moved it on.
    else if (reading.mark && !reading.place.marks.includes(reading.mark)) reading.place.marks.push(reading.mark);
    return reading.mark;
  }

  /** Whatever is unsent lies in an open file that is not wholly sent, or was written after the newest was last seen. */
  #tidy(set: RotationSet): void {
    const place = this.#placeOf(set.key);
    const files = this.#sourceSet.slots.of(set).map((member) => ({
      modified: member.source.origin.stats.mtimeMs,
      size: member.source.size,
      mark: this.#markOf(member),
      isLive: isLive(member),
    }));
    if (files.length === 0) return;
    const unfinished = files.filter(({ size, mark }) => (mark?.size ?? 0) < size);
    const newest = Math.max(...files.map(({ modified }) => modified));
    if (!this.#unexamined.has(set.key)) {
      place.since = Math.min(newest, ...unfinished.map(({ modified }) => modified));
      place.live = files.find((file) => file.isLive)?.mark?.digest;
    }
    const open = new Set(files.map(({ mark }) => mark));
    place.marks = place.marks.filter((mark, index) => open.has(mark) || index >= place.marks.length - MAX_PAST_MARKS);
  }

  #placeOf(log: string): LogPlace {
    if (!this.#places.has(log)) this.#places.set(log, { log, since: 0, earlier: [], marks: [] });
    return this.#places.get(log)!;
  }

  #readingOf({ extent, names }: SourceSpec): Reading {
    let reading = this.#readings.get(extent.byteSource.id);
    if (!reading) {
      const { slots: members, rotationSets: sets } = this.#sourceSet;
      const member = members.all.find(({ source }) => source.spec.extent.byteSource.id === extent.byteSource.id);
      const set = member?.set ?? sets.all.find(({ name }) => names.includes(name));
      const place = this.#placeOf(this.#catchingUpOn ?? set?.key ?? extent.byteSource.label);
      const file = member && identityOf(member.source.origin.stats);
      reading = { place, mark: furthestMark(place.marks, extent), lineage: member?.lineage, file, deliveredUntil: 0 };
      this.#readings.set(extent.byteSource.id, reading);
    }
    return reading;
  }
}

function moveMark(reading: Reading, mark: Mark): void {
  reading.place.marks = [...reading.place.marks.filter((other) => other !== reading.mark), mark];
  reading.mark = mark;
}
