import type { Parser } from '../../../../shared/format/parse/parser.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { LogFile } from '../../io/bytes/log-file.ts';
import { idOfSettings, parserFor } from '../blocks/parser-cache.ts';
import { GEOMETRY, type Geometry, type SourceSpec } from '../blocks/source-spec.ts';
import type { Pool } from '../pool/pool.ts';
import { detectSettings, isSameFormat, type Detection, type ParseOptions } from './detect-settings.ts';
import { EntryFinder } from './entry-finder.ts';
import { FormatSearch, startOfLastLine } from './format-search.ts';
import { isMisreadingExplained, joinedRecordWarning } from './misread-warnings.ts';
import { runsNewestFirst } from './newest-first.ts';
import { inPlace, visibleExtent, type Origin } from './origin.ts';
import { redetectAfterGrowth } from './redetect-settings.ts';
import { changeAfterGrowth, type SourceChange } from './source-change.ts';
import { SourceTasks } from './source-tasks.ts';

export type { SourceChange };

/** New text is checked for another format before anyone reads it, unless more than this arrives at once. */
const MAX_CHECKED_GROWTH_BYTES = 16 * 1024 * 1024;
/** The order of a shorter source is checked again when it grows. */
const MIN_RELIABLE_ORDER_BYTES = 64 * 1024;

/** A row can only be parsed whole. */
const GEOMETRY_OF_ROWS: Geometry = { ...GEOMETRY, entryBytes: 256 * 1024 * 1024 };

export interface SourceOptions extends ParseOptions {
  geometry?: Geometry;
  /** Replaces the file's own name. A member of an archive keeps its own. */
  name?: string;
  /** The name of the rotation set that the file belongs to. */
  setName?: string;
}

/** Holds the current snapshot of one log: its bytes and the settings that they are parsed with. */
export class Source {
  readonly origin: Origin;
  /** The user's file; for a member of an archive, the archive. */
  readonly path: string;
  readonly name: string;
  readonly file: LogFile;
  readonly tasks: SourceTasks;
  detection: Detection;
  /** Whether text was still being decompressed or converted when the source was last refreshed. */
  isFilling: boolean;
  /** The current snapshot. It is replaced, never changed. */
  spec: SourceSpec;
  /** Whether a refresh has added a format that text which was read before is in. */
  hasLateFormat = false;

  readonly #formatSearch = new FormatSearch();
  #isScannedForFormats = false;
  #options: SourceOptions;
  #finder: EntryFinder | undefined;
  #isEmptied = false;
  #isNewestFirst: boolean | undefined;

  /** Takes ownership of the origin. A path is read in place as UTF-8; `openPath` opens any kind of file. */
  constructor(origin: Origin | string, options: SourceOptions, pool: Pool, detection?: Detection) {
    this.origin = typeof origin === 'string' ? inPlace(origin) : origin;
    this.path = this.origin.path;
    this.name = this.origin.label === this.path ? (options.name ?? this.origin.name) : this.origin.name;
    this.isFilling = this.origin.isFilling;
    this.#options = options;
    this.file = this.origin.file;
    this.tasks = new SourceTasks(this, pool);
    try {
      this.detection = detection ?? detectSettings(this.origin, options);
    } catch (error) {
      this.origin.close();
      throw error;
    }
    this.spec = this.#snapshot();
  }

  get parser(): Parser {
    return parserFor(this.spec);
  }

  /** Finds entry starts and times in the current snapshot. */
  get finder(): EntryFinder {
    if (this.#finder?.spec !== this.spec) this.#finder = new EntryFinder(this.spec);
    return this.#finder;
  }

  /** Cursors depend on it, so it changes only when the source is reread. */
  get isNewestFirst(): boolean {
    return (this.#isNewestFirst ??= runsNewestFirst(this.finder));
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

  blockOf(offset: number): number {
    return Math.floor(offset / this.spec.geometry.blockBytes);
  }

  startOfBlock(block: number): number {
    return block * this.spec.geometry.blockBytes;
  }

  /** Takes a new snapshot if the origin has changed, and says how it differs from the last. */
  refresh(): SourceChange {
    if (this.#isEmptied) return { kind: 'same' };
    try {
      const change = this.#refresh();
      if (change.kind === 'reread') this.#isNewestFirst = undefined;
      // A task failed, yet the old content is back, as when `cp` writes a longer version. That work must start again.
      return this.tasks.takeContentFailure() && change.kind !== 'rewritten' ? { kind: 'reread' } : change;
    } catch (error) {
      if (error instanceof ContentChangedError) return { kind: 'rewritten' };
      throw error;
    }
  }

  /** Parses the same text with other overrides. If they are invalid it throws, and the source stays as it was. */
  reread(overrides: ParseOptions): void {
    if (this.#isEmptied) return;
    const { geometry, name, setName, holdsRows } = this.#options;
    this.detection = detectSettings(this.origin, { ...overrides, holdsRows }, this.detection.exampleOffsets);
    this.#formatSearch.reset();
    this.#isScannedForFormats = false;
    this.#options = { ...overrides, geometry, name, setName, holdsRows };
    this.spec = this.#snapshot();
    this.#isNewestFirst = undefined;
  }

  /** Reads the whole source on this thread, once, for `addFormats`. */
  scanForFormats(): void {
    if (this.#isScannedForFormats) return;
    this.#formatSearch.scan(this.spec, 0);
    this.#isScannedForFormats = true;
  }

  /** Like `scanForFormats`, for the lines that start in `[from, until)`. */
  scanRangeForFormats(from: number, until: number): void {
    this.#formatSearch.scan(this.spec, from, until);
  }

  /** Adds the formats of the unmatched lines that reading has come across. If there is one, takes a new snapshot. */
  addFormats(): boolean {
    const noted = this.#isEmptied ? [] : this.#formatSearch.takeOffsets(this.spec.extent);
    if (noted.length === 0) return false;
    const joined = this.detection.warnings.flatMap(({ code, data }) => (code === 'records-joined' ? data.offset : []));
    const detection = this.#formatSearch.redetect(this.origin, this.#options, this.spec, this.detection, noted);
    if (detection) {
      this.detection = detection;
      this.spec = { ...this.#snapshot(), extent: this.spec.extent };
      this.#isNewestFirst = undefined;
    }
    this.#warnIfJoined([...joined, ...noted]);
    return detection !== null;
  }

  /** Changes only the extracted fields: entries, times and levels stay, and so does an index of them. */
  extract(extract: string[] | undefined): void {
    const settings = { ...this.detection.settings, extract };
    this.#options = { ...this.#options, extract };
    this.detection = { ...this.detection, settings };
    this.spec = { ...this.spec, settings, settingsId: idOfSettings(settings) };
  }

  /** The rotation set of an archive's member is known only after the member has been opened. */
  nameSet(setName: string): void {
    this.#options = { ...this.#options, setName };
    this.spec = { ...this.spec, names: this.#names };
  }

  /** For a source whose bytes are gone: it keeps its slot in the source set, with no entries. */
  empty(): void {
    this.#isEmptied = true;
    this.spec = { ...this.spec, extent: { ...this.spec.extent, start: 0, size: 0 } };
  }

  close(): void {
    this.origin.close();
  }

  #refresh(): SourceChange {
    const { origin, spec: before } = this;
    const change = origin.refresh();
    if (change === 'same' && this.file.takeModificationInPlace()) {
      this.spec = this.#snapshot();
      return { kind: 'reread' };
    }
    const hasFilled = this.isFilling && !origin.isFilling;
    if (change === 'rewritten') return { kind: change };
    const isLate = !origin.isFilling && this.addFormats();
    this.hasLateFormat ||= isLate;
    if (change === 'same' && !hasFilled) return { kind: isLate ? 'reread' : 'same' };
    this.isFilling = origin.isFilling;
    this.spec = this.#snapshot();
    const detection = redetectAfterGrowth(origin, this.#options, this.detection, { before, hasFilled });
    if (detection !== this.detection) {
      this.detection = detection;
      this.spec = this.#snapshot();
    }
    if (!this.isFilling) this.#checkGrowth(before);
    const mayHaveTurned = this.#isNewestFirst !== undefined && before.extent.size < MIN_RELIABLE_ORDER_BYTES;
    if (mayHaveTurned && this.#isNewestFirst !== runsNewestFirst(this.finder)) return { kind: 'reread' };
    return changeAfterGrowth(before, this.spec);
  }

  /** For unmatched lines that have had their chance to be given a format. */
  #warnIfJoined(offsets: number[]): void {
    const { warnings } = this.detection;
    const warning = isMisreadingExplained(warnings)
      ? null
      : joinedRecordWarning(this.spec.extent, this.parser, offsets);
    if (warning) this.detection = { ...this.detection, warnings: [...warnings, warning] };
  }

  #checkGrowth(before: SourceSpec): void {
    const isRedetected = !isSameFormat(before.settings, this.spec.settings);
    if (isRedetected) this.#formatSearch.reset();
    // The last line may have been half written.
    const from = isRedetected ? 0 : startOfLastLine(before.extent);
    if (this.size - from > MAX_CHECKED_GROWTH_BYTES) return;
    this.#formatSearch.scan(this.spec, from);
    this.addFormats();
  }

  get #names(): string[] {
    return [this.name, this.origin.label, this.#options.setName ?? this.name];
  }

  #snapshot(): SourceSpec {
    const { settings } = this.detection;
    return {
      extent: visibleExtent(this.origin, this.#options.salvage),
      settings,
      settingsId: idOfSettings(settings),
      geometry: this.#options.holdsRows ? GEOMETRY_OF_ROWS : (this.#options.geometry ?? GEOMETRY),
      name: this.name,
      names: this.#names,
      unmatchedOffsets: this.#formatSearch.offsets,
    };
  }
}
