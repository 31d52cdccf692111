import { expect, test } from 'vitest';
import { Framer } from '../../electron/engine/features/listen/framer.ts';
import { TimestampResolver } from '../../electron/engine/features/listen/message-timestamps.ts';
import { MessageReader } from '../../electron/engine/features/listen/read-message.ts';
import { storeLine } from '../../electron/engine/features/listen/store-line.ts';
import { BUILT_IN_FORMATS } from '../../shared/format/builtin/index.ts';
import { STORE_MARK } from '../../shared/format/builtin/syslog-store.ts';
import { zoneNamed } from '../../shared/time/zone.ts';
import { entriesOf } from '../support/sample-of.js';
import { mutated, pick, seeded } from './mutate.js';

const MESSAGES = [
  '<34>1 2026-03-01T10:00:00.003Z web1 su 12 ID47 [origin ip="10.0.0.1" note="a \\] b"] failed',
  '<13>Mar  1 10:00:00 web1 cron[7]: ran',
  '<189>12: sw1: *Mar  1 10:00:00.123 UTC: %LINK-3-UPDOWN: down',
  '42 no priority',
];
const asBytes = (text) => Buffer.from(text).toString('latin1');

function framed(pieces, maxBytes) {
  const messages = [];
  const framer = new Framer(maxBytes, (message, isCut) => messages.push([message, isCut]));
  for (const piece of pieces) framer.push(piece);
  framer.end(true);
  return messages;
}

test('a stream gives the same messages however it is cut into packets, none over the limit', () => {
  const below = seeded();
  for (let round = 0; round < 3000; round++) {
    const frame = below(2) ? (text) => `${text.length} ${text}` : (text) => `${text}\n`;
    const sent = Array.from({ length: 4 }, () => frame(pick(MESSAGES, below))).join('');
    const stream = asBytes(mutated(sent, below, below(4)));
    const maxBytes = 30 + below(80);
    const whole = framed([stream], maxBytes);
    expect(framed(stream.match(new RegExp(`[^]{1,${1 + below(20)}}`, 'g')), maxBytes), JSON.stringify(stream)).toEqual(
      whole,
    );
    expect(whole.filter(([message]) => message.length > maxBytes || !stream.includes(message))).toEqual([]);
  }
});

test('any message is stored as exactly one entry, with a time', () => {
  const format = BUILT_IN_FORMATS.find(({ samples }) => samples[0].text.includes(` ${STORE_MARK} <`));
  const reader = new MessageReader(new TimestampResolver(zoneNamed('UTC')));
  const received = '2026-03-01T10:00:01.000000Z';
  const below = seeded();
  const stored = Array.from({ length: 3000 }, () => {
    const message = reader.read(asBytes(mutated(pick(MESSAGES, below), below)), Date.parse(received) * 1000);
    return Buffer.from(storeLine(message, received, '127.0.0.1 tcp', false), 'latin1')
      .toString()
      .slice(0, -1)
      .split('\n');
  });
  const entries = entriesOf(format, stored.flat());
  const expected = stored.flatMap((lines) => lines.map((line, index) => `${index === 0} ${line}`));
  expect(stored.flat().map((line, index) => `${typeof entries[index]?.time === 'number'} ${line}`)).toEqual(expected);
});
