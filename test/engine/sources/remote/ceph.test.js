// Against a real S3, which checks signatures, checksums and the sizes of parts.
import { readFileSync, readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Bucket } from '../../../../electron/engine/io/remote/s3/bucket.ts';
import { createTransport } from '../../../../electron/engine/io/remote/s3/s3-transport.ts';
import { saveBytes } from '../../../../electron/engine/output/files/save-slice.ts';
import { hasCeph, startCeph } from '../../../support/ceph.js';
import { scratch } from '../../../support/scratch.js';
import { OUTSIDE_VARIABLES, startCommand, timedLines } from '../../../support/web-server.js';

for (const name of OUTSIDE_VARIABLES) delete process.env[name];

describe.skipIf(!hasCeph)('Ceph’s gateway (needs radosgw, ceph-mon and ceph-osd)', () => {
  let ceph;
  let stop;
  beforeAll(async () => void (ceph = await startCeph((stopping) => (stop = stopping))), 300_000);
  afterAll(() => stop?.());

  async function createBucket(name) {
    const box = scratch();
    for (const [variable, value] of Object.entries({ ...ceph.variables, HOME: box.folder }))
      vi.stubEnv(variable, value);
    const bucket = await Bucket.open(name, 'write');
    const transport = createTransport({ scheme: 's3', authority: name });
    onTestFinished(() => void (bucket.close(), transport.close()));
    await bucket.send({ method: 'PUT', key: '' });
    const run = (args, variables) => startCommand(onTestFinished, box, args, { ...ceph.variables, ...variables }).ended;
    async function out(...args) {
      const { status, stdout, stderr } = await run(args);
      expect(status, stderr).toBe(0);
      return stdout;
    }
    const put = (key, text) => bucket.send({ method: 'PUT', key, body: Buffer.from(text) });
    const get = async (key, query) => (await bucket.send({ method: 'GET', key, query, maxReplyBytes: 1e8 })).body;
    return { box, transport, run, out, put, get };
  }

  test('a slice goes up in parts, and a jump in it answers as in the file', async () => {
    const { box, out, get } = await createBucket('parts');
    const log = timedLines(170_000);
    box.file('a.log', log);
    await out('slice', 'a.log', '--out', 's3://parts/a.log');
    expect(log.length).toBeGreaterThan(2 ** 23);
    expect((await get('a.log')).equals(Buffer.from(log))).toBe(true);
    const jump = ['--since', '2026-03-02', '--assume-sorted', '--head', '3'];
    expect(await out('slice', 's3://parts/a.log', ...jump)).toBe(timedLines(3, { first: 86_400 }));
  });

  test('a failed save leaves no object and no upload', async () => {
    const { get } = await createBucket('failed');
    const saving = saveBytes('s3://failed/a.log', { sources: [] }, async (sink) => {
      await sink(Buffer.alloc(9 * 2 ** 20));
      expect(String(await get('', { uploads: '' }))).toContain('<Upload>');
      throw new Error('the log could not be read');
    });
    await expect(saving).rejects.toThrow('the log could not be read');
    expect(String(await get('', { uploads: '' })) + String(await get(''))).not.toContain('a.log');
  });

  test('each output format is stored as in a file, and a database is added to', async () => {
    const { box, out, get } = await createBucket('formats');
    box.file('a.log', timedLines(50));
    for (const [format, name] of [
      ['jsonl', 'a.jsonl.gz'],
      ['csv', 'a.csv'],
      ['parquet', 'a.parquet'],
    ]) {
      await Promise.all(
        [name, `s3://formats/${name}`].map((path) => out('slice', 'a.log', '-o', format, '--out', path)),
      );
      const decode = name.endsWith('.gz') ? gunzipSync : (bytes) => bytes;
      expect(decode(await get(name)), name).toEqual(decode(readFileSync(box.path(name))));
    }
    for (const part of ['--head', '--tail'])
      await out('slice', 'a.log', part, '30', '-o', 'sqlite', '--out', 's3://formats/a.db');
    const database = new sqlite.Database(box.file('a.db', await get('a.db')));
    onTestFinished(() => database.close());
    expect(database.get('SELECT count(*) AS count FROM entries')).toEqual({ count: 50 });
    expect(readdirSync(box.path('.kerf/spool'))).toEqual([]);
  });

  test('keys of any spelling are listed and read', async () => {
    const { out, put, transport } = await createBucket('keys');
    const keys = ['a b+c.log', "it's (50%) & <more>!*.log", 'ünï/çödé=1.log', 'what?#.log', 'two//slashes.log'];
    await Promise.all([
      ...keys.map((key, first) => put(`in side+/${key}`, timedLines(1, { first }))),
      put('in side+/empty.log', ''),
    ]);
    expect(await out('slice', 's3://keys/in side+')).toBe(timedLines(keys.length));
    expect(await transport.stat('/in side+/empty.log')).toMatchObject({ kind: 'file', size: 0 });
    const [listed] = await transport.list('/in side+/', 'a b');
    expect(listed).toEqual({ ...(await transport.stat('/in side+/a b+c.log')), name: 'a b+c.log' });
    await put('in side+/a b+c.log', timedLines(1, { first: 5 }));
    expect(
      await transport.read({ path: '/in side+/a b+c.log', offset: 0, length: 9, version: listed.version }),
    ).toHaveLength(0);
  });

  test('a listing of more than a page is whole', async () => {
    const { put, transport } = await createBucket('pages');
    const names = Array.from({ length: 1008 }, (_, index) => `${1000 + index}.log`);
    for (let at = 0; at < names.length; at += 8)
      await Promise.all(names.slice(at, at + 8).map((name) => put(name, '')));
    expect((await transport.list('/', '')).map(({ name }) => name)).toEqual(names);
  });

  test('each refusal is named, and a local source goes on', async () => {
    const { box, run, put } = await createBucket('private');
    await put('a.log', timedLines(1));
    box.file('local.log', timedLines(2));
    for (const [address, variables, cause] of [
      ['private/a.log', { AWS_SECRET_ACCESS_KEY: 'hunter2' }, 'the secret key is wrong'],
      ['private/', { AWS_ACCESS_KEY_ID: 'nobody' }, 'the access key is unknown'],
      ['private/a.log', { AWS_ACCESS_KEY_ID: 'stranger-key' }, 'access is denied. Check'],
      [
        'private/a.log',
        { AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '' },
        'access is denied, and there are no credentials',
      ],
      ['absent/a.log', {}, 'there is no such bucket'],
      ['private/b.log', {}, 'there is no such file'],
    ]) {
      const ended = await run(['slice', `s3://${address}`, 'local.log'], variables);
      expect(ended).toEqual({
        status: 1,
        stdout: timedLines(2),
        stderr: expect.stringContaining(`s3://${address}: ${cause}`),
      });
      expect(ended.stderr).not.toMatch(/hunter2|made-up/);
    }
  });
});
