import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Sender } from '../../../../electron/engine/output/delivery/sender.ts';
import { commandLine } from '../../../support/command.js';
import { freePort } from '../../../support/real-server.js';
import { SAMPLE } from './sample-logs.js';

const ENTRY = { time: null, level: null, message: 'a', fields: new Map(), raw: 'a', source: 'a.log', offset: 0 };
const ADDRESSES = ['kafka://HOST/logs', 'amqp://HOST?queue=logs', 'mqtt://HOST/logs', 'redis://HOST?stream=logs'];

test.each([
  ['kafka://u:Madeup7pw@127.0.0.1', 'needs a topic'],
  ['kafka://u:Madeup7pw@127.0.0.1/logs?sasl=gssapi', 'must be one of plain'],
  ['amqp://u:Madeup7pw@127.0.0.1', 'either a queue or an exchange'],
  ['amqp://u:Madeup7pw@127.0.0.1?queue=a&exchange=b', 'either a queue or an exchange'],
  ['mqtt://u:Madeup7pw@127.0.0.1/a/+', 'no wildcard'],
  ['mqtt://u:Madeup7pw@127.0.0.1/a?version=4', '5 or 3.1.1'],
  ['redis://u:Madeup7pw@127.0.0.1', 'names no stream'],
  ['redis://u:Madeup7pw@127.0.0.1/logs?stream=a', 'number of a database'],
  ['redis://u:Madeup7pw@127.0.0.1?stream=a&maxlen=0', 'above zero'],
])('%s is a mistake', async (url, problem) => {
  const { message } = await Sender.open([url]).catch((error) => error);
  expect(message).toContain(problem);
  expect(message).not.toContain('Madeup7pw');
});

test.each(ADDRESSES)('%s: a closed port is named', async (address) => {
  const sender = await Sender.open([address.replace('HOST', `127.0.0.1:${await freePort()}`)]);
  sender.add(ENTRY, 'a');
  await expect(sender.deliver()).rejects.toThrow('nothing listens there');
});

test('a server that stays silent times out, and does not keep Kerf from ending', async () => {
  const box = commandLine();
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const log = box.file('a.log', SAMPLE);
  const urls = ADDRESSES.map((address) => address.replace('HOST', `127.0.0.1:${server.address().port}`));
  for (const sender of urls.map((url) => box.start('slice', log, '--to', url, '--to-timeout', '50ms'))) {
    expect(await sender.closed).toBe(1);
    expect(sender.stderr).toContain('no connection within 0.05 s');
    expect(sender.stderr).not.toMatch(/^\s+at /m);
  }
});
