// Riemann and Graphite.
import { execFile } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { createServer as createTlsServer } from 'node:tls';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { RejectionError, deliverOnce } from '../../../../electron/engine/features/alerts/channels/channel.ts';
import { RiemannMessage } from '../../../../electron/engine/features/alerts/channels/riemann-schema.ts';
import { certificate, eventually, hasOpenssl } from '../../../support/network.js';
import { findProgram } from '../../../support/rsyslog.js';
import { scratch } from '../../../support/scratch.js';
import { alertWith, channelOf } from './sample-alerts.js';

const RIEMANN_CLIENT = findProgram('riemann-client');
const OK = Buffer.from('000000021001', 'hex');

function sampleAlert(name = 'errors') {
  const alert = alertWith(['größer'], { name, count: 3 });
  alert.samples[0].fields.set('took', 1.5).set('path', '/a b.c\nforged 1 1');
  return { ...alert, time: new Date('2026-03-01T10:00:00.250Z') };
}

/** `reply` is written when something has come. */
async function startServer(scheme, reply, tls) {
  const received = [];
  const read = (socket) =>
    socket
      .on('error', () => {})
      .on('data', (bytes) => {
        received.push(bytes);
        if (reply) socket.end(reply);
      });
  const server =
    scheme === 'udp'
      ? createSocket('udp4', (bytes) => received.push(bytes)).bind(0, '127.0.0.1')
      : (tls ? createTlsServer(tls, read) : createServer(read)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address();
  return { received, port, url: `${scheme}://127.0.0.1:${port}` };
}

const eventIn = (bytes) => RiemannMessage.toObject(RiemannMessage.decode(bytes), { longs: Number }).events[0];

describe('Riemann', () => {
  test.skipIf(!RIEMANN_CLIENT).each([
    ['tcp', '{count}', '--metric-sint64=3'],
    ['udp', '{fields.took}', '--metric-d=1.5'],
  ])('an event over %s is what riemann-client sends, with a time', async (scheme, metric, metricOption) => {
    const { url, port, received } = await startServer(scheme, OK);
    // riemann-client adds the first by itself.
    const attributes = { 'x-client': 'riemann-c-client', team: 'pay' };
    const keys = { host: 'web1', service: 'log {rule}', state: 'warning', ttl: '90s', tags: ['a', '{kind}'] };
    await deliverOnce(channelOf({ riemann: { url, metric, ...keys, attributes } }), sampleAlert());
    const options = ['--host=web1', '--service=log errors', '--state=warning', '--ttl=90', '--tag=a', '--tag=match'];
    options.push('--attribute=team=pay', '--description=3 matches\ngrößer\n… and 2 more', metricOption, `--${scheme}`);
    await promisify(execFile)(RIEMANN_CLIENT, ['send', ...options, '127.0.0.1', port]);
    await eventually(() => expect(received).toHaveLength(2));

    const [own, reference] = received.map((bytes) => bytes.subarray(scheme === 'tcp' ? 4 : 0));
    if (scheme === 'tcp') expect(received[0].readUInt32BE()).toBe(own.length);
    const { time, timeMicros, ...rest } = eventIn(own);
    expect([time, timeMicros]).toEqual([1772359200, 1772359200250000]);
    expect(
      RiemannMessage.encode({ events: [rest] })
        .finish()
        .toString('hex'),
    ).toBe(reference.toString('hex'));
  });

  test.skipIf(!hasOpenssl)('over TLS with a client certificate, and with the defaults', async () => {
    const { cert, key } = certificate(scratch(), 'both');
    const pem = readFileSync(cert);
    const tls = { cert: pem, key: readFileSync(key), ca: pem, requestCert: true };
    const { url, received } = await startServer('tls', OK, tls);
    await expect(deliverOnce(channelOf({ riemann: url }), sampleAlert())).rejects.toThrow('not trusted');
    await deliverOnce(channelOf({ riemann: { url, ca: cert, cert, key } }), sampleAlert());
    expect(received.map((bytes) => eventIn(bytes.subarray(4)))).toMatchObject([
      { host: hostname(), service: 'errors', state: 'critical', metricSint64: 3, tags: ['kerf'] },
    ]);
  });

  test.each([
    [Buffer.from('0000000810001a0466756c6c', 'hex'), 'refused the event: full', true],
    [Buffer.from('HTTP/1.1 400 Bad Request\r\n'), 'not Riemann', true],
    [OK.subarray(0, 5), 'without an answer', false],
  ])('only its "ok" is an acknowledgement: %#', async (reply, cause, isRejection) => {
    const { url } = await startServer('tcp', reply);
    const error = await deliverOnce(channelOf({ riemann: url }), sampleAlert()).catch((failure) => failure);
    expect([error.message, error instanceof RejectionError]).toEqual([expect.stringContaining(cause), isRejection]);
  });
});

test.each(['tcp', 'udp'])('Graphite over %s gets one point, whatever the log holds', async (scheme) => {
  const { url, received } = await startServer(scheme);
  const send = (keys) => deliverOnce(channelOf({ graphite: { url, ...keys } }), sampleAlert('payment errors'));
  expect(await send({ value: '{fields.path}' })).toContain('Nothing was sent');
  await send({});
  await send({ path: 'shop.{fields.path};kind={kind}', value: '{fields.took}' });
  await eventually(() => expect(received).toHaveLength(2));
  expect(received.map(String)).toEqual([
    `kerf.${hostname().replaceAll('.', '_')}.payment_errors 3 1772359200\n`,
    'shop._a_b_c_forged_1_1;kind=match 1.5 1772359200\n',
  ]);
});
