// A real PostgreSQL server on a free loopback port, with its files in a temporary folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const VERSIONS = '/usr/lib/postgresql';

/** The folder of Debian's programs, or undefined without the server. */
export const POSTGRES_BIN = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .map((version) => join(VERSIONS, version, 'bin'))
  .findLast((folder) => existsSync(join(folder, 'initdb')));

const MAX_START_ATTEMPTS = 100;

/** The server refuses to run as root. */
function owner() {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres'])));
  return { uid, gid };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** The user `postgres` needs no password, and every other does. `tls` names the server's certificate and key. */
export async function startPostgres({ tls } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-postgres-'));
  const options = { ...owner(), cwd: folder };
  const giveAway = (path) => options.uid && chownSync(path, options.uid, options.gid);
  giveAway(folder);
  execFileSync(
    join(POSTGRES_BIN, 'initdb'),
    ['-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '-N', '-D', folder],
    options,
  );
  writeFileSync(
    join(folder, 'pg_hba.conf'),
    'host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n',
  );
  for (const [name, path] of tls ? Object.entries({ 'server.crt': tls.cert, 'server.key': tls.key }) : []) {
    copyFileSync(path, join(folder, name));
    giveAway(join(folder, name));
  }

  const port = await freePort();
  const psql = [join(POSTGRES_BIN, 'psql'), '-X', '-h', '127.0.0.1', '-p', String(port), '-U', 'postgres', '-At'];
  const sql = (text) =>
    execFileSync(psql[0], [...psql.slice(1), '-c', text], { encoding: 'utf8', maxBuffer: 2 ** 28 }).trim();
  let running;

  async function start() {
    const settings = ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', '', ...(tls ? ['-l'] : [])];
    // After a kill, it does not start until the last of its old processes has noticed.
    for (let attempt = 0; attempt < MAX_START_ATTEMPTS; attempt++, await sleep(100)) {
      const child = spawn(join(POSTGRES_BIN, 'postgres'), settings, {
        ...options,
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      running = { child, exited: once(child, 'exit') };
      let log = '';
      const ready = new Promise((resolve) =>
        child.stderr.on('data', (text) => (log = log.slice(-100) + text).includes('ready to accept') && resolve(true)),
      );
      if ((await Promise.race([ready, running.exited])) === true) return;
    }
    throw new Error('PostgreSQL did not start.');
  }

  /** SIGQUIT ends all of its processes at once, with no checkpoint, so the next start is a crash recovery. */
  async function kill() {
    running.child.kill('SIGQUIT');
    await running.exited;
  }

  await start();
  return {
    port,
    psql,
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    sql,
    rows: (query) => JSON.parse(sql(`SELECT coalesce(json_agg(found), '[]') FROM (${query}) found`)),
    start,
    kill,
    stop: () => kill().then(() => rmSync(folder, { recursive: true })),
  };
}
