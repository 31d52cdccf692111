// Debian packages no MongoDB server, so the official driver talks to one that speaks just enough of the wire protocol.
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { BSON } from 'mongodb';
import { expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../../../support/command.js';
import { downReceiver, finish } from '../../../support/network.js';
import { scratch } from '../../../support/scratch.js';
import { failureOf, jsonLog, send, textLog } from './sending.js';

const OP_REPLY = 1;
const OP_QUERY = 2004;
const OP_MSG = 2013;
const HEADER_BYTES = 16;
const HELLO = {
  isWritablePrimary: true,
  ismaster: true,
  minWireVersion: 0,
  maxWireVersion: 21,
  maxBsonObjectSize: 2 ** 24,
  maxWriteBatchSize: 100_000,
};

function commandOf(request) {
  // A query has flags, a namespace and two numbers before its document; a message has flags and a section's kind.
  const start = request.readInt32LE(12) === OP_QUERY ? request.indexOf(0, HEADER_BYTES + 4) + 9 : HEADER_BYTES + 5;
  return BSON.deserialize(request.subarray(start, start + request.readInt32LE(start)));
}

function replyTo(request, answer) {
  const isQuery = request.readInt32LE(12) === OP_QUERY;
  const reply = Buffer.concat([Buffer.alloc(HEADER_BYTES + (isQuery ? 20 : 5)), BSON.serialize({ ok: 1, ...answer })]);
  reply.writeInt32LE(reply.length, 0);
  reply.writeInt32LE(request.readInt32LE(4), 8);
  reply.writeInt32LE(isQuery ? OP_REPLY : OP_MSG, 12);
  if (isQuery) reply.writeInt32LE(1, HEADER_BYTES + 16);
  return reply;
}

/** `afterInsert` may change the answer to an insert, or return null to break the connection. */
async function startMongo(afterInsert = (answer) => answer) {
  const stored = new Map();
  const namespaces = new Set();
  function insert({ documents, insert: collection, $db }) {
    namespaces.add(`${$db}.${collection}`);
    const writeErrors = [];
    for (const [index, document] of documents.entries()) {
      const { _id: id, message } = document;
      const duplicate = (name) => `E11000 duplicate key error collection: a.b index: ${name} dup key: { }`;
      if (message === 'invalid') writeErrors.push({ index, code: 121, errmsg: 'Document failed validation' });
      else if (message === 'taken') writeErrors.push({ index, code: 11000, errmsg: duplicate('order_id_1') });
      else if (stored.has(id)) writeErrors.push({ index, code: 11000, errmsg: duplicate('_id_') });
      else stored.set(id, document);
    }
    return afterInsert({ n: documents.length - writeErrors.length, ...(writeErrors.length > 0 && { writeErrors }) });
  }
  function answer(command) {
    if (command.insert) return insert(command);
    if (command.saslStart) return { ok: 0, code: 18, errmsg: 'Authentication failed.' };
    for (const {
      q: { _id: id, $expr },
      u: replacement,
    } of command.updates ?? [])
      if (Buffer.byteLength(stored.get(id).raw) < $expr.$lt[1]) stored.set(id, replacement);
    return command.updates ? { n: 0, nModified: 0 } : HELLO;
  }
  const server = createServer((socket) => {
    let held = Buffer.alloc(0);
    socket
      .on('error', () => {})
      .on('data', (bytes) => {
        held = Buffer.concat([held, bytes]);
        while (held.length >= HEADER_BYTES && held.length >= held.readInt32LE(0)) {
          const result = answer(commandOf(held));
          if (result === null) socket.destroy();
          else socket.write(replyTo(held, result));
          held = held.subarray(held.readInt32LE(0));
        }
      });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const documents = () => [...stored.values()];
  const host = `127.0.0.1:${server.address().port}`;
  return {
    host,
    url: `mongodb://${host}/shop`,
    namespaces,
    documents,
    messages: () => documents().map(({ message }) => message),
  };
}

test('the command stores typed times and fields, under names that can be queried', async () => {
  const box = commandLine();
  const { url, namespaces, documents } = await startMongo();
  box.file('a.log', jsonLog({ msg: 'nul \0 inside', 'http.status': 500, $where: true, 'a\0': 1.5, toBSON: 'x' }));
  expect(await finish(box, 'slice', 'a.log', '--to', `${url}?collection=logs`)).toEqual({ status: 0, stderr: '' });
  expect([...namespaces]).toEqual(['shop.logs']);
  expect(documents()).toMatchObject([
    { time: new Date('2026-03-01T10:00:00.250Z'), micros: 123, message: 'nul \0 inside', source: 'a.log' },
  ]);
  expect(documents()[0].fields).toEqual({ http_status: 500, _where: true, a_: 1.5, toBSON: 'x' });
});

test('loading again adds only what is new, and refused documents are reported', async () => {
  const { url, messages } = await startMongo();
  const path = scratch().file('a.log', textLog('same', 'same', 'failed'));
  await send(path, url);
  appendFileSync(path, `\tat A.b\n${textLog('invalid', 'taken', 'same')}`);
  const { sent, refusals } = await send(path, url);
  expect([sent, messages()]).toEqual([4, ['same', 'same', 'failed\n\tat A.b', 'same']]);
  expect(refusals.map(({ reason }) => reason)).toEqual([
    'Document failed validation',
    expect.stringContaining('order_id_1'),
  ]);
});

test('a lost answer or an unmet write concern is no acknowledgement', async () => {
  const writeConcernError = { code: 64, errmsg: 'waiting for replication timed out' };
  const faults = [() => null, (answer) => ({ ...answer, writeConcernError })];
  const { url, messages } = await startMongo((answer) => (faults.length > 0 ? faults.shift()(answer) : answer));
  const { sent, retries } = await send(scratch().file('a.log', textLog('one', 'two')), url, { attempts: 3 });
  expect([sent, messages(), retries.length]).toEqual([2, ['one', 'two'], 3]);
  expect(retries[1]).toContain('waiting for replication timed out');
});

test('a wrong password, port or option is named', async () => {
  const { host, url } = await startMongo();
  const path = scratch().file('a.log', textLog('one'));
  expect(await failureOf(send(path, `mongodb://me:Madeup7pw@${host}/shop`, { attempts: 2 }))).toBe(
    `Cannot send to ${url}: Authentication failed. Check the user, the password and ?authSource=.`,
  );
  const down = `mongodb://127.0.0.1:${(await downReceiver()).port}/shop`;
  expect(await failureOf(send(path, down, { connectMilliseconds: 1000 }))).toContain('nothing listens there');
  expect(await failureOf(send(path, `${url}?w=0`))).toContain('does not support this w');
  expect(await failureOf(send(path, `${url}?colection=a`))).toContain('colection is not supported');
  expect(await failureOf(send(path, `mongodb://${host}`))).toContain('it needs a host and a database');
});
