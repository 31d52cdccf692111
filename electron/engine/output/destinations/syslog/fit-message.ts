// Fits a syslog message to a size limit. This is done when it is sent, not when it is encoded, since failover may
// change the limit.
import type { Transport } from '../../../../../shared/syslog/address.ts';
import { COMMON_MESSAGE_BYTES, MIN_LIMIT_BYTES } from '../../../../../shared/syslog/message-size.ts';
import { readParameters, shortenFields } from './shorten-fields.ts';
import { ESCAPE_BYTES, cutMark, endWithin, storedSize, type ByteText } from './stored-size.ts';

/** What every system sends in one datagram. */
const MAX_DATAGRAM_BYTES = 8192;
/** RFC 3164 allows no more in a datagram, and its relays drop the rest silently. */
const RFC_3164_BYTES = 1024;
/** In a message with control characters, rsyslog reserves space for one more escape. */
const RESERVED_BYTES = ESCAPE_BYTES - 1;
/** The share that fields keep when the text has to be cut even without them. */
const FIELD_SHARE = 1 / 8;

const RFC_5424_HEADER = /^<\d+>1 (?:[^ ]+ ){5}/;
const RFC_3164_HEADER = /^<\d+>[A-Z][a-z]{2} [ \d]\d [\d:]{8} \S+ \S+: /;
/** Ends each piece but the last, and begins each but the first. */
const CONTINUATION = '...';

const headerOf = (message: Buffer, header: RegExp): ByteText | undefined =>
  header.exec(message.toString('latin1', 0, MIN_LIMIT_BYTES))?.[0];

function exceeds(message: Buffer, limit: number): boolean {
  if (message.length > limit) return true;
  if (ESCAPE_BYTES * message.length <= limit) return false;
  const size = storedSize(message.toString('latin1'));
  return size > message.length && size + RESERVED_BYTES > limit;
}

/** The fields are shortened first, and the text is cut only if that is not enough. */
function shorten(message: ByteText, header: ByteText, limit: number): ByteText {
  const budget = limit - header.length;
  const { parameters, end } = readParameters(message, header.length);
  const text = message.slice(end);
  const budgetBesideText = budget - storedSize(text);
  const besideText = shortenFields(parameters, budgetBesideText);
  if (storedSize(besideText) <= budgetBesideText) return header + besideText + text;

  const fields = shortenFields(parameters, Math.floor(budget * FIELD_SHARE));
  const mark = cutMark(text.replace(/^ (?:\xef\xbb\xbf)?/, '').length);
  return header + fields + text.slice(0, endWithin(text, 0, budget - storedSize(fields) - mark.length)) + mark;
}

/** RFC 3164 has no structure to keep, so a long message continues in further ones with the same header. */
function split(message: ByteText, header: ByteText, limit: number, controlBytes?: number): ByteText[] {
  const budget = limit - header.length - 2 * CONTINUATION.length;
  const pieces: ByteText[] = [];
  for (let start = header.length, end; start < message.length; start = end) {
    end = endWithin(message, start, budget, controlBytes);
    const before = start > header.length ? CONTINUATION : '';
    const after = end < message.length ? CONTINUATION : '';
    pieces.push(header + before + message.slice(start, end) + after);
  }
  return pieces;
}

const toBytes = (text: ByteText): Buffer => Buffer.from(text, 'latin1');

/** The size limit on one transport, for messages that `messageWriter` wrote. */
export class MessageLimit {
  readonly #isDatagram: boolean;
  readonly #bytes: number;

  /** Without `maxBytes`, a stream has no limit. */
  constructor(transport: Transport, maxBytes?: number) {
    this.#isDatagram = transport === 'udp';
    this.#bytes = this.#isDatagram
      ? Math.min(maxBytes ?? COMMON_MESSAGE_BYTES, MAX_DATAGRAM_BYTES)
      : (maxBytes ?? Infinity);
  }

  /** What is sent for the message. */
  fit(message: Buffer): Buffer[] {
    const isTooLong = exceeds(message, this.#bytes);
    if (!isTooLong && !(this.#isDatagram && message.length > RFC_3164_BYTES)) return [message];
    const text = message.toString('latin1');
    const limit = this.#bytes - RESERVED_BYTES;
    const header = headerOf(message, RFC_5424_HEADER);
    if (header !== undefined) return [isTooLong ? toBytes(shorten(text, header, limit)) : message];
    const oldHeader = headerOf(message, RFC_3164_HEADER) ?? '';
    const pieces = this.#isDatagram ? split(text, oldHeader, RFC_3164_BYTES, 1) : split(text, oldHeader, limit);
    return pieces.map(toBytes);
  }

  /** Whether `fit` leaves a part of it out. */
  cuts(message: Buffer): boolean {
    return exceeds(message, this.#bytes) && headerOf(message, RFC_5424_HEADER) !== undefined;
  }

  /** Whether it is sent whole because no limit is set, though common receivers would cut it. */
  isOversized(message: Buffer): boolean {
    return this.#bytes === Infinity && exceeds(message, COMMON_MESSAGE_BYTES);
  }
}
