import { isAscii } from 'node:buffer';
import { isCancelled } from '../../../../shared/errors.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { isReadInPlace } from '../../io/bytes/codecs.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import type { OpenedInput } from './opened-input.ts';
import type { Origin } from '../../core/source/origin.ts';
import { isBinary } from '../../io/encoding/refuse-binary.ts';
import { recordSeparatorOf, sampleBytes, sniffEncoding, type Encoding } from '../../io/encoding/sniff-text.ts';
import type { ByteReader } from '../../io/compression/byte-reader.ts';
import { decoderFor, lineSplitterFor, type Converter } from '../../io/encoding/convert-text.ts';
import type { TextStore } from '../../io/spool/text-store.ts';

/** A text's encoding is detected from this much of it. */
const SNIFFED_BYTES = 64 * 1024;
/** Enough for the first screen and a fair guess at the format. */
const FIRST_SHOWN_BYTES = 256 * 1024;
const SEARCH_STEP_BYTES = 64 * 1024;

export interface TextItem extends Pick<Origin, 'path' | 'name' | 'label' | 'stats' | 'modified'> {
  /** The encoding that the user has named. */
  encoding: string | undefined;
  /** A binary member is skipped; a binary file is refused by its source. */
  isMember: boolean;
}

/** Where a chunk ended, in the input and in the spool. Only within one that was not converted do offsets carry over. */
interface ChunkEnd {
  input: number;
  spool: number;
  isConverted: boolean;
}

/** The offset after the last line feed, or 0. */
function endOfWholeLines(extent: Extent): number {
  for (let end = extent.size; end > 0; end -= SEARCH_STEP_BYTES) {
    const start = Math.max(0, end - SEARCH_STEP_BYTES);
    const found = readRange(extent, start, end).lastIndexOf(LINE_FEED);
    if (found >= 0) return start + found + 1;
  }
  return 0;
}

/** A stream of text that is copied to a store, and converted on the way if need be. */
export class SpooledText {
  readonly #input: ByteReader;
  readonly #spool: TextStore;
  readonly #origin: Origin;
  readonly #isEncodingNamed: boolean;
  readonly #splitLines: Converter;
  readonly #reliableInputBytes: () => number;
  readonly #chunkEnds: ChunkEnd[] = [];
  /** Whether the input failed, which may have been in the middle of a line. */
  #isCutOff = false;

  /** Null for a member that is not text. `reliableInputBytes` is Infinity for as long as no corruption is known. */
  static async open(
    input: ByteReader,
    item: TextItem,
    createStore: () => TextStore,
    reliableInputBytes: () => number,
  ): Promise<SpooledText | null> {
    await input.skipPadding(4);
    const ahead = await input.peek(SNIFFED_BYTES);
    // Garbled bytes must not decide how the good ones before them are read.
    const reliable = Math.max(0, reliableInputBytes() - input.position);
    const head = ahead.subarray(0, Math.min(SNIFFED_BYTES, reliable || Infinity));
    const encoding = await sniffEncoding([head], item.encoding);
    const decodedHead = (await decoderFor(encoding.name))(head);
    if (item.isMember && isBinary(decodedHead)) return null;
    const separator = recordSeparatorOf([decodedHead]);
    const split = lineSplitterFor(separator);
    // A splitter may change its input, which a decoder may still refer to.
    const splitLines: Converter = separator === 'line feeds' ? split : (bytes) => split(Buffer.from(bytes));
    return new SpooledText(input, item, createStore(), encoding, splitLines, reliableInputBytes);
  }

  private constructor(
    input: ByteReader,
    item: TextItem,
    spool: TextStore,
    encoding: Encoding,
    splitLines: Converter,
    reliableInputBytes: () => number,
  ) {
    this.#input = input;
    this.#spool = spool;
    this.#isEncodingNamed = item.encoding !== undefined;
    this.#splitLines = splitLines;
    this.#reliableInputBytes = reliableInputBytes;
    const { file } = spool;
    this.#origin = {
      ...item,
      file,
      encoding,
      isFilling: true,
      refresh: () => file.refresh(),
      close: () => spool.close(),
    };
  }

  /**
   * `publish` is given the spool, and owns it, as soon as there is enough to show, or else when the input ends or
   * fails.
   */
  async fill(input: OpenedInput, publish: (origin: Origin) => void): Promise<void> {
    let isPublished = false;
    const publishOnce = (): void => {
      if (isPublished) return;
      isPublished = true;
      this.#origin.refresh();
      publish(this.#origin);
    };
    try {
      await this.#copy(() => {
        if (this.#spool.size >= FIRST_SHOWN_BYTES) publishOnce();
        input.changes.emit();
        return !input.isOnlyVerifying;
      });
      this.#spool.end?.(!input.isOnlyVerifying);
      await this.#input.drain();
      await this.#guessEncodingFromAll();
    } catch (error) {
      if (isCancelled(error)) throw error;
      this.#isCutOff = true;
      try {
        this.#spool.end?.(false);
      } finally {
        this.withholdUnreliable();
      }
      await this.#guessEncodingFromAll();
      throw error;
    } finally {
      this.#origin.isFilling = false;
      publishOnce();
    }
  }

  /** Ends the reliable text at the last whole line that damage cannot have touched. The rest is kept for salvage. */
  withholdUnreliable(): void {
    if (this.#spool.isClosed) return;
    const reliable = this.#reliableInputBytes();
    if (!this.#isCutOff && reliable >= this.#input.position) return;
    const end = endOfWholeLines(this.#extent(this.#spoolOffsetOf(reliable)));
    if (end < this.#spool.size) this.#origin.reliableBytes = end;
  }

  get encoding(): Encoding {
    return this.#origin.encoding;
  }

  get #mayGuessEncoding(): boolean {
    return !this.#isEncodingNamed && isReadInPlace(this.#origin.encoding.name);
  }

  #extent(size: number): Extent {
    return { ...this.#spool.extent, size };
  }

  #spoolOffsetOf(inputOffset: number): number {
    const index = this.#chunkEnds.findIndex((end) => end.input > inputOffset);
    const end = this.#chunkEnds[index];
    if (!end) return this.#spool.size;
    const start = this.#chunkEnds[index - 1]?.spool ?? 0;
    return end.isConverted ? start : Math.max(start, end.spool - (end.input - inputOffset));
  }

  /** `onGrowth` says whether to go on. */
  async #copy(onGrowth: () => boolean): Promise<void> {
    const input = this.#input;
    let decode = await decoderFor(this.#origin.encoding.name);
    // ASCII says nothing of the encoding, so the choice stays open until something else comes.
    let isEncodingOpen = this.#mayGuessEncoding && isAscii((await input.peek()).subarray(0, SNIFFED_BYTES));
    for (let bytes = await input.peek(); bytes.length > 0; bytes = await input.peek()) {
      if (isEncodingOpen && !isAscii(bytes)) {
        isEncodingOpen = false;
        bytes = await input.peek(bytes.length + SNIFFED_BYTES);
        this.#origin.encoding = await sniffEncoding([bytes]);
        decode = await decoderFor(this.#origin.encoding.name);
      }
      // If the end of the reliable text is known already, a chunk ends there, so that none of it is withheld.
      const reliable = this.#reliableInputBytes() - input.position;
      if (reliable > 0) bytes = bytes.subarray(0, Math.min(reliable, bytes.length));
      input.skip(bytes.length);
      const converted = this.#splitLines(decode(bytes));
      this.#spool.append(converted, converted === bytes && this.#spool.size + bytes.length === input.position);
      const end = { input: input.position, spool: this.#spool.size, isConverted: converted !== bytes };
      // Unconverted chunks in a row count as one, so that the list does not grow with the file.
      if (!end.isConverted && this.#chunkEnds.at(-1)?.isConverted === false) this.#chunkEnds.pop();
      this.#chunkEnds.push(end);
      if (!onGrowth()) return;
    }
  }

  /** Unconverted bytes can all be sampled for a guess, as in a file that is not compressed. */
  async #guessEncodingFromAll(): Promise<void> {
    const size = this.#origin.reliableBytes ?? this.#spool.size;
    if (!this.#origin.encoding.isGuess || !this.#mayGuessEncoding || size === 0) return;
    const encoding = await sniffEncoding(sampleBytes(this.#extent(size)));
    if (isReadInPlace(encoding.name)) this.#origin.encoding = encoding;
  }
}
