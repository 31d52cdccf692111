// An event log is a ring of chunks. Its header is out of date ("dirty") for as long as Windows has the file open, so
// the chunks are found by reading the whole file, and are put in order by the ids of their records.
import { crc32 } from 'node:zlib';
import { Damage, truncated, Unreadable } from '../../io/compression/damage.ts';
import type { BinaryFile } from './binary-file.ts';
import { countOfEntries, DAMAGED_FIELD, STEP_BYTES, type BinaryLogReader } from './binary-log.ts';
import { CHUNK_BYTES, CHUNK_START_BYTES, firstIdOf, readChunk, type Chunk, type EventRecord } from './evtx-chunk.ts';
import { ChunkParser, InvalidRecord } from './evtx-parser.ts';
import { xmlOfEvent } from './evtx-xml.ts';

const HEADER_BLOCK_BYTES = 4096;
const HEADER_BYTES = 128;
const CHUNK_COUNT_AT = 42;
const FLAGS_AT = 120;
const CHECKSUM_AT = 124;
const IS_DIRTY = 1;
const MAX_CHUNKS_PER_STEP = 16;
const UNUSED_CHUNK = Buffer.alloc(CHUNK_BYTES);

interface ListedChunk {
  index: number;
  firstId: number;
  /** False if the chunk is unused or its start is damaged. `firstId` is then that of the chunk before it. */
  hasOwnId: boolean;
}

const offsetOfChunk = (index: number): number => HEADER_BLOCK_BYTES + index * CHUNK_BYTES;
const highestId = (records: readonly EventRecord[]): number => Math.max(-1, ...records.map(({ id }) => id));

export class EvtxReader implements BinaryLogReader {
  readonly #file: BinaryFile;
  #header: Buffer;
  /** The oldest first. */
  #chunks: ListedChunk[];
  #position = 0;
  /** The chunk with the highest ids. */
  #newest: ListedChunk | undefined;
  /** The highest id that has been read. */
  #lastId = -1;
  /** After a refresh, the records up to this id are in the text already. */
  #skipsThrough = -1;
  #missingCount = 0;
  #unverifiedCount = 0;
  #damagedChunkCount = 0;
  #hasUnfinishedChunk = false;

  constructor(file: BinaryFile) {
    this.#file = file;
    file.refresh();
    this.#header = file.read(0, HEADER_BYTES);
    if (this.#header.length < HEADER_BYTES)
      throw new Damage('is incomplete: it ends within the header of a Windows event log.');
    this.#chunks = this.#listChunks();
  }

  get progress(): number {
    return this.#position / (this.#chunks.length || 1);
  }

  get isAtEnd(): boolean {
    return this.#position === this.#chunks.length;
  }

  get damage(): Damage | null {
    const losses: string[] = [];
    if (this.#missingCount > 0) losses.push(`${countOfEntries(this.#missingCount)} cannot be read`);
    if (this.#damagedChunkCount > 0)
      losses.push(`entries may be missing from ${this.#damagedChunkCount} of its chunks`);
    const unverified = `${countOfEntries(this.#unverifiedCount)} may be garbled, as a checksum is wrong`;
    const marked = this.#unverifiedCount > 0 ? `, and ${DAMAGED_FIELD}:* finds the unverified entries` : '';
    const outcome = `What can be read is shown${marked}.`;
    if (losses.length === 0 && this.#hasUnfinishedChunk)
      return new Damage(`was being written or is damaged: ${unverified}.`, outcome);
    if (this.#unverifiedCount > 0) losses.push(unverified);
    if (losses.length > 0) return new Unreadable(`is damaged: ${losses.join(', and ')}.`, outcome);
    return this.#isTruncated ? truncated() : null;
  }

  /** 0 if the header is damaged. A dirty header may count too few, but never too many. */
  get #statedChunkCount(): number {
    const header = this.#header;
    const isValid = crc32(header.subarray(0, FLAGS_AT)) === header.readUInt32LE(CHECKSUM_AT);
    return isValid ? header.readUInt16LE(CHUNK_COUNT_AT) : 0;
  }

  get #isTruncated(): boolean {
    const { size } = this.#file.stats;
    return size < offsetOfChunk(this.#statedChunkCount) || (size - HEADER_BLOCK_BYTES) % CHUNK_BYTES !== 0;
  }

  refresh(): ReturnType<BinaryLogReader['refresh']> {
    const before = this.#file.stats;
    const wasTruncated = this.#isTruncated;
    this.#file.refresh();
    const { size, mtimeMs } = this.#file.stats;
    const header = this.#file.read(0, HEADER_BYTES);
    // The rest of a file that was being copied may hold older records.
    if (size < before.size || header.length < HEADER_BYTES || (wasTruncated && size > before.size)) return 'rewritten';
    const isUntouched = size === before.size && mtimeMs === before.mtimeMs && header.equals(this.#header);
    // Windows writes through a memory mapping, which need not change the file's time.
    if (isUntouched && !this.#hasRecordsAfterLast()) return 'same';

    this.#header = header;
    const chunks = this.#listChunks().filter((chunk) => chunk.hasOwnId);
    const newestId = this.#newest ? highestId(this.#readChunk(this.#newest.index).records) : -1;
    // The log has been cleared.
    if (newestId < this.#lastId && (this.#newest?.firstId ?? -1) <= this.#lastId) return 'rewritten';
    const unreadFrom = chunks.findLastIndex((chunk) => chunk.firstId <= this.#lastId);
    // The ring may have wrapped around since the last refresh.
    if (unreadFrom < 0 && this.#lastId >= 0) this.#missingCount += chunks[0]!.firstId - this.#lastId - 1;
    this.#chunks = chunks.slice(Math.max(0, unreadFrom));
    this.#position = 0;
    this.#skipsThrough = this.#lastId;
    return 'grew';
  }

  read(): Buffer {
    const end = Math.min(this.#position + MAX_CHUNKS_PER_STEP, this.#chunks.length);
    let text = '';
    while (this.#position < end && text.length < STEP_BYTES) text += this.#convert(this.#chunks[this.#position++]!);
    return Buffer.from(text);
  }

  #listChunks(): ListedChunk[] {
    const chunks: ListedChunk[] = [];
    for (let index = 0; offsetOfChunk(index) < this.#file.stats.size; index++) {
      const ownId = firstIdOf(this.#file.read(offsetOfChunk(index), CHUNK_START_BYTES));
      chunks.push({ index, firstId: ownId ?? chunks.at(-1)?.firstId ?? 0, hasOwnId: ownId !== null });
    }
    chunks.sort((a, b) => a.firstId - b.firstId);
    this.#newest = chunks.findLast((chunk) => chunk.hasOwnId);
    return chunks;
  }

  #readChunk(index: number): Chunk & { bytes: Buffer } {
    const bytes = this.#file.read(offsetOfChunk(index), CHUNK_BYTES);
    return { ...readChunk(bytes), bytes };
  }

  /** Checks the newest chunk and those that may come after it: the next, and the first. */
  #hasRecordsAfterLast(): boolean {
    if (!(this.#header[FLAGS_AT]! & IS_DIRTY)) return false;
    const index = this.#newest?.index ?? 0;
    return [index, index + 1, 0].some((each) => highestId(this.#readChunk(each).records) > this.#lastId);
  }

  #convert(listed: ListedChunk): string {
    const { bytes, records, statedCount, failsChecksum } = this.#readChunk(listed.index);
    const isWhole = bytes.length === CHUNK_BYTES;
    const isReadAgain = listed.firstId <= this.#skipsThrough;
    const isBeingWritten = listed === this.#newest && (this.#header[FLAGS_AT]! & IS_DIRTY) !== 0;
    // A follower waits for the writer to update the checksum.
    if (isBeingWritten && failsChecksum && this.#skipsThrough >= 0) return '';
    if (statedCount === null && isWhole && !isReadAgain) {
      const isUnused = bytes.equals(UNUSED_CHUNK) && (listed.index >= this.#statedChunkCount || !this.#newest);
      const hasAllRecords = records.length > 0 && !failsChecksum;
      if (!isUnused && !hasAllRecords && !isBeingWritten) this.#damagedChunkCount++;
    }
    if (statedCount !== null && isWhole && !isReadAgain)
      this.#missingCount += Math.max(0, statedCount - records.length);

    const parser = new ChunkParser(bytes);
    const mark = failsChecksum ? `${DAMAGED_FIELD}="true"` : '';
    const hadUnverified = this.#unverifiedCount > 0;
    this.#lastId = Math.max(this.#lastId, highestId(records));
    let text = '';
    for (const { id, start, end } of records) {
      if (id <= this.#skipsThrough) continue;
      try {
        text += `${xmlOfEvent(parser.parse(start, end), mark)}\n`;
        if (failsChecksum) this.#unverifiedCount++;
      } catch (error) {
        if (!(error instanceof InvalidRecord)) throw error;
        this.#missingCount++;
      }
    }
    if (failsChecksum && text !== '') this.#hasUnfinishedChunk = isBeingWritten && !hadUnverified;
    return text;
  }
}
