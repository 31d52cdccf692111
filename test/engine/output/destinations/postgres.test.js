import { appendFileSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { commandLine } from '../../../support/command.js';
import { certificate, finish, hasOpenssl } from '../../../support/network.js';
import { POSTGRES_BIN, startPostgres } from '../../../support/postgres.js';
import { scratch } from '../../../support/scratch.js';
import { failureOf, jsonLog, send, textLog } from './sending.js';

describe.skipIf(!POSTGRES_BIN || !hasOpenssl)('PostgreSQL (needs postgresql and openssl)', () => {
  let server;
  let tls;
  let folder;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'kerf-test-'));
    tls = certificate({ path: (name) => join(folder, name) }, 'server');
    server = await startPostgres({ tls });
  });
  afterAll(async () => {
    await server?.stop();
    rmSync(folder, { recursive: true });
  });
  const table = (name) => `${server.url}?table=${name}`;
  const messagesIn = (name) => server.rows(`SELECT message FROM ${name} ORDER BY message`).map((row) => row.message);

  test('times and fields are typed, and text stays text', async () => {
    const text = "'); DROP TABLE typed; --\t\\N \\u0000 größer 😀\n\\.";
    const fields = {
      'http.status': 500,
      $set: true,
      none: null,
      path: 'C:\\new',
      'a\0': 'nul \0 half \ud800',
      'a\ufffd': 1,
    };
    await send(scratch().file('a.log', jsonLog({ msg: text, ...fields }, 'nul \0 inside')), table('typed'));
    const [first, second] = server.rows(
      `SELECT *, extract(epoch FROM time)::text AS epoch FROM typed ORDER BY "offset"`,
    );
    expect(first).toMatchObject({ epoch: '1772359200.250123', level: 'error', message: text, offset: 0 });
    expect(first.raw).toBe(jsonLog({ msg: text, ...fields }).trimEnd());
    expect(first.fields).toMatchObject({ 'http.status': 500, $set: true, none: null, path: 'C:\\new' });
    expect(first.fields).toMatchObject({ 'a\ufffd_2': 'nul \ufffd half \ufffd', 'a\ufffd': 1 });
    expect(second.message).toBe('nul \ufffd inside');
  });

  test('loading again adds only what is new, through growth and rotation', async () => {
    const box = scratch();
    const path = box.file('logs/a.log', `no time\n${textLog('same', 'same', 'failed')}`);
    await send(path, table('again'));
    appendFileSync(path, `\tat A.b\n${textLog('same')}`);
    renameSync(path, `${path}.1`);
    box.file('logs/a.log', textLog('next file'));
    for (let run = 0; run < 2; run++) await send(box.path('logs'), table('again'));
    expect(messagesIn('again')).toEqual(['failed\n\tat A.b', 'next file', 'no time', 'same', 'same', 'same']);
    expect(server.sql('SELECT message FROM again WHERE time IS NULL')).toBe('no time');
  });

  test('a row that breaks a constraint is reported with its place, and the rest are loaded', async () => {
    const box = commandLine();
    await send(box.file('first.log', textLog('first')), table('checked'));
    server.sql("ALTER TABLE checked ADD CONSTRAINT polite CHECK (message <> 'rude')");
    box.file('a.log', textLog('one', 'rude', 'two for mira@example.com'));
    const { status, stderr } = await finish(box, 'slice', 'a.log', '--redact', '--to', table('checked'));
    expect(stderr).toMatch(new RegExp(`byte ${textLog('one').length} of a.log was refused: .*"polite"`));
    expect(stderr).toContain('1 entry was refused, and 2 delivered');
    expect(status).toBe(1);
    expect(messagesIn('checked')).toEqual(['first', 'one', expect.stringMatching(/^two for /)]);
    expect(server.sql('SELECT checked::text FROM checked')).not.toContain('mira');
  });

  test('a server that is killed in mid-run ends up with each entry once', async () => {
    const count = 30_000;
    const path = scratch().file('a.log', textLog(...Array(count).fill('x'.repeat(60))));
    let restarted;
    const onAcknowledged = () => void (restarted ??= server.kill().then(server.start));
    const { sent, retries } = await send(path, table('killed'), { attempts: Infinity, onAcknowledged });
    await restarted;
    expect(retries.length).toBeGreaterThan(1);
    expect([sent, server.sql('SELECT count(*), count(DISTINCT "offset") FROM killed')]).toEqual([
      count,
      `${count}|${count}`,
    ]);
  });

  test('a wrong password, database, table or certificate is named, without the password', async () => {
    const box = scratch();
    const path = box.file('a.log', textLog('one'));
    server.sql("CREATE USER shop SUPERUSER PASSWORD 'made/up@7#pw'; CREATE TABLE other (id uuid, note text)");
    const login = (password) => `postgres://shop${password}@127.0.0.1:${server.port}/postgres`;
    const failure = (url, options) => failureOf(send(path, url, { attempts: Infinity, ...options }));
    vi.stubEnv('PGPASSWORD', '');
    vi.stubEnv('PGPASSFILE', box.path('pgpass'));
    expect(await failure(login(':Wrong7pw'))).toMatch(
      /^Cannot send to postgres:\/\/127.0.0.1:\d+\/postgres: password authentication failed/,
    );
    expect(await failure(login(''))).toContain('it wants a password');
    expect(await failure(`${server.url}x`)).toContain('database "postgresx" does not exist');
    expect(await failure(table('other'))).toContain('has no unique column "id"');
    expect(await failure(`${server.url}?tabel=a`)).toContain('its only parameters are table');
    expect(await failure(`${server.url}?sslmode=require`)).toContain('not signed by an authority that Kerf trusts');

    vi.stubEnv('SHOP_PASSWORD', 'made/up@7#pw');
    await send(path, `${login(':${SHOP_PASSWORD}')}?sslmode=verify-full&table=public.A"b`, { ca: tls.cert });
    vi.stubEnv('PGPASSWORD', 'made/up@7#pw');
    await send(path, `${login('')}?table=A"b`);
    expect(messagesIn('"A""b"')).toEqual(['one']);
  });
});
