// What a host does between two polls is seen only as a whole. Each test makes its changes while the link is down.
import { appendFileSync, copyFileSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../../../support/command.js';
import { eventually } from '../../../support/network.js';
import { compress, numbered, numbersIn, range, rotate } from '../../../support/rotate.js';
import { sshHosts } from '../../../support/ssh-hosts.js';
import { hasSshd } from '../../../support/sshd.js';

async function follow(text) {
  const box = commandLine();
  const { link, at } = await sshHosts(box);
  const log = box.file('logs/app.log', text);
  const follower = box.start('slice', at('logs/app.log'), '--follow');
  async function caughtUp(from, until) {
    await eventually(() => expect(numbersIn(follower.stdout)).toContain(until - 1));
    expect(numbersIn(follower.stdout), follower.stderr).toEqual(range(from, until));
  }
  async function whileDown(change) {
    link.isDown = true;
    link.cut();
    await eventually(() => expect(follower.stderr).toContain('Kerf keeps trying'));
    change();
    link.isDown = false;
  }
  return { log, follower, caughtUp, whileDown };
}

describe.skipIf(!hasSshd)('a follow over ssh loses and repeats nothing', () => {
  test('when a log is truncated and grows back to the same text at its old end', async () => {
    const trace = '\tat com.example.Retry.run(Retry.java:41)\n'.repeat(40);
    const crashes = (from, until) => numbered(from, until).replaceAll('\n', `\n${trace}`);
    const { log, caughtUp, whileDown } = await follow(crashes(10, 15));
    await caughtUp(10, 15);
    await whileDown(() => rotate(log, 'app.log.1', { method: 'copytruncate', after: crashes(15, 25) }));
    await caughtUp(10, 25);
  });

  test('when a new log is first seen between its copy and its truncation', async () => {
    const { log, caughtUp, whileDown } = await follow(numbered(0, 20));
    await caughtUp(0, 20);
    await whileDown(() => {
      rotate(log, 'app.log.2', { method: 'create', after: numbered(20, 40) });
      copyFileSync(log, `${log}.1`);
      appendFileSync(log, numbered(40, 41));
    });
    await caughtUp(0, 41);
    appendFileSync(`${log}.1`, numbered(40, 41));
    truncateSync(log);
    appendFileSync(log, numbered(41, 60));
    await caughtUp(0, 60);
  });

  test('when a compressed rotation is opened after a large and newer one', async () => {
    const { log, follower, caughtUp, whileDown } = await follow(numbered(0, 20));
    await caughtUp(0, 20);
    await whileDown(() => {
      rotate(log, 'app.log.3', { method: 'create', after: numbered(20, 40) });
      const large = numbered(40, 140).replaceAll('\n', ` ${'q'.repeat(90_000)}\n`);
      compress(rotate(log, 'app.log.2', { method: 'create', after: large }));
      const later = Date.now() / 1000 + 60;
      utimesSync(rotate(log, 'app.log.1', { method: 'create', after: numbered(140, 160) }), later, later);
    });
    await eventually(() => expect(numbersIn(follower.stdout).sort((a, b) => a - b)).toEqual(range(0, 160)));
  });

  test('when a longer file takes the place of the log, as with rsync', async () => {
    const { log, caughtUp, whileDown } = await follow(numbered(0, 50));
    await caughtUp(0, 50);
    await whileDown(() => {
      writeFileSync(`${log}~`, numbered(0, 70));
      renameSync(`${log}~`, log);
    });
    await caughtUp(0, 70);
  });
});
