// `kerf slice --to`.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { KerfError } from '../../../shared/errors.ts';
import { HOUR, MILLISECOND } from '../../../shared/time/micros.ts';
import { oversizedWarning, readMessageLimit } from '../../../shared/syslog/message-size.ts';
import type { Framing, SyslogOptions } from '../../../shared/syslog/syslog-options.ts';
import { describeFileError } from '../../engine/io/system/file-errors.ts';
import { forwardBatches, graceAfter } from '../../engine/output/delivery/forward-batches.ts';
import { Position } from '../../engine/output/delivery/position.ts';
import { ONE_OFF_ATTEMPTS, Sender } from '../../engine/output/delivery/sender.ts';
import type { SourceSet } from '../../engine/sources/source-set/source-set.ts';
import type { RotationSet } from '../../engine/sources/source-set/source-slots.ts';
import { claimPath } from '../../engine/io/system/claim-path.ts';
import type { Batches } from '../../engine/query/select/batch.ts';
import type { Part } from '../../engine/query/select/select-entries.ts';
import { durationOf } from '../../engine/query/select/time-options.ts';
import { readerFor, type WriteOptions } from '../../engine/output/writers/write-slice.ts';
import { commandPool } from '../command-pool.ts';
import { withSources } from '../open-sources.ts';
import type { SourceFlags } from '../options.ts';
import { complain, showProgress, warn } from '../terminal/terminal.ts';

export interface ForwardFlags {
  to?: string[];
  toRfc?: SyslogOptions['rfc'];
  toFraming?: Framing;
  toMaxMessage?: string;
  toHost?: string;
  toApp?: string;
  toFacility?: string;
  toSeverity?: string;
  toSdId?: string;
  toCa?: string;
  toCert?: string;
  toKey?: string;
  toTimeout?: string;
  toPosition?: string;
  follow?: boolean;
}

function readTimeout(text: string): number {
  const length = durationOf('to-timeout', text);
  if (length < MILLISECOND || length > HOUR) throw new KerfError('usage', 'Give --to-timeout a length from 1ms to 1h.');
  return Math.round(length / MILLISECOND);
}

/** Two senders with one position would each pass over what the other sent. */
async function claimPosition(path: string): Promise<Position> {
  let realPath: string;
  try {
    realPath = join(realpathSync.native(dirname(path)), basename(path));
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
  await claimPath(realPath, `Another Kerf keeps its position in ${path}. Stop it, or name another file.`);
  return new Position(path);
}

/** The way of a slice's entries to a receiver. */
export class Forward {
  readonly #flags: ForwardFlags & SourceFlags;
  #sender!: Sender;
  readonly #troubles = new Set<string>();
  #position: Position | undefined;
  /** The log whose missed files are being sent. */
  #catchingUpOn: RotationSet | null = null;
  #overlong = 0;
  readonly #warnings = new Set<string>();

  /** Checks the flags. A signal then ends `work`, and what is on its way is still confirmed. */
  static async prepare(flags: ForwardFlags & SourceFlags, work: AbortController): Promise<Forward> {
    const forward = new Forward(flags);
    forward.#sender = await forward.#openSender(work.signal);
    if (flags.toPosition !== undefined) forward.#position = await claimPosition(resolve(flags.toPosition));
    return forward;
  }

  private constructor(flags: ForwardFlags & SourceFlags) {
    this.#flags = flags;
  }

  #openSender(stop: AbortSignal): Promise<Sender> {
    const flags = this.#flags;
    return Sender.open(flags.to!, {
      rfc: flags.toRfc,
      host: flags.toHost,
      app: flags.toApp,
      facility: flags.toFacility,
      severity: flags.toSeverity,
      sdId: flags.toSdId,
      framing: flags.toFraming,
      maxMessageBytes: readMessageLimit(flags.toMaxMessage),
      ca: flags.toCa,
      cert: flags.toCert,
      key: flags.toKey,
      connectMilliseconds: flags.toTimeout === undefined ? undefined : readTimeout(flags.toTimeout),
      attempts: flags.follow ? Infinity : ONE_OFF_ATTEMPTS,
      onRetry: (trouble) => this.#report(trouble),
      signal: graceAfter(stop),
    });
  }

  /** Has `send` deal with the files that the logs were rotated to while Kerf was not running. */
  async catchUp(sourceSet: SourceSet, send: (missed: SourceSet) => Promise<void>): Promise<void> {
    if (!this.#position) return;
    if (sourceSet.streams.length > 0)
      throw new KerfError('usage', '--to-position needs files: a pipe or command cannot be read again from a place.');
    for (const set of sourceSet.rotationSets.all) {
      const paths = await this.#position.missedFiles(sourceSet, set, commandPool());
      this.#catchingUpOn = set;
      const shift = set.overrides.shift === undefined ? undefined : [{ name: null, by: set.overrides.shift }];
      if (paths.length > 0) await withSources(paths, { ...this.#flags, shift }, {}, send);
    }
    this.#catchingUpOn = null;
  }

  /** The parts without what an earlier run has delivered. */
  resume(sourceSet: SourceSet, parts: Part[]): Part[] {
    return this.#position?.resume(sourceSet, parts, this.#catchingUpOn?.key ?? null) ?? parts;
  }

  async send(batches: Batches, options: WriteOptions): Promise<void> {
    const missed = this.#catchingUpOn;
    await forwardBatches(batches, {
      sender: this.#sender,
      read: await readerFor(options),
      // A rotated file's own name may not tell the log's.
      sourceName: missed ? basename(missed.name) : undefined,
      position: this.#position,
      onCut: () => this.#overlong++,
      onAcknowledged: () => this.#showCounts(),
    });
    if (process.stderr.isTTY && !this.#catchingUpOn) complain(this.#summary);
  }

  close(): void {
    this.#sender.close();
  }

  get #summary(): string {
    return `${this.#sender.counts.sent} sent to ${this.#sender.url}`;
  }

  #showCounts(): void {
    const { cut, oversized } = this.#sender.counts;
    if (this.#overlong > 0) this.#warnOnce('Some entries were too long, and only their beginning was sent.');
    if (cut > 0) {
      const advice = this.#flags.toMaxMessage === undefined ? ' tcp:// and tls:// take more than a datagram.' : '';
      this.#warnOnce(`Some messages were too long, and were shortened, fields first.${advice}`);
    }
    if (oversized > 0) this.#warnOnce(oversizedWarning('--to-max-message'));
    if (process.stderr.isTTY) showProgress(this.#summary);
  }

  #warnOnce(warning: string): void {
    if (!this.#warnings.has(warning)) warn(warning);
    this.#warnings.add(warning);
  }

  /** Each trouble is told once, however often it is met. */
  #report(trouble: string | null): void {
    if (trouble === null) {
      complain(`delivered to ${this.#sender.url}`);
      this.#troubles.clear();
    } else if (!this.#troubles.has(trouble)) {
      warn(`${trouble} Kerf keeps trying.`);
      this.#troubles.add(trouble);
    }
  }
}
