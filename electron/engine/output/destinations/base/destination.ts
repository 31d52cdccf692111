import type { CertificateFiles } from '../../../../../shared/api/syslog-model.ts';
import type { Entry } from '../../../../../shared/entry/entry.ts';
import type { SyslogOptions } from '../../../../../shared/syslog/syslog-options.ts';
import type { SliceEntry } from '../../../query/select/read-entries.ts';
import type { MessageBatch } from './message-batch.ts';

/** An entry read from a log has its raw text and offset. One that Kerf made, such as an alert, has not. */
export type OutgoingEntry = Entry & Partial<SliceEntry>;

/** How many messages of an acknowledged batch were shortened, or sent whole though the receiver may shorten them. */
export interface Receipt {
  cut?: number;
  oversized?: number;
}

/**
 * One receiver of entries. It makes single attempts only: batching, retries, failover and the position file are in
 * ../../delivery. Calls never overlap, except for `disconnect`.
 */
export interface Destination {
  /** Shown to the user, so it must hold no secret. */
  readonly url: string;
  readonly usesTls: boolean;

  /**
   * Turns an entry into the message that stands for it in a batch. After a failover the batch goes to another
   * destination of the same kind, so the result must not depend on the address.
   */
  encode(entry: OutgoingEntry, sourceName: string): string | Buffer;

  /**
   * Resolves when the receiver has acknowledged the whole batch. On rejection the error's message gives the cause and
   * the remedy, to follow "Cannot send to URL:", and the whole batch is sent again.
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
}

/** What a destination's file exports. It checks the URL and options, throwing a KerfError, but does not connect. */
export interface DestinationModule {
  createDestination(url: string, options: DestinationOptions): Destination;
}

/** A failure that retrying will not fix, such as an untrusted certificate. It is fatal until a batch has been delivered. */
export class ConfigurationError extends Error {}
