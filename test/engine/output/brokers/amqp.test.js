// RabbitMQ is slow to start, so these tests share one.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'amqplib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../../../support/command.js';
import { certificate, eventually, finish, hasOpenssl } from '../../../support/network.js';
import { freePort, interruptAfter, launch } from '../../../support/real-server.js';
import { lines } from '../../../support/scratch.js';
import { IS_SOAK } from '../../../support/soak.js';
import { SAMPLE, WITH_LONG_ENTRY, distinctNumbers, numberedLog, range } from './sample-logs.js';

/** The command on the path would switch to the system's user and files. */
const SERVER = '/usr/lib/rabbitmq/bin/rabbitmq-server';

describe.skipIf(!existsSync(SERVER) || !hasOpenssl)('rabbitmq-server', () => {
  const stops = [];
  const onEnd = (stop) => stops.unshift(stop);
  let folder, port, tlsPort, cert, env, server;
  const start = async () => (server = await launch(SERVER, [], { env, cwd: folder, ready: /completed with/, onEnd }));
  const urlOf = (rest, at = port) => `amqp://shop:Madeup7pw@127.0.0.1:${at}${rest}`;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'kerf-test-'));
    const path = (name) => join(folder, name);
    const [nodePort, mapperPort] = [await freePort(), await freePort()];
    [port, tlsPort] = [await freePort(), await freePort()];
    const files = certificate({ path }, 'broker');
    cert = files.cert;
    writeFileSync(
      path('rabbitmq.conf'),
      lines(
        `listeners.tcp.default = 127.0.0.1:${port}`,
        `listeners.ssl.default = 127.0.0.1:${tlsPort}`,
        `ssl_options.certfile = ${cert}`,
        `ssl_options.keyfile = ${files.key}`,
        'distribution.listener.interface = 127.0.0.1',
        'default_user = shop',
        'default_pass = Madeup7pw',
        'max_message_size = 100000',
      ),
    );
    env = {
      PATH: process.env.PATH,
      HOME: folder,
      ERL_EPMD_PORT: mapperPort,
      ERL_EPMD_ADDRESS: '127.0.0.1',
      RABBITMQ_NODENAME: 'kerf@localhost',
      RABBITMQ_DIST_PORT: nodePort,
      RABBITMQ_CONFIG_FILE: path('rabbitmq.conf'),
      RABBITMQ_CONF_ENV_FILE: path('none'),
      RABBITMQ_ENABLED_PLUGINS_FILE: path('plugins'),
      RABBITMQ_MNESIA_BASE: path('data'),
      RABBITMQ_LOG_BASE: path('log'),
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '+S 1 +sbwt none -kernel inet_dist_use_interface {127,0,0,1}',
    };
    // Erlang would otherwise start a port mapper that outlives the tests.
    await launch('epmd', ['-d'], { env, ready: /epmd running/, onEnd });
    await start();
  }, 120_000);

  afterAll(async () => {
    for (const stop of stops) await stop();
    rmSync(folder, { recursive: true, force: true });
  });

  async function openChannel() {
    const model = (await connect(urlOf(''))).on('error', () => {});
    onTestFinished(() => model.close().catch(() => {}));
    return model.createChannel();
  }

  /** The list grows as messages arrive. */
  async function consume(queue) {
    const entries = [];
    const take = ({ content, properties }) => entries.push({ ...JSON.parse(content), mode: properties.deliveryMode });
    await (await openChannel()).consume(queue, take, { noAck: true });
    return entries;
  }

  test('a persistent message is the entry as in jsonl, in a new queue or through an exchange', async () => {
    const box = commandLine();
    box.file('a.log', SAMPLE);
    box.out('slice', 'a.log', '--to', urlOf('?queue=new', tlsPort).replace('amqp', 'amqps'), '--to-ca', cert);
    await (await openChannel()).bindQueue('new', 'amq.topic', 'shop.*');
    box.out('slice', 'a.log', '--to', urlOf('/%2F?exchange=amq.topic&key=shop.logs'));
    const expected = box.entries('a.log').map((entry) => ({ ...entry, mode: 2 }));
    const entries = await consume('new');
    await eventually(() => expect(entries).toEqual([...expected, ...expected]));
  });

  test('mistakes are named, and a message that reaches no queue is not delivered', async () => {
    const box = commandLine();
    box.file('a.log', SAMPLE);
    for (const [url, cause] of [
      [urlOf('?queue=a').replace('Madeup', 'Wrong'), 'rejected the login'],
      [urlOf('/other?queue=a'), 'no such virtual host'],
      [urlOf('?exchange=missing'), "no exchange 'missing'"],
      [urlOf('?exchange=amq.direct&key=unbound'), 'no queue is bound'],
      [urlOf('?queue=a', tlsPort).replace('amqp', 'amqps'), 'not signed by an authority'],
    ]) {
      const { status, stderr } = await finish(box, 'slice', 'a.log', '--to', url);
      expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
      expect(stderr).not.toMatch(/7pw|keeps trying/);
    }
  });

  test('an entry that is too large does not block the rest', async () => {
    const box = commandLine();
    box.file('a.log', WITH_LONG_ENTRY);
    const { status, stderr } = await finish(box, 'slice', 'a.log', '--to', urlOf('?queue=long'));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/at byte 36 of a.log was refused[^]*2 delivered/)]);
    const entries = await consume('long');
    await eventually(() => expect([...new Set(entries.map(({ message }) => message))]).toEqual(['before', 'after']));
  });

  test('what a full queue turns away is sent again, and nothing else', async () => {
    const box = commandLine();
    await (await openChannel()).assertQueue('full', { maxLength: 10, arguments: { 'x-overflow': 'reject-publish' } });
    const sender = box.start('slice', box.file('a.log', numberedLog(0, 15)), '--to', urlOf('?queue=full'));
    await eventually(() => expect(sender.stderr).toContain('queue may be full'));
    const entries = await consume('full');
    expect(await sender.closed).toBe(0);
    await eventually(() => expect(entries.map(({ message }) => message)).toEqual(range(0, 15).map((n) => `step ${n}`)));
  });

  test(`no entry is lost when ${IS_SOAK ? 'the broker is killed' : 'the connection breaks'} in mid-run`, async () => {
    const box = commandLine();
    const relay = await interruptAfter(port, 1_800_000, async () => IS_SOAK && server.stop());
    box.file('a.log', numberedLog(0, 10_000));
    const sender = box.start('slice', 'a.log', '-f', '--to', urlOf('?queue=killed', relay.port));
    await relay.interrupted;
    if (IS_SOAK) await start();
    const entries = await consume('killed');
    await eventually(() => expect(distinctNumbers(entries).length).toBe(10_000));
    expect(distinctNumbers(entries)).toEqual(range(0, 10_000));
    expect(sender.stderr).toContain('keeps trying');
  });
});
