import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../../../shared/cancellation.ts';
import { KerfError } from '../../../shared/errors.ts';
import { describeNames } from '../../../shared/text/describe-count.ts';
import { readRange } from '../bytes/extent.ts';
import { asBuffer } from '../bytes/kernels.ts';
import type { Intake } from '../source/intake.ts';
import type { OpenFile } from '../source/open-file.ts';
import type { Origin } from '../source/origin.ts';
import { Allowance } from '../spool/allowance.ts';
import { spoolText, type TextItem } from '../spool/spool-text.ts';
import { ByteReader, type Chunks } from './byte-reader.ts';
import { Damage } from './damage.ts';
import { decompress } from './decompress.ts';
import type { Members } from './member.ts';
import { packingOf, TELLING_BYTES } from './packing.ts';
import * as tar from './tar.ts';
import * as zip from './zip.ts';

const READ_BYTES = 256 * 1024;
/** A zip of a .tar.gz of .gz files has four layers. */
const MOST_LAYERS = 6;
/** Each holds a descriptor. */
const MOST_SOURCES = 2000;
const MOST_REASONS_LISTED = 5;
/** The thread gets to its other work this often. */
const STRETCH_MILLISECONDS = 8;
/** Archives made to be reproducible give their members a date in 1970 or 1980. */
const EARLIEST_REAL_TIME = Date.UTC(1981, 0);
const YEAR_MILLISECONDS = 366 * 86_400_000;

type Item = Pick<TextItem, 'name' | 'label' | 'modified' | 'isMember'>;

/** A date before 1970 reads as one far ahead, in zip's and in GNU tar's unsigned fields. */
const isRealTime = (time: number): boolean => time >= EARLIEST_REAL_TIME && time < Date.now() + YEAR_MILLISECONDS;

const shownName = (name: string): string => name.replace(/^(\.?\/)+/, '').replace(/\p{Cc}/gu, '\ufffd');

/** Takes a packed file apart, layer by layer, and spools each text in it. */
class Unpacker {
  readonly #file: OpenFile;
  readonly #intake: Intake;
  readonly #encoding: string | undefined;
  readonly #publish: (origin: Origin) => void;
  readonly #allowance: Allowance;
  readonly #binaryNames: string[] = [];
  /** Damage to an outer layer shows in the inner ones first. The outermost reports it, in the same place. */
  readonly #warningOf = new Map<Damage, number>();
  #pausedAt = Date.now();
  #hasLeftOut = false;

  constructor(file: OpenFile, intake: Intake, encoding: string | undefined, publish: (origin: Origin) => void) {
    this.#file = file;
    this.#intake = intake;
    this.#encoding = encoding;
    this.#publish = publish;
    this.#allowance = new Allowance(intake.path, file.extent.size);
  }

  async run(): Promise<void> {
    const { path, warnings, sources } = this.#intake;
    const item = { name: basename(path), label: path, modified: this.#file.stats.mtimeMs, isMember: false };
    await this.#unpackItem(this.#readFile(), item, 0);
    if (this.#binaryNames.length > 0)
      warnings.push(`Skipped as binary in ${path}: ${describeNames(this.#binaryNames)}.`);
    if (sources.length === 0) {
      const reasons = warnings.slice(0, MOST_REASONS_LISTED);
      if (this.#hasLeftOut) reasons.push('The patterns leave out its files; check them.');
      throw new KerfError('failure', [`Found no text to read in ${path}.`, ...reasons].join(' '));
    }
  }

  async *#readFile(): Chunks {
    const { extent } = this.#file;
    for (let offset = 0; offset < extent.size; offset += READ_BYTES) {
      this.#intake.advance(offset / extent.size);
      yield asBuffer(readRange(extent, offset, offset + READ_BYTES));
    }
  }

  /** Every layer is paced, since one that is being skipped may expand as much as one that is spooled. */
  async *#paced(chunks: Chunks): Chunks {
    for await (const bytes of chunks) {
      if (Date.now() - this.#pausedAt >= STRETCH_MILLISECONDS) {
        await setImmediate();
        this.#pausedAt = Date.now();
      }
      throwIfCancelled(this.#intake.signal);
      this.#allowance.pass(bytes.length);
      yield bytes;
    }
  }

  async #unpackItem(chunks: Chunks, item: Item, layers: number): Promise<void> {
    try {
      await this.#unpackLayer(chunks, item, layers);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      const { warnings, sources } = this.#intake;
      const outcome = sources.length > 0 ? error.outcome : '';
      if (!this.#warningOf.has(error)) this.#warningOf.set(error, warnings.length);
      warnings[this.#warningOf.get(error)!] = `${item.label} ${error.message} ${outcome}`.trimEnd();
    }
  }

  async #unpackLayer(chunks: Chunks, item: Item, layers: number): Promise<void> {
    const input = new ByteReader(this.#paced(chunks));
    try {
      const packing = packingOf(await input.peek(TELLING_BYTES));
      if (packing === null) return await this.#spool(input, item);
      if (layers === MOST_LAYERS) throw new Damage(`is packed more than ${MOST_LAYERS} layers deep. Unpack it first.`);
      if (packing === 'tar' || packing === 'zip')
        return await this.#unpackMembers({ tar, zip }[packing].membersOf(input), item, layers + 1);
      await this.#unpackLayer(decompress(input, packing), item, layers + 1);
    } finally {
      await chunks.return();
    }
  }

  async #unpackMembers(members: Members, archive: Item, layers: number): Promise<void> {
    this.#intake.isArchive = true;
    for await (const { name, modified, content } of members) {
      const item = {
        name: (archive.isMember ? `${archive.name}/` : '') + shownName(name),
        label: `${archive.label}/${shownName(name)}`,
        modified: isRealTime(modified) ? modified : archive.modified,
        isMember: true,
      };
      if (typeof content === 'string') this.#intake.warnings.push(`${item.label} ${content}`);
      else await this.#unpackItem(content, item, layers);
    }
  }

  async #spool(input: ByteReader, item: Item): Promise<void> {
    const { path, sources } = this.#intake;
    if (item.isMember && this.#intake.takesMember?.(item.name) === false) {
      this.#hasLeftOut = true;
      return;
    }
    if (item.isMember && (await input.peek()).length === 0) return;
    if (sources.length === MOST_SOURCES) {
      throw new KerfError(
        'failure',
        `Stopped reading ${path}: it holds more than ${MOST_SOURCES} logs. Unpack it, and open those you need.`,
      );
    }
    const text = { ...item, path, stats: this.#file.stats, encoding: this.#encoding };
    const isText = await spoolText(input, text, this.#allowance, this.#publish, () => this.#intake.changes.announce());
    if (!isText) this.#binaryNames.push(item.name);
  }
}

/** Fills the intake, and lets go of the file. It never rejects: the intake is told how it ended. */
export async function unpackFile(
  file: OpenFile,
  intake: Intake,
  encoding: string | undefined,
  publish: (origin: Origin) => void,
): Promise<void> {
  try {
    await new Unpacker(file, intake, encoding, publish).run();
    intake.finish(null);
  } catch (error) {
    intake.finish(error as Error);
  } finally {
    file.release();
  }
}
