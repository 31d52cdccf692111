import { appendFileSync, chmodSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { openLog } from '../../../../electron/engine/api/library/open-log.ts';
import { commandLine, parseLines } from '../../../support/command.js';
import { eventually } from '../../../support/network.js';
import { numbered, numbersIn, range, rotate } from '../../../support/rotate.js';
import { busyboxTools, hasBusybox, sshHosts } from '../../../support/ssh-hosts.js';
import { hasSshd } from '../../../support/sshd.js';

const at = (second, text) => `2026-03-01T10:00:${String(second).padStart(2, '0')}Z INFO ${text}\n`;

async function run(box, ...args) {
  const running = box.start(...args);
  return { status: await running.closed, stdout: running.stdout, stderr: running.stderr };
}

/** A folder for the front of a PATH, with these shell scripts in it. */
function standIns(box, scripts) {
  for (const [name, text] of Object.entries(scripts)) chmodSync(box.file(`bin/${name}`, `#!/bin/sh\n${text}\n`), 0o755);
  return box.path('bin');
}

/** Like BSD's, this stat has -f and no -c, and this grep gives the offset of the line with -o. */
const BSD_TOOLS = {
  stat: `[ "$1 $2 $3" = '-L -f %Sp %d:%i %z %m %N/' ] || exit 1; shift 3; exec /usr/bin/stat -L -c '%A %d:%i %s %Y %n/' "$@"`,
  grep: `if [ "$2" = -b ]; then echo 2:aB; else exec /bin/grep "$@"; fi`,
};

const PATHS = {
  GNU: () => undefined,
  ...(hasBusybox && { BusyBox: busyboxTools }),
  'stand-ins for BSD': (box) => `${standIns(box, BSD_TOOLS)}:/usr/bin:/bin`,
};

describe.skipIf(!hasSshd)('over ssh', () => {
  test.each(Object.keys(PATHS))('folders, globs and rotated sets merge with a local file, with %s', async (tools) => {
    const box = commandLine();
    const hosts = await sshHosts(box, { path: PATHS[tools](box) });
    const odd = `-it's $(touch ran) "a\nb" \\ é`;
    box.file('logs/app.log.2.gz', gzipSync(at(1, 'oldest')));
    box.file('logs/app.log.1', Buffer.concat([Buffer.alloc(100_000), Buffer.from(at(2, 'after a hole'))]));
    box.file('logs/app.log', at(4, 'live'));
    box.file('logs/.hidden', at(5, 'hidden'));
    box.file(`logs/${odd}/wide.txt`, Buffer.from(`\ufeff${at(6, 'wide')}`, 'utf16le'));
    symlinkSync('..', box.path(`logs/${odd}/loop`));
    symlinkSync('nowhere', box.path('logs/broken'));
    box.file('here.log', at(3, 'local'));
    writeFileSync(join(hosts.home, 'own.log'), at(7, 'home'));

    const sources = [hosts.at('logs/app.log*', 'web{1..2}'), hosts.at('logs', 'db'), 'ssh://db/~/own.log', 'here.log'];
    const { stdout, stderr, status } = await run(box, 'slice', ...sources, '--exclude', '*.gz', '-o', 'jsonl');
    const onAll = (name, message) => ['web1', 'web2', 'db'].map((host) => `${host}/${name} ${message}`);
    expect(
      parseLines(stdout).map(({ source, message }) => `${source} ${message}`),
      stderr,
    ).toEqual([
      ...onAll('app.log.1', 'after a hole'),
      'here.log local',
      ...onAll('app.log', 'live'),
      `db/${odd}/wide.txt wide`,
      'db/own.log home',
    ]);
    expect([status, hosts.link.connections, existsSync(join(hosts.home, 'ran'))]).toEqual([0, 3, false]);
    expect((await run(box, 'slice', hosts.at('logs/*.gz'))).stdout).toBe(at(1, 'oldest'));
  });

  test('each source that fails is named with its cause, and the others go on', async () => {
    const box = commandLine();
    const hosts = await sshHosts(box);
    box.file('app.log', at(1, 'fine'));
    const failing = [
      hosts.at('app.log', '{down,nokey,stranger}'),
      hosts.at('none.log'),
      hosts.at('*.none'),
      'ssh://web1/dev/null',
    ];
    const { status, stdout, stderr } = await run(box, 'slice', ...failing, hosts.at('app.log'));
    expect([status, stdout]).toEqual([1, at(1, 'fine')]);
    expect(stderr).toMatch(/connect to down: .*Connection refused/);
    expect(stderr).toMatch(/connect to nokey: .*Permission denied.*ssh-add/);
    expect(stderr).toMatch(/connect to stranger: .*host key is not known/);
    expect(stderr).toContain(`${hosts.at('none.log')}: there is no such file`);
    expect(stderr).toContain(`Found no log to read in ${hosts.at('*.none')}`);
    expect(stderr).toContain('ssh://web1/dev/null: it is not a regular file');
  });

  test('a host stays text, and a password is not repeated', async () => {
    const box = commandLine();
    const bin = standIns(box, {
      ssh: `echo "$@" >> '${box.path('calls')}'; echo 'ssh: Could not resolve hostname x' >&2; exit 255`,
    });
    vi.stubEnv('KERF_SSH_COMMAND', `${bin}/ssh`);
    for (const host of ['-oProxyCommand=true', '-v@web1', 'a;b', '$(id)', 'web1:99999', '', 'ana:hunter2@web1']) {
      const { kind, message } = await openLog([`ssh://${host}/app.log`]).catch((error) => error);
      expect([kind, message], host).toEqual(['usage', expect.stringMatching(/is not a host|holds a password/)]);
      expect(message).not.toContain('hunter2');
    }
    expect(existsSync(box.path('calls'))).toBe(false);
    expect((await run(box, 'slice', 'ssh://ana@x:22/app.log')).stderr).toMatch(
      /x:22: Could not resolve.*Check its name/,
    );
  });

  test('a path that is denied is named, and ssh+sudo reads through sudo -n', async () => {
    const box = commandLine();
    // Nothing is denied to root, so its shell runs as another user unless it comes from this stand-in for sudo.
    const asOther = process.getuid() === 0 ? 'setpriv --reuid 65534 --regid 65534 --clear-groups' : '';
    const sudo = `[ "$*" = '-n sh' ] && [ -e '${box.path('allowed')}' ] && exec /bin/sh; echo 'sudo: a password is required' >&2; exit 1`;
    const hosts = await sshHosts(box, {
      path: `${standIns(box, { sudo, sh: `exec ${asOther} /bin/sh` })}:/usr/bin:/bin`,
    });
    chmodSync(box.folder, 0o755);
    chmodSync(box.file('secret.log', at(1, 'secret')), 0);
    mkdirSync(box.path('closed'), 0);
    box.file('app.log', at(1, 'fine'));
    const withSudo = hosts.at('app.log').replace('ssh', 'ssh+sudo');

    const { stderr } = await run(
      box,
      'slice',
      hosts.at('secret.log'),
      hosts.at('closed'),
      hosts.at('closed/a.log'),
      withSudo,
    );
    for (const name of ['secret.log', 'closed/', 'closed/a.log'])
      expect(stderr).toContain(`${hosts.at(name)}: permission denied`);
    expect(stderr).toMatch(/a password is required\. Allow "sudo -n sh"/);
    box.file('allowed', '');
    expect((await run(box, 'slice', withSudo)).stdout).toBe(at(1, 'fine'));
  });

  test('a file larger than the cache is read whole, with a word on how much that fetches', async () => {
    const box = commandLine();
    const hosts = await sshHosts(box);
    const text = Array.from({ length: 12_000 }, (_, n) => at(1, `n=${n} ${'q'.repeat(1000)}`)).join('');
    box.file('app.log', text);
    vi.stubEnv('KERF_REMOTE_CACHE', '1MB');
    const { stdout, stderr } = await run(box, 'slice', hosts.at('app.log'));
    expect(stdout === text).toBe(true);
    expect(stderr).toMatch(/Fetching up to 12(\.\d)? MB of ssh:/);
  });

  test('a follow loses and repeats nothing through rotations, a lost connection and a stalled one', async () => {
    const box = commandLine();
    const hosts = await sshHosts(box);
    vi.stubEnv('KERF_REMOTE_TIMEOUT', '3');
    const log = box.file('logs/app.log', numbered(0, 20));
    box.file('logs/app.log.9', numbered(900, 910));
    const follower = box.start('slice', hosts.at('logs/app.log'), '--follow');
    let written = 20;
    const more = () => numbered(written, (written += 20));
    const caughtUp = () =>
      eventually(() => expect(numbersIn(follower.stdout), follower.stderr).toEqual(range(0, written)));
    await caughtUp();

    const rotations = [
      { method: 'create', to: 'app.log.8' },
      { method: 'copytruncate', to: 'app.log.7' },
      { method: 'create', to: 'app.log.6', compresses: true },
      { method: 'create', to: 'saved.txt' },
    ];
    for (const { to, ...how } of rotations) {
      rotate(log, to, { ...how, before: more(), after: more() });
      await caughtUp();
    }

    hosts.link.isDown = true;
    hosts.link.cut();
    await eventually(() => expect(follower.stderr).toMatch(/web1.*Kerf keeps trying/));
    for (const to of ['app.log.5', 'app.log.4']) rotate(log, to, { method: 'create', before: more(), after: more() });
    hosts.link.isDown = false;
    await caughtUp();

    hosts.link.stall();
    appendFileSync(log, more());
    await caughtUp();
    expect(follower.stderr).toContain('web1 has not answered for 3 seconds');
    expect(follower.stderr).not.toMatch(/may be lost|missing/);

    rotate(log, 'old/app.log.1', { method: 'create', after: more() });
    await caughtUp();
    await eventually(() => expect(follower.stderr).toContain('its last lines may be lost'));
  });
});
