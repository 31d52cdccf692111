import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { testServer } from './test-server.js';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, createWriteStream: vi.fn(real.createWriteStream) };
});

const uploadRoute = (name, modified = 0) => `api/upload?${new URLSearchParams({ name, modified })}`;

async function upload(server, name, body = 'line\n', modified) {
  const reply = await server.ask(uploadRoute(name, modified), { method: 'PUT', body });
  expect(reply.status, reply.body).toBe(200);
  return JSON.parse(reply.body);
}

async function savedSlice(server, name, content) {
  const slice = JSON.parse((await server.ask(`api/slice?${new URLSearchParams({ name })}`, { method: 'POST' })).body);
  fs.writeFileSync(slice.path, content);
  return slice;
}

describe('a dropped file', () => {
  test('keeps its bytes, name and time, where only its user can read it', async () => {
    const server = await testServer();
    const bytes = randomBytes(3e6);
    const path = await upload(server, 'sys log é.1', bytes, Date.UTC(2024, 0, 2));
    expect(fs.readFileSync(path).equals(bytes)).toBe(true);
    expect(basename(path)).toBe('sys log é.1');
    expect(fs.statSync(path).mtime.toISOString()).toBe('2024-01-02T00:00:00.000Z');
    expect([path, dirname(dirname(path))].map((item) => fs.statSync(item).mode & 0o777)).toEqual([0o600, 0o700]);
  });

  test('may be empty, and never replaces another of the same name', async () => {
    const server = await testServer();
    const paths = [await upload(server, 'a.log', 'one'), await upload(server, 'a.log', '')];
    expect(paths.map((path) => fs.readFileSync(path, 'utf8'))).toEqual(['one', '']);
  });

  test.each([
    ['../../up.log', '.._.._up.log'],
    ['..', 'unnamed.log'],
    ['', 'unnamed.log'],
    ['a\0b\n.log', 'a_b_.log'],
    [`${'é'.repeat(300)}.log`, `${'é'.repeat(98)}.log`],
  ])('stays in its folder whatever its name (%#)', async (name, stored) => {
    const server = await testServer();
    await upload(server, name);
    expect(server.storedFiles()).toEqual([stored]);
  });

  test('is written as it arrives, and removed when the browser cancels', async () => {
    const server = await testServer();
    const request = server.begin(uploadRoute('a.log'), { method: 'PUT', headers: { 'Content-Length': 1e6 } });
    request.on('error', () => {}).write('the first part');
    await expect.poll(server.storedFiles).toEqual(['a.log']);
    request.destroy();
    await expect.poll(server.storedFiles).toEqual([]);
  });

  test('that cannot fit is refused beforehand, with the way out', async () => {
    const server = await testServer();
    expect((await server.ask('api/room?name=a.log&bytes=10')).status).toBe(200);
    const reply = await server.ask('api/room?name=a.log&bytes=900000000000000');
    expect(reply.status).toBe(507);
    expect(JSON.parse(reply.body).message).toMatch(
      /no room for a copy of a\.log in .*900,000,000 MB.*Use Open.*TMPDIR/,
    );
  });

  test('that fills the disk midway is reported and removed', async () => {
    const server = await testServer();
    fs.createWriteStream.mockImplementationOnce((path) => {
      fs.writeFileSync(path, 'the first part');
      return new Writable({ write: (_chunk, _encoding, done) => done(Object.assign(new Error(), { code: 'ENOSPC' })) });
    });
    const request = server.begin(uploadRoute('a.log'), { method: 'PUT' }).end(Buffer.alloc(30e6));
    // A browser looks at the reply only after it has sent everything.
    const [[reply]] = await Promise.all([once(request, 'response'), once(request, 'finish')]);
    expect(reply.statusCode).toBe(507);
    expect((await reply.toArray()).join('')).toContain('the disk filled up');
    expect(server.storedFiles()).toEqual([]);
  });

  test('needs a time, and a temporary folder that can be written', async () => {
    const server = await testServer({ temporaryFolder: join(import.meta.filename, 'below-a-file') });
    expect((await server.ask(uploadRoute('a.log', 'soon'), { method: 'PUT' })).status).toBe(400);
    expect((await server.ask(uploadRoute('a.log'), { method: 'PUT' })).body).toMatch(/Cannot write in .*TMPDIR/);
  });
});

describe('a slice', () => {
  test('is downloaded once, under its name, and then removed', async () => {
    const server = await testServer();
    const { id } = await savedSlice(server, `Zoë's "a".log`, '<b>text</b>\r\n');
    const reply = await server.ask(`api/slice?id=${id}`);
    expect(reply.body).toBe('<b>text</b>\r\n');
    expect(reply.headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': "attachment; filename*=UTF-8''Zo%C3%AB%27s%20%22a%22.log",
    });
    await expect.poll(server.storedFiles).toEqual([]);
    expect((await server.ask(`api/slice?id=${id}`)).status).toBe(404);
  });

  test('is removed when its download is given up', async () => {
    const server = await testServer();
    const { id } = await savedSlice(server, 'a.log', Buffer.alloc(30e6));
    const [reply] = await once(server.begin(`api/slice?id=${id}`).end(), 'response');
    reply.destroy();
    await expect.poll(server.storedFiles).toEqual([]);
  });

  test('is asked for by its id, never by a path', async () => {
    const server = await testServer();
    const { path } = await savedSlice(server, 'a.log', 'text');
    expect((await server.ask(`api/slice?id=${encodeURIComponent(path)}`)).status).toBe(404);
  });
});

describe('the private folder', () => {
  test("goes with its server, and leaves another server's alone", async () => {
    const first = await testServer();
    await upload(first, 'first.log');
    const second = await testServer({ temporaryFolder: first.temporaryFolder });
    await upload(second, 'second.log');
    expect(first.storedFiles().sort()).toEqual(['first.log', 'second.log']);
    first.close();
    expect(first.storedFiles()).toEqual(['second.log']);
    second.close();
    expect(fs.readdirSync(first.temporaryFolder)).toEqual([]);
  });

  test('of a server that was killed is removed by the next one', async () => {
    const first = await testServer();
    const folder = dirname(dirname(await upload(first, 'a.log')));
    const endedPid = spawnSync(process.execPath, ['-e', '']).pid;
    fs.renameSync(folder, folder.replace(`-${process.pid}-`, `-${endedPid}-`));
    await testServer({ temporaryFolder: first.temporaryFolder });
    expect(first.storedFiles()).toEqual([]);
  });

  test('is made anew when the system has cleared it away', async () => {
    const server = await testServer();
    fs.rmSync(dirname(dirname(await upload(server, 'a.log'))), { recursive: true });
    await upload(server, 'b.log');
    expect(server.storedFiles()).toEqual(['b.log']);
  });
});
