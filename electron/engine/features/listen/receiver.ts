import type { ListenCounts } from '../../../../shared/api/syslog-model.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import type { Zone } from '../../../../shared/time/zone.ts';
import { TimestampResolver } from './message-timestamps.ts';
import { MessageReader } from './read-message.ts';
import { storeLine } from './store-line.ts';
import type { StoreWriter } from './store-writer.ts';

/** The sender's address and the transport, as written in the store. */
export const arrivalOf = (address: string | undefined, transport: string): string =>
  `${address?.replace(/^::ffff:(?=\d+\.)/, '') ?? '-'} ${transport}`;

/** Many senders end a message with a line break or a NUL even where the framing needs none. */
function withoutTrailer(bytes: string): string {
  let end = bytes.length;
  while (bytes[end - 1] === '\n' || bytes[end - 1] === '\r' || bytes[end - 1] === '\0') end--;
  return bytes.slice(0, end);
}

/** Parses, counts and stores the messages of all transports. */
export class Receiver {
  readonly counts: ListenCounts = { received: 0, cut: 0, dropped: 0, refused: 0 };
  readonly store: StoreWriter;
  lastRefusal: string | null = null;

  readonly #reader: MessageReader;
  #now = 0;
  #timestamp = '';

  constructor(store: StoreWriter, zone: Zone) {
    this.store = store;
    this.#reader = new MessageReader(new TimestampResolver(zone));
  }

  /** Sets the time of receipt for the messages that follow. */
  readClock(): void {
    const now = Date.now();
    if (now !== this.#now) {
      this.#now = now;
      this.#timestamp = new Date(now).toISOString();
    }
  }

  /** `bytes` has one character for each byte. The caller flushes the store. */
  take(bytes: string, arrival: string, isCut: boolean): void {
    const content = withoutTrailer(bytes);
    if (content === '') return;
    this.store.add(storeLine(this.#reader.read(content, this.#now * MILLISECOND), this.#timestamp, arrival, isCut));
    this.counts.received++;
    if (isCut) this.counts.cut++;
  }

  refuse(address: string | undefined, reason: string): void {
    this.counts.refused++;
    this.lastRefusal = `Refused ${address ?? 'a sender'}: ${reason}.`;
  }
}
