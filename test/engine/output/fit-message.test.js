import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MessageLimit } from '../../../electron/engine/output/destinations/syslog/fit-message.ts';
import { messageWriter } from '../../../electron/engine/output/destinations/syslog/write-message.ts';

const NAME = String.raw`[!#-<>-\\^-~]{1,32}`;
const VALUE = String.raw`"(?:[^"\\\]]|\\["\\\]])*"`;
const RFC_5424 = new RegExp(
  String.raw`^<\d+>1 (?:[!-~]+ ){5}(-|(?:\[${NAME}(?: ${NAME}=${VALUE})*\])+)(?: \ufeff?(.*))?$`,
  's',
);

function written(message, fields, options) {
  const entry = { time: 0, level: 'error', message, fields: new Map(Object.entries(fields)) };
  return Buffer.from(messageWriter({ host: 'h', ...options })(entry, 'a'));
}

/** The one message that is sent, which must be valid and within the limit even with its control characters escaped. */
function fitted(message, fields, limit = 1024) {
  const [bytes, ...more] = new MessageLimit('tcp', limit).fit(written(message, fields));
  expect(more).toEqual([]);
  expect(bytes.length + 3 * bytes.filter((byte) => byte < 32).length).toBeLessThanOrEqual(limit);
  const whole = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  expect(whole).toMatch(RFC_5424);
  const [, data, text = ''] = RFC_5424.exec(whole);
  return { data, text };
}

test('the largest fields are shortened first, and no more than needed', () => {
  const { data, text } = fitted('boom', { a: 'a'.repeat(5000), b: 'b'.repeat(200), c: 'c'.repeat(900) });
  expect(text).toBe('boom');
  expect(data).toMatch(
    /^\[\S+ a="a{340,}\.{3}\(cut from 5000 bytes\)" b="b{200}" c="c{340,}\.{3}\(cut from 900 bytes\)"\]$/,
  );
});

test('of too many fields the largest are dropped, and counted', () => {
  const small = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`f${n}`, n % 10]));
  const { data, text } = fitted('boom', { large: 'x'.repeat(99), ...small });
  const [, dropped] = /\]\[cut@32473 droppedFields="(\d+)"\]$/.exec(data);
  expect(Number(dropped) + data.match(/ f\d+=/g).length).toBe(501);
  expect([text, data.includes('large')]).toEqual(['boom', false]);
});

test('a text that cannot fit is cut, and small fields stay', () => {
  expect(fitted('€'.repeat(1000), { order: 7 })).toEqual({
    data: '[fields@32473 order="7"]',
    text: expect.stringMatching(/^€{300,}\.{3}\(cut from 3000 bytes\)$/),
  });
});

test('any message stays valid, and keeps a text that leaves room', () => {
  const piece = fc.constantFrom('a', ' ', '"', '\\', ']', '[', '=', '\n', '\0', 'é', 'à', '€', '😀');
  const text = fc
    .tuple(fc.string({ unit: piece, maxLength: 6 }), fc.constantFrom(1, 1, 10, 40, 300))
    .map(([unit, times]) => unit.repeat(times));
  const name = fc.oneof(
    fc.string({ unit: piece }),
    fc.constantFrom('r@1.id', 'cut@32473.droppedFields', 'pid', 'msgid'),
  );
  fc.assert(
    fc.property(
      text,
      fc.dictionary(name, text, { maxKeys: 40 }),
      fc.integer({ min: 1024, max: 3000 }),
      (message, fields, limit) => {
        const sent = fitted(message, fields, limit).text;
        const kept = sent.replace(/\.{3}\(cut from \d+ bytes\)$/, '');
        const mayBeCut = sent !== kept && 4 * message.length > limit - 300;
        expect(kept).toBe(mayBeCut ? message.slice(0, kept.length) : message);
      },
    ),
    { seed: 5424, numRuns: 1000 },
  );
});

test('RFC 3164 continues in further messages on a stream with a limit', () => {
  const message = written('€\n'.repeat(2000), { order: 7 }, { rfc: '3164' });
  const limit = new MessageLimit('tls', 2048);
  const pieces = limit.fit(message).map(String);
  for (const piece of pieces) expect(Buffer.byteLength(piece.replaceAll('\n', '#012'))).toBeLessThanOrEqual(2048);
  expect(pieces.join('').replace(/\.{3}<11>.{15} h a: \.{3}/g, '')).toBe(String(message));
  expect(limit.cuts(message)).toBe(false);
});

test('without a limit a datagram is cut, and a stream only tells of an oversized message', () => {
  const [udp, tcp] = [new MessageLimit('udp'), new MessageLimit('tcp')];
  const ofSize = (size) => written('x'.repeat(size - written(' ', {}).length + 1), {});
  const [largest, oversized] = [ofSize(8096), ofSize(8097)];
  expect([udp.cuts(largest), tcp.isOversized(largest), ...udp.fit(largest)]).toEqual([false, false, largest]);
  expect([udp.cuts(oversized), tcp.isOversized(oversized), ...tcp.fit(oversized)]).toEqual([true, true, oversized]);
  expect(new MessageLimit('tcp', 65_536).isOversized(oversized)).toBe(false);
});
