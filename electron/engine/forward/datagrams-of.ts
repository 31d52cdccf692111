// How a message is fitted into datagrams.

/** What common receivers take in one datagram, and every system sends. */
export const DATAGRAM_BYTES = 8192;
/** RFC 3164 allows no more, and its relays cut the rest off without a word. */
const RFC_3164_BYTES = 1024;
const RFC_3164_HEADER = /^<\d+>[A-Z][a-z]{2} [ \d]\d [\d:]{8} \S+ \S+: /;
/** Ends each piece but the last, and begins each but the first. */
const GOES_ON = Buffer.from('...');
const NOTHING = Buffer.alloc(0);

/** At or before `at`, and never in the middle of a character. */
function boundary(message: Buffer, at: number): number {
  let end = at;
  while (end < message.length && message[end]! >> 6 === 2) end--;
  return end;
}

const headerLength = (message: Buffer): number =>
  RFC_3164_HEADER.exec(message.toString('latin1', 0, RFC_3164_BYTES))?.[0].length ?? 0;

export const isCutInDatagram = (message: Buffer): boolean =>
  message.length > DATAGRAM_BYTES && headerLength(message) === 0;

/** A long RFC 3164 message goes on in further ones with the same header. RFC 5424 asks for a cut instead. */
export function datagramsOf(message: Buffer): Buffer[] {
  if (message.length <= RFC_3164_BYTES) return [message];
  const header = message.subarray(0, headerLength(message));
  if (header.length === 0) return [message.subarray(0, boundary(message, DATAGRAM_BYTES))];
  const room = RFC_3164_BYTES - header.length - 2 * GOES_ON.length;
  const datagrams: Buffer[] = [];
  for (let start = header.length, end; start < message.length; start = end) {
    end = boundary(message, start + room);
    const [before, after] = [start > header.length ? GOES_ON : NOTHING, end < message.length ? GOES_ON : NOTHING];
    datagrams.push(Buffer.concat([header, before, message.subarray(start, end), after]));
  }
  return datagrams;
}
