import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { ParseSettings } from '../../../../shared/format/definition/parse-settings.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import {
  ANY_ENTRY,
  firstEntryStart,
  lastEntryStart,
  TIMED_ENTRY,
  type EntryStart,
  type EntryKind,
} from '../blocks/find-entry-start.ts';
import { idOfSettings, parserFor } from '../blocks/parser-cache.ts';
import { seekTime } from '../blocks/seek-time.ts';
import { GEOMETRY, type Geometry, type SourceSpec } from '../blocks/source-spec.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import { readOffsetList } from './offset-lists.ts';
import type { Pool, Priority } from '../pool/pool.ts';
import type { ResultOf, Work } from '../pool/task.ts';
import type { Filter } from '../scan/filter.ts';
import { detectSettings, type Detection, type ParseOptions } from './detect-settings.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import { inPlace, shownExtent, type Origin } from './origin.ts';
import { outrunsClock } from './outruns-clock.ts';
import { givesSameTimes } from './same-times.ts';

export interface SourceOptions extends ParseOptions {
  geometry?: Geometry;
  /** In place of the file's own name. A member of an archive keeps its own. */
  name?: string;
  /** The name of the rotated set that the file belongs to. */
  setName?: string;
}

/**
 * `grew`: entries that start before `stableUntil` are as they were.
 * `reread`: the offsets stand, but the bytes are now read differently or may have been edited.
 * `rewritten`: the bytes are gone; the source must be opened again.
 */
export type SourceChange = { kind: 'same' | 'reread' | 'rewritten' } | { kind: 'grew'; stableUntil: number };

/** A format detected from less than this is detected again when more has been written. */
const SETTLED_BYTES = 64 * 1024;
/** The ends of a source are not searched further than this for a timestamp. */
const END_REACH_BYTES = 16 * 1024 * 1024;

const isSameFormat = (a: ParseSettings, b: ParseSettings): boolean =>
  JSON.stringify(a.format) === JSON.stringify(b.format);

const readsAlike = (before: SourceSpec, after: SourceSpec): boolean =>
  before.settings.encoding === after.settings.encoding &&
  isSameFormat(before.settings, after.settings) &&
  givesSameTimes(before, after);

/** A file and the way it is read. */
export class Source {
  readonly origin: Origin;
  /** The user's file; for a member, its archive. */
  readonly path: string;
  readonly name: string;
  readonly file: OpenFile;
  detection: Detection;
  /** Whether more was still to be unpacked when the source was last refreshed. */
  isFilling: boolean;
  /** The source as it is now; replaced when it changes. */
  spec: SourceSpec;

  readonly #pool: Pool;
  #options: SourceOptions;
  #ends: { spec: SourceSpec; times: { first: Micros; last: Micros } | null } | undefined;
  #isEmptied = false;
  /** Whether a task has met other content since the last refresh. */
  #hasFailedCheck = false;

  /** It owns the origin. A path in its place is read as it lies, as UTF-8; `openPath` opens any kind of file. */
  constructor(origin: Origin | string, options: SourceOptions, pool: Pool, detection?: Detection) {
    this.origin = typeof origin === 'string' ? inPlace(origin) : origin;
    this.path = this.origin.path;
    this.name = this.origin.label === this.path ? (options.name ?? this.origin.name) : this.origin.name;
    this.isFilling = this.origin.isFilling;
    this.#options = options;
    this.#pool = pool;
    this.file = this.origin.file;
    try {
      this.detection = detection ?? detectSettings(this.origin, options);
    } catch (error) {
      this.origin.close();
      throw error;
    }
    this.spec = this.#makeSpec();
  }

  get parser(): Parser {
    return parserFor(this.spec);
  }

  get overrides(): ParseOptions {
    return this.#options;
  }

  get size(): number {
    return this.spec.extent.size;
  }

  get blockCount(): number {
    return Math.ceil(this.size / this.spec.geometry.blockBytes);
  }

  /** How many tasks to keep submitted. */
  get capacity(): number {
    return this.#pool.capacity;
  }

  /** The most blocks for a task that gives little for each, when so many are left to do. */
  longestTask(blocksLeft: number): number {
    return this.#pool.longestTask(blocksLeft);
  }

  blockOf(offset: number): number {
    return Math.floor(offset / this.spec.geometry.blockBytes);
  }

  startOfBlock(block: number): number {
    return block * this.spec.geometry.blockBytes;
  }

  /** Has the pool work on what starts in `[from, until)`. */
  run<Asked extends Work>(
    work: Asked,
    from: number,
    until: number,
    signal: AbortSignal,
    priority?: Priority,
    spec = this.spec,
  ): Promise<ResultOf<Asked>> {
    const end = Math.min(until, spec.extent.size);
    const runOn = (own: SourceSpec): Promise<ResultOf<Asked>> =>
      this.file
        .holding(() => this.#pool.run<Asked>({ ...work, spec: own, from, until: end }, this.file, signal, priority))
        .catch((error: unknown) => {
          this.#hasFailedCheck ||= error instanceof ContentChangedError;
          throw error;
        });
    const list = (work as { filter?: Filter | null }).filter?.among;
    return list === undefined
      ? runOn(spec)
      : readOffsetList(list, this, from, end, signal).then((among) => runOn({ ...spec, among }));
  }

  firstHead(from: number, until = this.size, passes: EntryKind = ANY_ENTRY): EntryStart | null {
    return firstEntryStart(this.spec.extent, this.parser, from, until, passes);
  }

  lastHead(from: number, until = this.size, passes: EntryKind = ANY_ENTRY): EntryStart | null {
    return lastEntryStart(this.spec.extent, this.parser, from, until, passes);
  }

  seekTime(time: Micros, from?: number, until?: number): number {
    return seekTime(this.spec.extent, this.parser, time, from, until);
  }

  /** The times of the first and the last timestamped entry. */
  timesAtEnds(): { first: Micros; last: Micros } | null {
    if (!this.parser.timed) return null;
    if (this.#ends?.spec !== this.spec) {
      const first = this.firstHead(0, this.spec.extent.start + END_REACH_BYTES, TIMED_ENTRY);
      const last = this.lastHead(this.size - END_REACH_BYTES, this.size, TIMED_ENTRY);
      const times = (first ?? last) && { first: (first ?? last)!.time, last: (last ?? first)!.time };
      this.#ends = { spec: this.spec, times };
    }
    return this.#ends.times;
  }

  refresh(): SourceChange {
    if (this.#isEmptied) return { kind: 'same' };
    try {
      const change = this.#refresh();
      // The same content was written back, as `cp` does with a longer version. The work that failed must start again.
      const mustRestart = this.#hasFailedCheck && change.kind !== 'rewritten';
      this.#hasFailedCheck = false;
      return mustRestart ? { kind: 'reread' } : change;
    } catch (error) {
      if (error instanceof ContentChangedError) return { kind: 'rewritten' };
      throw error;
    }
  }

  #refresh(): SourceChange {
    const before = this.spec;
    const change = this.origin.refresh();
    if (change === 'same' && this.file.takeModificationInPlace()) {
      this.spec = this.#makeSpec();
      return { kind: 'reread' };
    }
    const hasFilled = this.isFilling && !this.origin.isFilling;
    if (change === 'rewritten' || (change === 'same' && !hasFilled)) return { kind: change };
    this.isFilling = this.origin.isFilling;
    this.spec = this.#makeSpec();
    if (hasFilled) this.#detectAgain(this.#options, () => true);
    else if (before.extent.size - before.extent.start < SETTLED_BYTES)
      this.#detectAgain(this.#options, (reading) => !isSameFormat(reading, before.settings));
    if (!this.isFilling && outrunsClock(before, this.spec, this.detection.guesses)) {
      const options = { ...this.#options, year: this.detection.guesses.year ?? undefined };
      this.#detectAgain(options, (reading) => isSameFormat(reading, this.detection.settings));
    }
    const isMoved = this.spec.extent.start !== before.extent.start || this.size < before.extent.size;
    if (isMoved || (this.spec.settingsId !== before.settingsId && !readsAlike(before, this.spec)))
      return { kind: 'reread' };
    // A half-written last line may stop starting an entry, and then belongs to the one before.
    const last = lastEntryStart(before.extent, this.parser, 0, before.extent.size, ANY_ENTRY)?.offset ?? 0;
    return { kind: 'grew', stableUntil: this.lastHead(0, last + 1)?.offset ?? 0 };
  }

  /** Reads the same text under other wishes. If they cannot be met it throws, and stays as it was. */
  reread(wishes: ParseOptions): void {
    if (this.#isEmptied) return;
    const { geometry, name, setName } = this.#options;
    this.detection = detectSettings(this.origin, wishes);
    this.#options = { ...wishes, geometry, name, setName };
    this.spec = this.#makeSpec();
  }

  /** Changes only the fields: entries, times and levels stay, and so does an index of them. */
  extract(extract: string[] | undefined): void {
    const reading = { ...this.detection.settings, extract };
    this.#options = { ...this.#options, extract };
    this.detection = { ...this.detection, settings: reading };
    this.spec = { ...this.spec, settings: reading, settingsId: idOfSettings(reading) };
  }

  /** A member of an archive belongs to a set within it, which is known only once the member is. */
  nameSet(setName: string): void {
    this.#options = { ...this.#options, setName };
    this.spec = { ...this.spec, names: this.#names };
  }

  /** For a source whose bytes are gone: it keeps its place among others, with no entries. */
  empty(): void {
    this.#isEmptied = true;
    this.spec = { ...this.spec, extent: { ...this.spec.extent, start: 0, size: 0 } };
  }

  close(): void {
    this.origin.close();
  }

  #detectAgain(options: SourceOptions, isTaken: (reading: ParseSettings) => boolean): void {
    try {
      const detection = detectSettings(this.origin, options);
      if (!isTaken(detection.settings)) return;
      this.detection = detection;
      this.spec = this.#makeSpec();
    } catch {
      // What has been added looks binary; it is shown as it is, like any line that does not parse.
    }
  }

  get #names(): string[] {
    return [this.name, this.origin.label, this.#options.setName ?? this.name];
  }

  #makeSpec(): SourceSpec {
    const { settings: reading } = this.detection;
    const geometry = this.#options.geometry ?? GEOMETRY;
    return {
      extent: shownExtent(this.origin, this.#options.salvage),
      settings: reading,
      settingsId: idOfSettings(reading),
      geometry,
      name: this.name,
      names: this.#names,
    };
  }
}
