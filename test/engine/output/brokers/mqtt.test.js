import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { describe, expect, test } from 'vitest';
import { commandLine, parseLines } from '../../../support/command.js';
import { certificate, eventually, finish, hasOpenssl } from '../../../support/network.js';
import { freePort, interruptAfter, launch } from '../../../support/real-server.js';
import { findProgram } from '../../../support/rsyslog.js';
import { lines } from '../../../support/scratch.js';
import { SAMPLE, WITH_LONG_ENTRY, distinctNumbers, numberedLog, range } from './sample-logs.js';

const SERVER = findProgram('mosquitto_sub') && findProgram('mosquitto');

function startMosquitto(box, port, ...settings) {
  const common = [`user ${userInfo().username}`, 'allow_anonymous true', `listener ${port} 127.0.0.1`];
  return launch(SERVER, ['-c', box.file('mosquitto.conf', lines(...common, ...settings))], { ready: / running/ });
}

/** Subscribes with a session that outlives its connection. The function that it returns starts reading from it. */
function subscribe(port) {
  const args = ['-h', '127.0.0.1', '-p', port, '-q', '1', '-t', 'shop/#', '-c', '-i', 'reader'];
  execFileSync('mosquitto_sub', [...args, '-E']);
  return async (lastText) => {
    const reader = await launch('mosquitto_sub', args, { ready: new RegExp(`${lastText}.*\n`) });
    await reader.stop();
    return parseLines(reader.output.slice(0, reader.output.lastIndexOf('\n')));
  };
}

describe.skipIf(!SERVER)('mosquitto', () => {
  test.skipIf(!hasOpenssl)(
    'a message is the entry as in jsonl, over TLS with a login; mistakes are named',
    async () => {
      const box = commandLine();
      const [port, tlsPort] = [await freePort(), await freePort()];
      const { cert, key } = certificate(box, 'broker');
      execFileSync('mosquitto_passwd', ['-c', '-b', box.path('passwords'), 'shop', 'Madeup7pw']);
      const acl = box.file('acl', lines('topic read shop/#', 'user shop', 'topic write shop/#'));
      const access = [`password_file ${box.path('passwords')}`, `acl_file ${acl}`];
      await startMosquitto(box, port, ...access, `listener ${tlsPort} 127.0.0.1`, `certfile ${cert}`, `keyfile ${key}`);
      const read = subscribe(port);
      const send = (url, ...options) => finish(box, 'slice', 'a.log', '--to', url, ...options);
      box.file('a.log', SAMPLE);
      const secure = `mqtts://shop:Madeup7pw@127.0.0.1:${tlsPort}/shop/logs`;

      for (const url of [secure, `${secure}?version=3.1.1`]) {
        expect(await send(url, '--to-ca', cert)).toMatchObject({ status: 0 });
        expect((await read('A.java')).slice(-4)).toEqual(box.entries('a.log'));
      }
      for (const [url, cause] of [
        [secure, 'not signed by an authority'],
        [`mqtt://shop:Wrong7pw@127.0.0.1:${port}/shop/logs`, 'Connection refused: Not authorized'],
        [`mqtt://shop:Madeup7pw@127.0.0.1:${port}/other`, 'Publish error: Not authorized'],
      ]) {
        const { status, stderr } = await send(url);
        expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
        expect(stderr).not.toMatch(/7pw|keeps trying/);
      }
    },
  );

  test.each(['max_packet_size', 'message_size_limit'])('an entry beyond %s does not block the rest', async (limit) => {
    const box = commandLine();
    const port = await freePort();
    await startMosquitto(box, port, `${limit} 10000`);
    const read = subscribe(port);
    box.file('a.log', WITH_LONG_ENTRY);
    const { status, stderr } = await finish(box, 'slice', 'a.log', '--to', `mqtt://127.0.0.1:${port}/shop/logs`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/at byte 36 of a.log was refused[^]*2 delivered/)]);
    expect([...new Set((await read('after')).map(({ message }) => message))]).toEqual(['before', 'after']);
  });

  test('no entry is lost when the broker is stopped in mid-run', async () => {
    const box = commandLine();
    const port = await freePort();
    const durable = ['persistence true', `persistence_location ${box.folder}/`, 'max_queued_messages 0'];
    const first = await startMosquitto(box, port, ...durable);
    const read = subscribe(port);
    // Mosquitto saves its messages when it is asked to end, and not before it acknowledges them.
    const relay = await interruptAfter(port, 250_000, () => first.stop('SIGTERM'));
    box.file('a.log', numberedLog(0, 3000));
    const sender = box.start('slice', 'a.log', '-f', '--to', `mqtt://127.0.0.1:${relay.port}/shop/logs`);
    await relay.interrupted;
    await eventually(() => expect(sender.stderr).toContain('keeps trying'));
    await startMosquitto(box, port, ...durable);
    expect(distinctNumbers(await read('step 2999'))).toEqual(range(0, 3000));
  });
});
