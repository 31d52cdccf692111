// A copy of Kerf outside the checkout, and what every such copy must be able to do.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { NOTICES } from '../../build/notices.mjs';
import { ROOT } from '../../build/project.mjs';
import { EngineClient } from '../../shared/api/client.ts';
import { REQUIRING_PROGRAM, TSC, TYPED_PROJECT, WELL_BEHAVED } from '../support/library-user.js';

const ERROR = '2026-03-01 10:05:00 ERROR shop - pool exhausted\n\tat shop.Pool.take(Pool.java:7)\n';
const LOG = `2026-03-01 10:00:00 INFO shop - started\n${ERROR}2026-03-01 10:10:00 INFO shop - recovered\n`;

/** A user's environment: no display, and nothing of the npm that runs these tests. */
function userEnvironment() {
  const isOurs = (name) =>
    /^(npm_(?!config_)|npm_config_(local_)?prefix|INIT_CWD|NODE_|KERF_|VITEST)|DISPLAY$/.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name)));
  const folders = env.PATH.split(':').filter((folder) => !folder.includes('node_modules/.bin'));
  return { ...env, PATH: folders.join(':') };
}

/** A folder that lasts for the file's tests. */
export function lastingFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'kerf-install-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function attempt(command, args, { cwd, env, input = '' } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...userEnvironment(), ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

export async function succeed(command, args, options) {
  const { status, stdout, stderr } = await attempt(command, args, options);
  expect(status, `${command} ${args.join(' ')}\n${stderr}`).toBe(0);
  return stdout;
}

/** The files under `folder` that spell out the checkout's path. */
export const filesNamingCheckout = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => readFileSync(path).includes(`${ROOT}/`));

/** Takes mail, and keeps every line that it is sent. */
async function mailServer() {
  const received = [];
  const server = createServer((socket) => {
    let isInBody = false;
    socket.on('error', () => {}).write('220 ready\r\n');
    createInterface(socket).on('line', (line) => {
      received.push(line);
      if (isInBody && line !== '.') return;
      isInBody = line === 'DATA';
      socket.write(isInBody ? '354 go on\r\n' : '250 done\r\n');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { received, port: server.address().port };
}

export class InstalledCopy {
  /** `folder` is its user's working folder. */
  constructor(command, folder) {
    this.command = command;
    this.folder = folder;
    this.log = join(folder, 'app.log');
    writeFileSync(this.log, LOG);
  }

  #options = ({ env, input } = {}) => ({
    cwd: this.folder,
    env: { KERF_HOME: join(this.folder, 'home'), ...env },
    input,
  });
  run = (args, options) => attempt(this.command, args, this.#options(options));
  out = (args, options) => succeed(this.command, args, this.#options(options));

  async expectReading({ native }) {
    expect(JSON.parse(await this.out(['info', 'app.log', '--json']))).toMatchObject({ entries: 3, native });
    expect(await this.out(['slice', '-', '-q', 'level:error'], { input: LOG })).toBe(ERROR);
  }

  /** A log this large is shared among the pool's workers. */
  async expectWorkers() {
    writeFileSync(join(this.folder, 'large.log'), LOG.repeat(500_000));
    const report = JSON.parse(await this.out(['info', 'large.log', '--json']));
    expect(report).toMatchObject({ entries: 1_500_000, levels: { error: 500_000 }, native: true });
  }

  /** For a copy that npm installed. It reads the log that `expectWorkers` wrote. */
  async expectLibrary() {
    // With the command's cached index, no worker would be needed.
    const env = { KERF_HOME: join(this.folder, 'library-home') };
    const node = (...args) => succeed(process.execPath, args, this.#options({ env }));
    const report = JSON.parse(await node('--eval', REQUIRING_PROGRAM));
    expect(report).toEqual({ entries: 1_500_000, native: true, ...WELL_BEHAVED });
    const importing = `import { openLog } from 'kerf-log-viewer'; console.log(await (await openLog('app.log')).count());`;
    expect(await node('--input-type=module', '--eval', importing)).toBe('3\n');
    for (const [name, text] of Object.entries(TYPED_PROJECT)) writeFileSync(join(this.folder, name), text);
    expect(await node(TSC)).toBe('');
  }

  /** These libraries are loaded late, and some bring WebAssembly. */
  async expectLateLibraries() {
    for (const [compressor, suffix] of Object.entries({ xz: 'xz', bzip2: 'bz2', zstd: 'zst' })) {
      await succeed(compressor, ['-k', '-f', this.log]);
      expect(await this.out(['slice', `app.log.${suffix}`])).toBe(LOG);
    }

    await this.out(['slice', 'app.log', '-o', 'sqlite', '--out', 'slice.db']);
    const database = readFileSync(join(this.folder, 'slice.db'), 'latin1');
    expect([database.slice(0, 15), database.includes('pool exhausted')]).toEqual(['SQLite format 3', true]);

    const counted = await this.out(['sql', 'SELECT count(*) AS entries FROM log', 'app.log', '--json']);
    expect(JSON.parse(counted)).toEqual([{ entries: 3 }]);

    const { received, port } = await mailServer();
    const mail = { smtp: `smtp://127.0.0.1:${port}`, from: 'kerf@example.com', to: 'ops@example.com' };
    const rules = { version: 1, rules: [{ name: 'errors', sources: ['app.log'], notify: [{ mail }] }] };
    writeFileSync(join(this.folder, 'rules.yaml'), JSON.stringify(rules));
    await this.out(['watch', 'rules.yaml', '--test']);
    expect(received).toContain('RCPT TO:<ops@example.com>');
    expect(received.join('\n')).toMatch(/^Subject: .*Kerf/m);
  }

  async expectServing() {
    const { cwd, env } = this.#options();
    const server = spawn(this.command, ['serve', 'app.log'], {
      cwd,
      env: { ...userEnvironment(), ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(server, 'close');
    onTestFinished(() => (server.kill(), closed.then(() => {})));
    const { value: url } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const read = async (route) => (await fetch(url + route)).text();
    const [script] = /assets\/[\w-]+\.js/.exec(await read(''));
    expect(await read(script)).toContain('Log entries');
    expect(await read(NOTICES)).toContain('SIL OPEN FONT LICENSE');

    const socket = new WebSocket(`${url.replace('http', 'ws')}api/socket`);
    await once(socket, 'open');
    const client = new EngineClient({
      send: (message) => socket.send(JSON.stringify(message)),
      listen: (onMessage, onClose) => socket.on('message', (text) => onMessage(JSON.parse(text))).on('close', onClose),
    });
    expect((await client.call('openLog', { paths: [this.log] })).sources[0].path).toBe(this.log);
  }
}
