import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { describeNames } from '../../../../shared/text/describe-count.ts';
import { messagesOf } from '../../../../shared/warning.ts';
import { isBinaryLogFormat } from '../../io/bytes/binary-log-signature.ts';
import { readRange } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import type { OpenedInput } from './opened-input.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import type { Origin } from '../../core/source/origin.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import type { TextStore } from '../../io/spool/text-store.ts';
import { writeCachedCheckpoints } from '../../io/checkpoints/checkpoint-cache.ts';
import { CheckpointedFile, type CheckpointedParts } from '../../io/checkpoints/checkpointed-file.ts';
import { SpanWriter } from '../../io/checkpoints/span-writer.ts';
import { CheckpointQueue } from '../../io/compression/checkpoint-queue.ts';
import { convertStream } from '../binary/convert-stream.ts';
import { SpooledText, type TextItem } from './spooled-text.ts';
import { ByteReader, type Chunks } from '../../io/compression/byte-reader.ts';
import { Corruption, Damage, Unreadable } from '../../io/compression/damage.ts';
import { decompress } from '../../io/compression/decompress.ts';
import { Layer } from '../../io/compression/layer.ts';
import type { ArchiveMembers } from '../../io/compression/archive-member.ts';
import { detectNamedContainer, SIGNATURE_BYTES } from '../../io/compression/detect-container.ts';
import * as tar from '../../io/compression/tar.ts';
import * as zip from '../../io/compression/zip.ts';

const READ_BYTES = 256 * 1024;
/** A zip of a .tar.gz of .gz files has four layers. */
const MAX_LAYERS = 6;
/** Each holds a descriptor. */
const MAX_SOURCES = 2000;
const MAX_REASONS_LISTED = 5;
/** How often extraction yields to the event loop. */
const YIELD_INTERVAL_MILLISECONDS = 8;
/** Archives made to be reproducible give their members a date in 1970 or 1980. */
const EARLIEST_REAL_TIME = Date.UTC(1981, 0);
const YEAR_MILLISECONDS = 366 * 86_400_000;

type Item = Pick<TextItem, 'name' | 'label' | 'modified' | 'isMember'> & {
  /** Set once a layer of the item has been decoded: its name describes only the outermost. */
  isDecoded?: boolean;
};

/** A date before 1970 reads as one far ahead, in zip's and in GNU tar's unsigned fields. */
const isRealTime = (time: number): boolean => time >= EARLIEST_REAL_TIME && time < Date.now() + YEAR_MILLISECONDS;

const displayName = (name: string): string => name.replace(/^(\.?\/)+/, '').replace(/\p{Cc}/gu, '\ufffd');

export interface ExtractOptions {
  /** The encoding that the user has named. */
  encoding: string | undefined;
  publish: (origin: Origin) => void;
  /** Given if the file can be read in place, should it hold a single text. */
  checkpointed: CheckpointedParts | null;
}

/** Takes a compressed file or an archive apart, layer by layer, and stores each text in it. */
class Extractor {
  readonly #file: OpenFile;
  readonly #input: OpenedInput;
  readonly #encoding: string | undefined;
  readonly #publish: (origin: Origin) => void;
  readonly #quota: SpoolQuota;
  readonly #checkpointed: CheckpointedParts | null;
  readonly #checkpoints: CheckpointQueue;
  readonly #texts: SpooledText[] = [];
  readonly #binaryNames: string[] = [];
  /**
   * Damage to an outer layer shows in the inner ones first. The outermost reports it, replacing the warning at this
   * index.
   */
  readonly #warningOf = new Map<Damage, number>();
  #pausedAt = Date.now();
  #hasExcluded = false;

  constructor(file: OpenFile, input: OpenedInput, { encoding, publish, checkpointed }: ExtractOptions) {
    this.#file = file;
    this.#input = input;
    this.#encoding = encoding;
    this.#publish = publish;
    this.#checkpointed = checkpointed;
    this.#checkpoints = new CheckpointQueue(checkpointed?.sparesDisk);
    this.#quota = checkpointed?.quota ?? new SpoolQuota(input.path, file.extent.size);
  }

  async run(): Promise<void> {
    const { path, warnings, sources } = this.#input;
    const item = { name: basename(path), label: path, modified: this.#file.stats.mtimeMs, isMember: false };
    await this.#readItem(this.#readFile(), item, new Layer(null));
    const names = this.#binaryNames;
    if (names.length > 0) {
      const message = `Skipped as binary in ${path}: ${describeNames(names)}.`;
      warnings.push({ code: 'binary-skipped', message, data: { names, archive: path } });
    }
    if (sources.length === 0) {
      const reasons = messagesOf(warnings.slice(0, MAX_REASONS_LISTED));
      if (this.#hasExcluded) reasons.push('The patterns leave out its files; check them.');
      throw new KerfError('failure', [`Found no text to read in ${path}.`, ...reasons].join(' '));
    }
  }

  async *#readFile(): Chunks {
    const { extent } = this.#file;
    for (let offset = 0; offset < extent.size; offset += READ_BYTES) {
      this.#input.advance(offset / extent.size);
      yield asBuffer(readRange(extent, offset, offset + READ_BYTES));
    }
  }

  /** Every layer is throttled, since one that is being skipped may expand as much as one that is spooled. */
  async *#throttled(chunks: Chunks, layer: Layer): Chunks {
    try {
      for await (const bytes of chunks) {
        if (Date.now() - this.#pausedAt >= YIELD_INTERVAL_MILLISECONDS) {
          await setImmediate();
          this.#pausedAt = Date.now();
        }
        throwIfCancelled(this.#input.signal);
        this.#quota.countDecompressed(bytes.length);
        layer.count(bytes);
        if (bytes.length > 0) yield bytes;
      }
    } catch (error) {
      layer.isCorrupt ||= error instanceof Corruption;
      throw error;
    }
  }

  /** Reads the file or a member, and turns damage to it into a warning. */
  async #readItem(chunks: Chunks, item: Item, layer: Layer): Promise<void> {
    try {
      await this.#readLayer(chunks, item, layer);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      // The checksum of a .tar.gz comes last, when the members that it covers have long been spooled.
      for (const text of this.#texts) text.withholdUnreliable();
      this.#input.isDamaged ||= error instanceof Unreadable;
      const { warnings, sources } = this.#input;
      const outcome = sources.length > 0 ? error.outcome : '';
      if (!this.#warningOf.has(error)) this.#warningOf.set(error, warnings.length);
      warnings[this.#warningOf.get(error)!] = {
        code: 'file-damaged',
        message: `${item.label} ${error.message} ${outcome}`.trimEnd(),
        data: { path: item.label, dataLost: error instanceof Unreadable },
      };
    }
  }

  async #readLayer(chunks: Chunks, item: Item, layer: Layer): Promise<void> {
    const input = new ByteReader(this.#throttled(chunks, layer));
    try {
      const format = await detectNamedContainer(await input.peek(SIGNATURE_BYTES), item.isDecoded ? '' : item.name);
      if (format === null) return await this.#spool(input, item, layer);
      if (layer.depth > 0) this.#checkpoints.isStopped = true;
      if (layer.depth === MAX_LAYERS)
        throw new Damage(`is nested more than ${MAX_LAYERS} layers deep. Extract it first.`);
      if (format === 'tar' || format === 'zip')
        await this.#readMembers({ tar, zip }[format].readMembers(input), item, layer);
      else if (isBinaryLogFormat(format)) {
        if (this.#isExcluded(item)) return;
        const text = convertStream(input, format, item.label, this.#quota);
        await this.#readLayer(text, { ...item, isDecoded: true }, new Layer(layer));
      } else {
        const checkpoints = this.#checkpointed && layer.depth === 0 ? this.#checkpoints : undefined;
        await this.#readLayer(decompress(input, format, checkpoints), { ...item, isDecoded: true }, new Layer(layer));
      }
      await readToChecksum(input, layer);
    } catch (error) {
      if (error instanceof Damage) await readToChecksum(input, layer, error);
      throw error;
    } finally {
      await chunks.return();
    }
  }

  async #readMembers(members: ArchiveMembers, archive: Item, layer: Layer): Promise<void> {
    this.#input.isArchive = true;
    for await (const { name, modified, offset, content } of members) {
      const item = {
        name: (archive.isMember ? `${archive.name}/` : '') + displayName(name),
        label: `${archive.label}/${displayName(name)}`,
        modified: isRealTime(modified) ? modified : archive.modified,
        isMember: true,
      };
      if (typeof content === 'string') {
        const message = `${item.label} ${content}`;
        this.#input.warnings.push({ code: 'archive-member-skipped', message, data: { path: item.label } });
      } else await this.#readItem(content, item, new Layer(layer, offset));
    }
  }

  #isExcluded({ isMember, name }: Item): boolean {
    const isExcluded = isMember && this.#input.includesMember?.(name) === false;
    this.#hasExcluded ||= isExcluded;
    return isExcluded;
  }

  async #spool(input: ByteReader, item: Item, layer: Layer): Promise<void> {
    const { path, sources } = this.#input;
    if (item.isMember && (await input.peek()).length === 0) return;
    if (this.#isExcluded(item)) return;
    if (sources.length === MAX_SOURCES) {
      throw new KerfError(
        'failure',
        `Stopped reading ${path}: it holds more than ${MAX_SOURCES} logs. Extract it, and open those you need.`,
      );
    }
    const details = { ...item, path, stats: this.#file.stats, encoding: this.#encoding };
    const checkpointed = layer.depth === 1 ? this.#checkpointed : null;
    let file: CheckpointedFile | undefined;
    const createStore = (): TextStore =>
      checkpointed
        ? new SpanWriter((file = new CheckpointedFile(checkpointed)), this.#checkpoints)
        : new Spool(item.label, this.#quota);
    const text = await SpooledText.open(input, details, createStore, () => layer.reliableBytes);
    if (text) {
      this.#texts.push(text);
      await text.fill(this.#input, this.#publish);
      if (file && !this.#input.isOnlyVerifying) writeCachedCheckpoints(file, this.#encoding, text.encoding);
      return;
    }
    // A garbled log may look binary, and only its checksum tells.
    await input.drain();
    this.#binaryNames.push(item.name);
  }
}

/**
 * A layer's checksum comes after its content, so it is read to its end even if the content has ended or failed. If
 * the layer is corrupt, that is the cause of `inner`, the damage to its content, and is thrown in its place.
 */
async function readToChecksum(input: ByteReader, layer: Layer, inner?: Damage): Promise<void> {
  if (!layer.parent) return;
  try {
    await input.drain();
  } catch (error) {
    const isOnlyTruncated = error instanceof Damage && !(error instanceof Corruption);
    if (!isOnlyTruncated || !(inner instanceof Corruption)) throw error;
    // The checksum that would have cleared the layer is missing.
    layer.isCorrupt = true;
  }
}

/** Adds the file's sources to the opened input, and releases the file. It never rejects: an error goes to `finish`. */
export async function extractFile(file: OpenFile, input: OpenedInput, options: ExtractOptions): Promise<void> {
  try {
    await new Extractor(file, input, options).run();
    input.finish(null);
  } catch (error) {
    input.finish(error as Error);
  } finally {
    file.release();
  }
}
