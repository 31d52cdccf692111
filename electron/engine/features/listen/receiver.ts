import { MILLISECOND } from '../../../../shared/time/micros.ts';
import type { Zone } from '../../../../shared/time/zone.ts';
import { senderOf, type ListenStats } from './listen-stats.ts';
import { TimestampResolver } from './message-timestamps.ts';
import { MessageReader } from './read-message.ts';
import { storeLine } from './store-line.ts';
import type { StoreWriter } from './store-writer.ts';

/** The sender's address and the transport, as written in the store. */
export const arrivalOf = (address: string | undefined, transport: string): string =>
  `${senderOf(address)} ${transport}`;

/** Many senders end a message with a line break or a NUL even where the framing needs none. */
function withoutTrailer(bytes: string): string {
  let end = bytes.length;
  while (bytes[end - 1] === '\n' || bytes[end - 1] === '\r' || bytes[end - 1] === '\0') end--;
  return bytes.slice(0, end);
}

/** Parses, counts and stores the syslog messages of all transports. */
export class Receiver {
  readonly store: StoreWriter;
  readonly stats: ListenStats;

  readonly #reader: MessageReader;
  #now = 0;
  #timestamp = '';

  constructor(store: StoreWriter, stats: ListenStats, zone: Zone) {
    this.store = store;
    this.stats = stats;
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
    this.stats.counts.received++;
    if (isCut) this.stats.counts.cut++;
  }
}
