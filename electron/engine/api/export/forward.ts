// Sends a slice to a receiver, and resumes from a position file.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { KerfError, isCancelled } from '../../../../shared/errors.ts';
import { HOUR, MILLISECOND } from '../../../../shared/time/micros.ts';
import { oversizedWarning, readMessageLimit } from '../../../../shared/syslog/message-size.ts';
import type { Framing, SyslogOptions } from '../../../../shared/syslog/syslog-options.ts';
import { counted } from '../../../../shared/text/describe-count.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { outgoingReader } from '../../output/delivery/entry-ids.ts';
import { forwardBatches, graceAfter } from '../../output/delivery/forward-batches.ts';
import { Position } from '../../output/delivery/position.ts';
import { ONE_OFF_ATTEMPTS, Sender, describeRefusal, type Refusal } from '../../output/delivery/sender.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { RotationSet } from '../../sources/source-set/source-slots.ts';
import { claimPath } from '../../io/system/claim-path.ts';
import type { Batches } from '../../query/select/batch.ts';
import type { Part } from '../../query/select/select-entries.ts';
import { durationOf } from '../../query/select/time-options.ts';
import type { WriteOptions } from '../../output/writers/write-slice.ts';
import type { Call } from '../log/call.ts';
import { OpenedLog } from '../log/opened-log.ts';
import { sharedPool } from '../log/shared-pool.ts';

export interface ForwardOptions {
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
  toHeader?: string[];
  toTimeout?: string;
  toPosition?: string;
  follow?: boolean;
}

export interface ForwardCall extends Call {
  /** After each acknowledgement, and once more at the end. */
  onSent(status: { sent: number; url: string; isDone: boolean }): void;
  /** Delivery works again after an error. */
  onRecovered(url: string): void;
}

function readTimeout(text: string): number {
  const length = durationOf('to-timeout', text);
  if (length < MILLISECOND || length > HOUR) throw new KerfError('usage', 'Give --to-timeout a length from 1ms to 1h.');
  return Math.round(length / MILLISECOND);
}

/** Two senders with one position would each skip what the other sent. */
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

/** One run of sending: the connection, the position and the warnings reported so far. */
export class Forward {
  readonly #options: ForwardOptions;
  readonly #call: ForwardCall;
  #sender!: Sender;
  readonly #errors = new Set<string>();
  #position: Position | undefined;
  /** The log whose missed files are being sent. */
  #catchingUpOn: RotationSet | null = null;
  #overlong = 0;
  readonly #warnings = new Set<string>();

  /** Checks the options. Once the call is cancelled, what is in flight is still acknowledged. */
  static async prepare(options: ForwardOptions, call: ForwardCall): Promise<Forward> {
    const forward = new Forward(options, call);
    forward.#sender = await forward.#openSender();
    if (options.toPosition !== undefined) forward.#position = await claimPosition(resolve(options.toPosition));
    return forward;
  }

  private constructor(options: ForwardOptions, call: ForwardCall) {
    this.#options = options;
    this.#call = call;
  }

  #openSender(): Promise<Sender> {
    const options = this.#options;
    return Sender.open(options.to!, {
      rfc: options.toRfc,
      host: options.toHost,
      app: options.toApp,
      facility: options.toFacility,
      severity: options.toSeverity,
      sdId: options.toSdId,
      framing: options.toFraming,
      maxMessageBytes: readMessageLimit(options.toMaxMessage),
      headers: options.toHeader,
      ca: options.toCa,
      cert: options.toCert,
      key: options.toKey,
      connectMilliseconds: options.toTimeout === undefined ? undefined : readTimeout(options.toTimeout),
      attempts: options.follow ? Infinity : ONE_OFF_ATTEMPTS,
      onRetry: (error) => this.#reportError(error),
      onRefused: (refusal) => this.#reportRefusal(refusal),
      signal: graceAfter(this.#call.signal),
    });
  }

  /** Has `send` deal with the files that the logs were rotated to while Kerf was not running. */
  async catchUp(log: OpenedLog, send: (missed: OpenedLog) => Promise<void>): Promise<void> {
    const { sourceSet } = log;
    if (!this.#position) return;
    if (sourceSet.streams.length > 0 || log.tables.length > 0)
      throw new KerfError(
        'usage',
        '--to-position needs files: a pipe, command or table cannot be read again from a position.',
      );
    for (const set of sourceSet.rotationSets.all) {
      const paths = await this.#position.missedFiles(sourceSet, set, sharedPool());
      this.#catchingUpOn = set;
      const shift = set.overrides.shift === undefined ? undefined : [{ name: null, by: set.overrides.shift }];
      if (paths.length === 0) continue;
      const missed = await OpenedLog.open(paths, { ...log.options, shift }, {}, this.#call);
      await missed.useOnce(() => send(missed), this.#call.onWarning);
      if (missed.isIncomplete) log.markIncomplete();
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
      read: await outgoingReader(this.#sender, options, this.#options.toHost),
      // A rotated file's own name may not give the log's.
      sourceName: missed ? basename(missed.name) : undefined,
      position: this.#position,
      onCut: () => this.#overlong++,
      onAcknowledged: () => this.#reportCounts(),
    }).catch((error: unknown) => {
      // Following ends only by being stopped, which must not hide that entries were lost.
      if (isCancelled(error)) this.#throwIfRefused();
      throw error;
    });
    if (this.#catchingUpOn) return;
    this.#reportSent(true);
    this.#throwIfRefused();
  }

  #throwIfRefused(): void {
    const { sent, refused } = this.#sender.counts;
    if (refused > 0)
      throw new KerfError(
        'failure',
        `${counted(refused, 'entry was', 'entries were')} refused, and ${sent} delivered.`,
      );
  }

  close(): void {
    this.#sender.close();
  }

  #reportSent(isDone: boolean): void {
    this.#call.onSent({ sent: this.#sender.counts.sent, url: this.#sender.url, isDone });
  }

  #reportCounts(): void {
    const { cut, oversized } = this.#sender.counts;
    if (this.#overlong > 0)
      this.#warnOnce(
        createWarning('entries-truncated', 'Some entries were too long, and only their beginning was sent.'),
      );
    if (cut > 0) {
      const isDatagram = this.#sender.url.startsWith('udp:') && this.#options.toMaxMessage === undefined;
      const advice = isDatagram ? ' tcp:// and tls:// take more than a datagram.' : '';
      this.#warnOnce(
        createWarning('messages-shortened', `Some messages were too long, and were shortened, fields first.${advice}`),
      );
    }
    if (oversized > 0) this.#warnOnce(createWarning('messages-oversized', oversizedWarning('--to-max-message')));
    this.#reportSent(false);
  }

  #reportRefusal(refusal: Refusal): void {
    const { source, offset, reason } = refusal;
    this.#call.onWarning(createWarning('entry-refused', describeRefusal(refusal), { source, offset, reason }));
  }

  #warnOnce(each: Warning): void {
    if (!this.#warnings.has(each.message)) this.#call.onWarning(each);
    this.#warnings.add(each.message);
  }

  /** Each error is reported once, however often it recurs. Null means that delivery works again. */
  #reportError(error: string | null): void {
    if (error === null) {
      this.#call.onRecovered(this.#sender.url);
      this.#errors.clear();
    } else if (!this.#errors.has(error)) {
      this.#call.onWarning(createWarning('delivery-retrying', `${error} Kerf keeps trying.`));
      this.#errors.add(error);
    }
  }
}
