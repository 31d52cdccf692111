// Against the mock cluster in librdkafka, Kafka's C client, which also reads the records back.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine, parseLines } from '../../../support/command.js';
import { eventually, finish } from '../../../support/network.js';
import { launch } from '../../../support/real-server.js';
import { findProgram } from '../../../support/rsyslog.js';
import { SAMPLE, WITH_LONG_ENTRY, distinctNumbers, numberedLog, range } from './sample-logs.js';

const KCAT = findProgram('kcat');
const ADDRESS = /bootstrap\.servers=(127\.0\.0\.1:\d+)/;

async function startCluster() {
  // The mock cluster replaces the broker that is named.
  const args = ['-P', '-b', '127.0.0.1:1', '-t', 'keep', '-X', 'test.mock.num.brokers=3', '-d', 'mock'];
  const cluster = await launch(KCAT, args, { ready: new RegExp(`${ADDRESS.source},`) });
  const address = ADDRESS.exec(cluster.output)[1];
  function read(topic) {
    const consume = ['-C', '-b', address, '-t', topic, '-e', '-q', '-J', '-X', 'check.crcs=true'];
    const records = parseLines(execFileSync(KCAT, consume, { encoding: 'utf8', maxBuffer: 2 ** 26 }));
    return records.map(({ key, partition, payload }) => ({ key, partition, entry: JSON.parse(payload) }));
  }
  return Object.assign(cluster, { url: `kafka://${address}`, read });
}

const entriesOf = (records) => records.map(({ entry }) => entry);

describe.skipIf(!KCAT)('kcat', () => {
  test('a record is the entry as in jsonl, keyed by its log or by a field', async () => {
    const box = commandLine();
    const cluster = await startCluster();
    const send = async (path, ...options) =>
      expect(await finish(box, 'slice', 'a.log', '--to', cluster.url + path, ...options)).toMatchObject({ status: 0 });
    box.file('a.log', SAMPLE);
    await send('/logs');
    const records = cluster.read('logs');
    expect(entriesOf(records)).toEqual(box.entries('a.log'));
    expect(new Set(records.map(({ key, partition }) => `${key} ${partition}`)).size).toBe(1);

    await send('/keyed?key=order');
    const keyed = cluster.read('keyed').sort((one, other) => one.entry.offset - other.entry.offset);
    expect(keyed.map(({ key }) => key)).toEqual([null, null, '7', null]);

    box.file('a.log', WITH_LONG_ENTRY.replace(/x+/, 'x'.repeat(1e6)));
    await send('/long');
    expect(entriesOf(cluster.read('long')).map(({ message }) => message.replace(/x+/, 'x'))).toEqual([
      'before',
      expect.stringMatching(/x\.{3}\(cut from \d{7} bytes\)$/),
      'after',
    ]);
  });

  test('what a killed cluster had not acknowledged goes to the next', async () => {
    const box = commandLine();
    const [first, second] = [await startCluster(), await startCluster()];
    const log = box.file('a.log', numberedLog(0, 2000));
    box.start('slice', 'a.log', '-f', '--to', `${first.url}/logs`, '--to', `${second.url}/logs`);
    await eventually(() => expect(distinctNumbers(entriesOf(first.read('logs')))).toEqual(range(0, 2000)));
    first.child.kill('SIGSTOP');
    appendFileSync(log, numberedLog(2000, 5000));
    await first.stop();
    await eventually(() =>
      expect(distinctNumbers(entriesOf(second.read('logs'))).slice(-3000)).toEqual(range(2000, 5000)),
    );
  });
});
