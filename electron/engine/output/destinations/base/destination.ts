import type { CertificateFiles } from '../../../../../shared/api/syslog-model.ts';
import type { SyslogOptions } from '../../../../../shared/syslog/syslog-options.ts';
import type { SliceEntry } from '../../../query/select/read-entries.ts';
import type { MessageBatch } from './message-batch.ts';

export interface OutgoingEntry extends SliceEntry {
  /** Set for a destination that `needsIds`: 32 hexadecimal digits, the same in every run. See entry-ids.ts. */
  id?: string;
}

/** What became of a batch. Indexes count from its first message, and a message that is not listed was acknowledged. */
export interface Receipt {
  /** If the receiver dealt with only the first messages: how many, at least one. The rest are sent next, at once. */
  answered?: number;
  /** Refused for good. Each is reported with its place in the log, and is not sent again. */
  refused?: { index: number; reason: string }[];
  /** Also refused for good, by a receiver that says how many and not which. */
  unidentified?: { count: number; reason: string };
  /** Not taken this time. They are sent again, as a batch of their own, after a backoff. */
  retry?: { indexes: number[]; reason: string; afterMilliseconds?: number };
  /** How many messages the destination shortened itself, or sent whole though the receiver may shorten them. */
  cut?: number;
  oversized?: number;
}

export interface Limits {
  /** A longer entry is shortened before it joins a batch. The user's `maxMessageBytes` replaces this. */
  maxMessageBytes: number;
  /** Of one `send`, which always gets at least one message. By default 1 MiB, and any number of entries. */
  maxBatchBytes?: number;
  maxBatchEntries?: number;
}

/**
 * One receiver of entries. It makes single attempts only: batching, retries, failover and the position file are in
 * ../../delivery. Calls never overlap, except that `encode` and `disconnect` may be called during `send`.
 */
export interface Destination {
  /** Shown to the user, so it must hold no secret. */
  readonly url: string;
  readonly usesTls: boolean;
  /** Without limits, the destination gets batches of any size and deals with long messages itself. */
  readonly limits?: Limits;
  readonly needsIds?: boolean;

  /**
   * Turns an entry into the message that stands for it in a batch, or throws a RefusalError. After a failover the batch
   * goes to another destination of the same kind, so the result must not depend on the address. `sourceName` is the
   * log's name without its folder and rotation suffix.
   */
  encode(entry: OutgoingEntry, sourceName: string): string | Buffer;

  /**
   * Resolves when the receiver has answered for the whole batch. On rejection the whole batch is sent again. The error's
   * message gives the cause and the remedy, to follow "Cannot send to URL:"; Node's own network and TLS errors can be
   * left as they are, and the address's secrets are removed from it.
   */
  send(batch: MessageBatch): Promise<Receipt>;

  /**
   * For a protocol whose acknowledgements are costly: transmits the messages that a growing batch has gained, without
   * waiting for one. `send` is later called with the same batch. Without this method, batches are small and frequent.
   */
  writeAhead?(batch: MessageBatch): Promise<void>;

  /** Drops the connection and makes a call in progress reject. It follows every failure; the next call reconnects. */
  disconnect(): void;
}

export interface DestinationOptions extends CertificateFiles, SyslogOptions {
  /** The size limit of a message. The default depends on the destination. */
  maxMessageBytes?: number;
  connectMilliseconds?: number;
  /** For HTTP, each as `Name: value`. */
  headers?: string[];
}

/** The default of `connectMilliseconds`. */
export const CONNECT_MILLISECONDS = 10_000;
/** How long a receiver gets to answer for one batch. */
export const REPLY_MILLISECONDS = 120_000;

/** What a destination's file exports. It checks the URL and options, throwing a KerfError, but does not connect. */
export interface DestinationModule {
  createDestination(url: string, options: DestinationOptions): Destination;
}

/** A failure that retrying will not fix, such as a wrong password. It is fatal until a batch has been delivered. */
export class ConfigurationError extends Error {}

/**
 * The receiver refuses the batch because of its size or of something in it, and does not say which message is
 * at fault. The batch is halved until that one is alone, and is refused for good.
 */
export class RefusalError extends Error {
  /** The receiver has said that entries are at fault, so many refusals are no sign of a wrong address. */
  readonly isAboutEntries: boolean;

  constructor(message: string, { isAboutEntries = false } = {}) {
    super(message);
    this.isAboutEntries = isAboutEntries;
  }
}

/** The receiver is overloaded, and may have said how long to stay away. */
export class BusyError extends Error {
  readonly afterMilliseconds: number;

  constructor(message: string, afterMilliseconds = 0) {
    super(message);
    this.afterMilliseconds = afterMilliseconds;
  }
}
