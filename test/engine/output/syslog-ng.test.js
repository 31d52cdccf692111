// The manual's recipe, against Debian's syslog-ng. .ci/run extracts it into this folder.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, parseLines } from '../../support/command.js';
import { eventually, finish } from '../../support/network.js';
import { freePort, launch } from '../../support/real-server.js';
import { lines } from '../../support/scratch.js';

const FOLDER = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'kerf-tests/syslog-ng');
const SYSLOG_NG = join(FOLDER, 'usr/sbin/syslog-ng');
const GUIDE = new URL('../../../docs/guides/destinations.md', import.meta.url);

function startSyslogNg(box, configuration) {
  const within = (parent) => readdirSync(join(FOLDER, parent)).map((name) => join(FOLDER, parent, name));
  const modules = within('usr/lib/syslog-ng').find((path) => /\/[\d.]+$/.test(path));
  const args = ['--foreground', '--stderr', '--no-caps', `--module-path=${modules}`];
  const files = ['persist-file', 'pidfile', 'control'].map((option) => `--${option}=${box.path(option)}`);
  const file = box.file('syslog-ng.conf', `@version: ${modules.split('/').at(-1)}\n${configuration}`);
  const env = { LD_LIBRARY_PATH: [join(FOLDER, 'usr/lib'), ...within('usr/lib')].join(':'), TZ: 'UTC' };
  return launch(SYSLOG_NG, [...args, ...files, `--cfgfile=${file}`], { env, ready: /starting up/ });
}

test.skipIf(!existsSync(SYSLOG_NG))('syslog-ng: fields arrive intact', async () => {
  const box = commandLine();
  const port = await freePort();
  const [, recipe] = /```conf\n(source s_kerf[^`]*)```/.exec(readFileSync(GUIDE, 'utf8'));
  await startSyslogNg(box, recipe.replace('6601', port).replace('/var/log/onward.json', box.path('onward.json')));

  const header = { time: '2026-03-01T10:00:00.250125Z', host: 'web1', app: 'shop', pid: '811' };
  const message = 'größer $HOST\n\tat A.b(A.java:1)';
  const fields = { order: '7', note: 'a "b" [c] \\d\ne größer', http: { status: '500' }, long: 'x'.repeat(60_000) };
  box.file('a.log', lines(JSON.stringify({ ...header, level: 'error', message, ...fields, order: 7 })));
  const options = ['--to', `tcp://127.0.0.1:${port}`, '--to-max-message', '1MiB'];
  expect(await finish(box, 'slice', 'a.log', ...options)).toMatchObject({ status: 0 });
  const read = () => parseLines(readFileSync(box.path('onward.json'), 'utf8'));
  await eventually(() => expect(read()).toHaveLength(1));
  expect(read()).toEqual([{ ...header, time: '2026-03-01T10:00:00.250125+00:00', level: 'err', message, fields }]);
});
