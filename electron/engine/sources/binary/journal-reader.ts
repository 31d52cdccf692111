// Walks a journal's objects in the order of the file, which is the order in which entries were logged. The file's own
// indexes are not used, so damage to them loses nothing, and after damage the walk resumes at the next entry object.
import { Damage, truncated, Unreadable } from '../../io/compression/damage.ts';
import { readUint64, type BinaryFile } from './binary-file.ts';
import { countOfEntries, DAMAGED_FIELD, STEP_BYTES, type BinaryLogReader } from './binary-log.ts';
import { convertEntry, isEntrySize } from './journal-entry.ts';
import { JournalFields } from './journal-fields.ts';
import {
  hasValidSize,
  isHeaderDamaged,
  KNOWN_FLAGS,
  MIN_HEADER_BYTES,
  OBJECT_HEADER_BYTES,
  readHeader,
  type JournalHeader,
} from './journal-header.ts';
import { loadDecompressor, MAX_PAYLOAD_BYTES, type Decompressor } from './journal-payloads.ts';
import { JournalWindow } from './journal-window.ts';

/** An object starts at a multiple of this. */
const ALIGNMENT = 8;
const ENTRY_OBJECT = 3;
const MAX_OBJECT_TYPE = 7;
/** Bounds a step that finds no entries. */
const MAX_OBJECTS_PER_STEP = 100_000;

const aligned = (size: number): number => Math.ceil(size / ALIGNMENT) * ALIGNMENT;

export class JournalReader implements BinaryLogReader {
  isAtEnd = false;

  readonly #file: BinaryFile;
  readonly #window: JournalWindow;
  readonly #fields: JournalFields;
  /** If so, the header cannot say where the entries end, and the whole file is searched. */
  readonly #isHeaderDamaged: boolean;
  #header: JournalHeader;
  /** Where the next object starts, or where the search for one goes on. */
  #offset: number;
  /** Where a search starts if `#offset` holds no object: the size that led there may be the damaged part. */
  #searchFrom: number;
  #isSearching = false;
  #text = '';
  #entryCount = 0;
  #damagedCount = 0;
  #oversizedCount = 0;
  #hasSkippedBytes = false;
  #isTruncated = false;

  static async open(file: BinaryFile): Promise<JournalReader> {
    const header = readHeader(file);
    if (!header) throw new Damage('is incomplete: it ends within the header of a systemd journal.');
    if (header.flags & ~KNOWN_FLAGS) {
      throw new Unreadable(
        'is a systemd journal with features that Kerf does not know, or a damaged one. ' +
          'Export it with journalctl --file FILE -o json --all.',
      );
    }
    file.refresh();
    return new JournalReader(file, header, await loadDecompressor(header.flags));
  }

  private constructor(file: BinaryFile, header: JournalHeader, decompress: Decompressor) {
    this.#file = file;
    this.#header = header;
    this.#window = new JournalWindow(file);
    this.#fields = new JournalFields(this.#window, header, decompress);
    this.#isHeaderDamaged = isHeaderDamaged(header, file);
    this.#offset = hasValidSize(header) ? aligned(header.size) : MIN_HEADER_BYTES;
    this.#searchFrom = MIN_HEADER_BYTES;
  }

  get progress(): number {
    const end = this.#isHeaderDamaged ? Infinity : this.#header.lastObjectOffset + 1;
    return this.#offset / Math.min(end, this.#file.stats.size);
  }

  get damage(): Damage | null {
    const missing = this.#header.entryCount - this.#entryCount;
    const hasLostEntries = missing > 0 && (this.#hasSkippedBytes || !this.#isTruncated);
    const losses: string[] = [];
    if (hasLostEntries) losses.push(`${countOfEntries(missing)} cannot be read`);
    else if (this.#isHeaderDamaged) losses.push('entries may be missing, as its header is not valid');
    if (this.#damagedCount > 0) losses.push(`fields are missing or wrong in ${countOfEntries(this.#damagedCount)}`);
    const isDamaged = losses.length > 0;
    if (this.#oversizedCount > 0)
      losses.push(
        `fields over ${MAX_PAYLOAD_BYTES / 2 ** 20} MiB are left out of ${countOfEntries(this.#oversizedCount)}`,
      );
    const marked = this.#damagedCount + this.#oversizedCount > 0 ? `, and ${DAMAGED_FIELD}:* finds those entries` : '';
    const outcome = `The rest is shown${marked}.`;
    if (isDamaged) return new Unreadable(`is damaged: ${losses.join(', and ')}.`, outcome);
    if (losses.length > 0) return new Unreadable(`is not shown in full: ${losses[0]!}.`, outcome);
    if (this.#isTruncated) return truncated();
    return this.#hasSkippedBytes
      ? new Damage('is damaged.', 'All the entries that its header counts are shown.')
      : null;
  }

  refresh(): ReturnType<BinaryLogReader['refresh']> {
    // The header is read first, so all objects before the last one that it names are complete in what is read later.
    const before = { header: this.#header, size: this.#file.stats.size };
    const header = readHeader(this.#file);
    this.#file.refresh();
    if (!header?.fileId.equals(before.header.fileId) || header.entryCount < before.header.entryCount)
      return 'rewritten';
    if (header.entryCount === before.header.entryCount && this.#file.stats.size === before.size) return 'same';
    this.#header = header;
    this.#window.clear();
    this.isAtEnd = this.#isTruncated = false;
    return 'grew';
  }

  read(): Buffer {
    for (let count = 0; count < MAX_OBJECTS_PER_STEP && this.#text.length < STEP_BYTES && !this.isAtEnd; count++)
      this.isAtEnd = !this.#advance();
    if (this.isAtEnd) {
      this.#window.clear();
      this.#fields.clear();
    }
    const text = Buffer.from(this.#text, 'latin1');
    this.#text = '';
    return text;
  }

  /** Reads one object, or tries one offset of a search. False if there is nothing more to read for now. */
  #advance(): boolean {
    const offset = this.#offset;
    const { lastObjectOffset, isOnline, entryCount } = this.#header;
    const size = this.#sizeOfObject(offset);
    if (size === 'truncated') {
      this.#isTruncated =
        offset <= lastObjectOffset && !(this.#isSearching && this.#file.stats.size > lastObjectOffset);
      return false;
    }
    // The writer fills an object after it has updated the header. After a crash, the header may also be out of date.
    // An offline file can go online at any time; but if entries are still missing, its header may be the damaged part.
    const mayBeUnfinished =
      !this.#isHeaderDamaged &&
      (isOnline ? offset >= lastObjectOffset : offset > lastObjectOffset && this.#entryCount >= entryCount);
    const isEntry = size !== null && this.#window.bytes[offset - this.#window.start] === ENTRY_OBJECT;
    if (size !== null && (isEntry ? this.#readEntry(offset, size, mayBeUnfinished) : !this.#isSearching)) {
      this.#isSearching = false;
      this.#offset = offset + aligned(size);
      this.#searchFrom = offset + OBJECT_HEADER_BYTES;
      return true;
    }
    if (mayBeUnfinished) return false;
    this.#offset = this.#isSearching ? offset + ALIGNMENT : this.#searchFrom;
    this.#isSearching = this.#hasSkippedBytes = true;
    return true;
  }

  /** Null if no valid object starts here. */
  #sizeOfObject(offset: number): number | null | 'truncated' {
    const at = this.#window.moveTo(offset, OBJECT_HEADER_BYTES);
    if (at < 0) return 'truncated';
    const { bytes } = this.#window;
    const type = bytes[at]!;
    if (type === 0 || type > MAX_OBJECT_TYPE) return null;
    const size = readUint64(bytes, at + 8);
    if (size < OBJECT_HEADER_BYTES || (type === ENTRY_OBJECT && !isEntrySize(size, this.#header))) return null;
    const { lastObjectOffset } = this.#header;
    if (offset < lastObjectOffset && offset + size > lastObjectOffset) return null;
    if (offset + size <= this.#file.stats.size) return size;
    return this.#isSearching ? null : 'truncated';
  }

  #readEntry(offset: number, size: number, mustBeIntact: boolean): boolean {
    if (this.#window.moveTo(offset, size) < 0) return false;
    const entry = convertEntry(this.#window.read(offset, size), offset, this.#header, this.#fields);
    if (!entry || (mustBeIntact && (entry.isDamaged || entry.hasOversizedField))) return false;
    this.#text += entry.line;
    this.#entryCount++;
    if (entry.isDamaged) this.#damagedCount++;
    if (entry.hasOversizedField) this.#oversizedCount++;
    return true;
  }
}
