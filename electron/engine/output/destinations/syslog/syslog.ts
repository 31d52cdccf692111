import { createSecureContext, type SecureContext } from 'node:tls';
import { STORE_MARK } from '../../../../../shared/format/builtin/syslog-store.ts';
import { readSyslogAddress, type SyslogAddress } from '../../../../../shared/syslog/address.ts';
import { HIGHEST_PRIORITY } from '../../../../../shared/syslog/priority.ts';
import { readCertificates } from '../base/certificates.ts';
import { CONNECT_MILLISECONDS } from '../base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from '../base/destination.ts';
import type { MessageBatch } from '../base/message-batch.ts';
import type { Connection } from './connection.ts';
import { ConnectionWriter } from './connection-writer.ts';
import { DatagramConnection } from './datagram-connection.ts';
import { MessageLimit } from './fit-message.ts';
import { StreamConnection } from './stream-connection.ts';
import { messageWriter, type MessageWriter } from './write-message.ts';

const RAW_PRIORITY = new RegExp(String.raw`^(?:\S+ ${STORE_MARK} )?<(\d{1,3})>`);

/** The level `fatal` covers emerg, alert and crit, so which of them it was is read from the raw text. */
function originalSeverity({ level, raw }: OutgoingEntry): number | undefined {
  const priority = level === 'fatal' ? Number(RAW_PRIORITY.exec(raw)?.[1]) : NaN;
  return priority <= HIGHEST_PRIORITY && priority % 8 <= 2 ? priority % 8 : undefined;
}

/** Syslog over UDP, TCP or TLS. */
class SyslogDestination implements Destination {
  readonly url: string;
  readonly usesTls: boolean;

  readonly #address: SyslogAddress;
  readonly #options: DestinationOptions;
  readonly #writeMessage: MessageWriter;
  readonly #limit: MessageLimit;
  readonly #secureContext: SecureContext | undefined;
  readonly #writer = new ConnectionWriter(
    (isKnownGood) => this.#connect(isKnownGood),
    (message) => this.#limit.fit(message),
  );

  constructor(url: string, options: DestinationOptions) {
    this.#writeMessage = messageWriter(options);
    this.#address = readSyslogAddress(url);
    this.#options = options;
    this.url = this.#address.url;
    this.usesTls = this.#address.transport === 'tls';
    this.#limit = new MessageLimit(this.#address.transport, options.maxMessageBytes);
    if (this.usesTls) this.#secureContext = createSecureContext(readCertificates(options));
  }

  encode(entry: OutgoingEntry, sourceName: string): string {
    return this.#writeMessage(entry, sourceName, originalSeverity(entry));
  }

  writeAhead(batch: MessageBatch): Promise<void> {
    return this.#writer.write(batch);
  }

  async send(batch: MessageBatch): Promise<Receipt> {
    await this.#writer.confirm(batch);
    const receipt = { cut: 0, oversized: 0 };
    for (const message of batch.messages()) {
      if (this.#limit.cuts(message)) receipt.cut++;
      else if (this.#limit.isOversized(message)) receipt.oversized++;
    }
    return receipt;
  }

  disconnect(): void {
    this.#writer.disconnect();
  }

  #connect(isKnownGood: boolean): Connection {
    if (this.#address.transport === 'udp') return new DatagramConnection(this.#address);
    return new StreamConnection(this.#address, {
      framing: this.#options.framing ?? 'counted',
      secureContext: this.#secureContext,
      connectMilliseconds: this.#options.connectMilliseconds ?? CONNECT_MILLISECONDS,
      isKnownGood,
    });
  }
}

export const createDestination = (url: string, options: DestinationOptions): Destination =>
  new SyslogDestination(url, options);
