// A real rsyslogd with its own configuration and no input or output but what it is given.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const findProgram = (name) =>
  [...process.env.PATH.split(delimiter), '/usr/sbin'].map((folder) => join(folder, name)).find(existsSync);

export const RSYSLOGD = findProgram('rsyslogd');

/** Debian's rsyslog-gnutls. */
export const hasRsyslogTls =
  RSYSLOGD !== undefined &&
  readdirSync('/usr/lib').some((folder) => existsSync(`/usr/lib/${folder}/rsyslog/lmnsd_gtls.so`));

const TIMEOUT_MILLISECONDS = 30_000;

/**
 * Listens for TCP on a free loopback port. `globals` and `driver` are parameters of `global` and of the input's module,
 * and `rules` say what becomes of a message.
 */
export async function startRsyslog(folder, { globals = '', driver = '', declarations = '', rules }) {
  const [configuration, portFile] = [join(folder, 'rsyslog.conf'), join(folder, 'rsyslog.port')];
  writeFileSync(
    configuration,
    `global(workDirectory="${folder}" processInternalMessages="on" ${globals})
module(load="imtcp" ${driver})
input(type="imtcp" address="127.0.0.1" port="0" listenPortFileName="${portFile}" ruleset="tested")
${declarations}
ruleset(name="tested") { ${rules} }
action(type="omfile" file="${join(folder, 'rsyslog.own')}")
`,
  );
  const child = spawn(RSYSLOGD, ['-n', '-f', configuration, '-i', join(folder, 'rsyslog.pid')], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  const stop = () => (child.kill('SIGKILL'), closed.then(() => {}));
  for (
    const started = Date.now();
    child.exitCode === null && Date.now() - started < TIMEOUT_MILLISECONDS;
    await sleep(20)
  ) {
    const port = existsSync(portFile) && Number(readFileSync(portFile, 'utf8'));
    if (port) return { port, pid: child.pid, stop };
  }
  await stop();
  throw new Error(`rsyslogd did not start. ${stderr}`);
}
