import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { locateBucket } from '../../../../electron/engine/io/remote/s3/aws-settings.ts';
import { createTransport } from '../../../../electron/engine/io/remote/s3/s3-transport.ts';
import { saveBytes } from '../../../../electron/engine/output/files/save-slice.ts';
import { parseLines } from '../../../support/command.js';
import { eventually } from '../../../support/network.js';
import { sendError, startS3 } from '../../../support/s3-server.js';
import { lines, scratch } from '../../../support/scratch.js';
import { OUTSIDE_VARIABLES, startCommand, timedLines } from '../../../support/web-server.js';

for (const name of OUTSIDE_VARIABLES) delete process.env[name];

const NO_KEYS = { AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '' };

/** A bucket, and this process and its commands set up for it alone. */
async function setUp(objects, variables = {}) {
  const box = scratch();
  const s3 = await startS3(onTestFinished, objects);
  const env = { ...s3.variables, HOME: box.folder, ...variables };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const transport = createTransport({ scheme: 's3', authority: 'logs' });
  onTestFinished(() => transport.close());
  return { box, s3, transport, start: (...args) => startCommand(onTestFinished, box, args, env) };
}

const lastKeyOf = ({ requests }) => /Credential=([^/]*)/.exec(requests.at(-1).headers.authorization)?.[1];

test('a prefix is a folder, through every page, and takes globs', async () => {
  const line = (first) => timedLines(1, { first });
  const { start } = await setUp({
    'app/': '',
    'app/a b+c.log': line(3),
    'app/web.log': line(2),
    'app/web.log.1.gz': gzipSync(line(0)),
    'app/2026/03/db.log': line(1),
    'app/empty.log': '',
    'apple.log': line(9),
  });
  const sourcesOf = async (address) =>
    parseLines((await start('slice', address, '-o', 'jsonl').ended).stdout).map(({ source }) => source);
  expect(await sourcesOf('s3://logs/app')).toEqual([
    'logs/web.log.1.gz',
    'logs/2026/03/db.log',
    'logs/web.log',
    'logs/a b+c.log',
  ]);
  expect(await sourcesOf('s3://logs/app/**/[dw]*.log')).toEqual(['logs/2026/03/db.log', 'logs/web.log']);
});

test('following takes in new objects and a longer upload of an old one, and outlasts an outage', async () => {
  const { s3, start } = await setUp({ 'app/a.log': timedLines(2) });
  const running = start('slice', 's3://logs/app/', '--follow');
  await eventually(() => expect(running.stdout).toBe(timedLines(2)));
  s3.intercept = (_request, response) => sendError(response, 503, 'SlowDown');
  await eventually(() => expect(running.stderr).toMatch(/SlowDown.*keeps trying/));
  s3.objects.set('app/a.log', timedLines(3)).set('app/b.log', timedLines(1, { first: 3 }));
  s3.intercept = () => null;
  await eventually(() => expect(running.stdout.match(/.*\n/g).sort().join('')).toBe(timedLines(4)));
});

test('an object that has changed or gone gives no bytes', async () => {
  const { s3, transport } = await setUp({ 'a.log': 'first' });
  const { version } = await transport.stat('/a.log');
  const read = async () =>
    Buffer.from(await transport.read({ path: '/a.log', offset: 1, length: 3, version })).toString();
  expect(await read()).toBe('irs');
  s3.objects.set('a.log', 'other');
  expect(await read()).toBe('');
  s3.objects.clear();
  expect(await read()).toBe('');
});

test('a listing that cannot be continued is an error', async () => {
  const { s3, transport } = await setUp();
  s3.intercept = (_request, response) =>
    response.end('<ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult>');
  await expect(transport.list('/', '')).rejects.toThrow('only a part of its listing');
});

test('a denied key is a folder if it can be listed, and otherwise stays denied', async () => {
  const { s3, transport } = await setUp({ 'app/a.log': 'text' });
  s3.intercept = (_request, response, { key }) => key && sendError(response, 403, 'AccessDenied');
  expect(await transport.stat('/app')).toMatchObject({ kind: 'folder' });
  expect(await transport.stat('/app/*.log')).toBeNull();
  await expect(transport.stat('/app/a.log')).rejects.toThrow('s3://logs/app/a.log: access is denied');
});

test('the bucket’s region is taken from the first refusal', async () => {
  const { s3, transport } = await setUp({ 'a.log': 'text' });
  s3.intercept = ({ headers }, response) =>
    !headers.authorization.includes('/eu-west-2/') &&
    response.writeHead(301, { 'x-amz-bucket-region': 'eu-west-2' }).end();
  expect(await transport.stat('/a.log')).toMatchObject({ size: 4 });
});

test.each([
  ['logs', 'eu-west-1', null, 'https://logs.s3.eu-west-1.amazonaws.com'],
  ['my.logs', 'cn-north-1', null, 'https://s3.cn-north-1.amazonaws.com.cn/my.logs'],
  ['logs', 'auto', new URL('http://127.0.0.1:9000/s3/'), 'http://127.0.0.1:9000/s3/logs'],
])('the bucket %s in %s is located', (bucket, region, endpoint, expected) => {
  const { origin, root } = locateBucket(bucket, { region, endpoint });
  expect(origin + root).toBe(expected);
});

describe('credentials', () => {
  const keys = (name) => [`aws_access_key_id = ${name}`, 'aws_secret_access_key = made-up'];
  const expiration = () => new Date(Date.now() + 3_600_000).toISOString();

  /** Stands in for instance metadata and STS. */
  function answerForCredentials({ url, method }, response) {
    const metadata = {
      AccessKeyId: 'of-machine',
      SecretAccessKey: 'made-up',
      Token: 'made-up',
      Expiration: expiration(),
    };
    if (url.startsWith('/latest/')) return response.end(url.endsWith('/role') ? JSON.stringify(metadata) : 'role');
    const role = `<AccessKeyId>of-role</AccessKeyId><SecretAccessKey>made-up</SecretAccessKey><Expiration>${expiration()}</Expiration>`;
    const result = `<AssumeRoleResult><Credentials>${role}</Credentials></AssumeRoleResult>`;
    return method === 'POST' && response.end(`<AssumeRoleResponse>${result}</AssumeRoleResponse>`);
  }

  async function withProfiles(variables) {
    const made = await setUp({ 'a.log': timedLines(1) }, { ...NO_KEYS, ...variables });
    const role = 'role_arn = arn:aws:iam::1:role/reader';
    const printed = JSON.stringify({ Version: 1, AccessKeyId: 'of-process', SecretAccessKey: 'made-up' });
    made.box.file('.aws/credentials', lines('[work]', ...keys('of-profile')));
    const profiles = [
      ['[profile role]', role, 'source_profile = work', 'defaults_mode = auto'],
      ['[profile process]', `credential_process = cat ${made.box.file('printed.json', printed)}`],
      ['[profile failing]', 'credential_process = false hunter2'],
      ['[profile machine]', role, 'credential_source = Ec2InstanceMetadata'],
      ['[profile chained]', role, 'source_profile = machine'],
    ];
    made.box.file('.aws/config', lines(...profiles.flat()));
    made.s3.intercept = answerForCredentials;
    return { ...made, askedMetadata: () => made.s3.requests.some(({ url }) => url.startsWith('/latest/')) };
  }

  test.each([
    [{}, undefined],
    [{ AWS_PROFILE: 'work', AWS_ACCESS_KEY_ID: 'of-environment', AWS_SECRET_ACCESS_KEY: 'made-up' }, 'of-environment'],
    [{ AWS_PROFILE: 'work' }, 'of-profile'],
    [{ AWS_PROFILE: 'process' }, 'of-process'],
    [{ AWS_PROFILE: 'role' }, 'of-role'],
    [{ KERF_AWS_METADATA: '1' }, 'of-machine'],
  ])('with %j are %s', async (variables, key) => {
    const { s3, start, askedMetadata } = await withProfiles(variables);
    expect(await start('slice', 's3://logs/a.log').ended).toEqual({ status: 0, stdout: timedLines(1), stderr: '' });
    expect([lastKeyOf(s3), askedMetadata()]).toEqual([key, key === 'of-machine']);
  });

  test.each([
    [{ AWS_PROFILE: 'chained' }, 'Set KERF_AWS_METADATA=1'],
    [{ AWS_PROFILE: 'absent' }, 'There is no AWS profile "absent"'],
    [{ AWS_PROFILE: 'failing' }, 'its credential_process failed. Run it'],
    [{ AWS_ACCESS_KEY_ID: 'alone' }, 'Set both, or neither'],
  ])('with %j are refused before any request', async (variables, message) => {
    const { s3, transport } = await withProfiles(variables);
    await expect(transport.stat('/a.log')).rejects.toThrow(message);
    expect(s3.requests).toEqual([]);
  });
});

describe('saving', () => {
  const MEBIBYTE = Buffer.alloc(2 ** 20, 'a');
  function save(mebibytes, { signal, onWritten = () => {} } = {}) {
    return saveBytes('s3://logs/out.log', { sources: [], signal }, async (sink) => {
      for (let written = 0; written < mebibytes; onWritten(++written)) await sink(MEBIBYTE);
    });
  }
  const refusePart =
    (number, ...error) =>
    (_request, response, { query }) =>
      query.get('partNumber') === number && sendError(response, ...error);

  test('waits for a stalled server, and a cancellation leaves nothing', async () => {
    const { s3 } = await setUp();
    let stalled = 0;
    s3.intercept = (_request, _response, { query }) => query.has('partNumber') && ++stalled;
    const controller = new AbortController();
    const onWritten = vi.fn();
    const saving = save(100, { signal: controller.signal, onWritten });
    await eventually(() => expect(stalled).toBe(2));
    controller.abort();
    await expect(saving).rejects.toMatchObject({ kind: 'cancelled' });
    expect(onWritten).toHaveBeenLastCalledWith(24);
    expect([s3.uploads.size, s3.objects.size]).toEqual([0, 0]);
  });

  test('sends a part again that the server could not take', async () => {
    const { s3 } = await setUp();
    s3.intercept = (...args) => refusePart('2', 503, 'SlowDown')(...args) && (s3.intercept = () => null);
    await save(17);
    expect(s3.objects.get('out.log').equals(Buffer.alloc(17 * 2 ** 20, 'a'))).toBe(true);
  });

  test.each([
    ['a part is refused', refusePart('2', 403, 'AccessDenied'), 'access is denied'],
    [
      'completing fails behind a 200',
      ({ method }, response, { query }) =>
        method === 'POST' && query.has('uploadId') && sendError(response, 200, 'InvalidPart'),
      'InvalidPart',
    ],
  ])('keeps the old object and no parts when %s', async (_name, intercept, message) => {
    const { s3 } = await setUp({ 'out.log': 'old' });
    s3.intercept = intercept;
    await expect(save(9)).rejects.toThrow(message);
    expect([s3.uploads.size, s3.objects.get('out.log')]).toEqual([0, 'old']);
  });

  test('says so when parts are left', async () => {
    const { s3 } = await setUp();
    s3.intercept = ({ method }, response) => method !== 'POST' && sendError(response, 403, 'AccessDenied');
    await expect(save(9)).rejects.toThrow(/access is denied.*parts could not be removed/);
  });

  test.each([
    [['--out', 's3://logs/a.log'], 1, 'it is the log being read'],
    [['--out', 's3://logs/folder/'], 2, 'names no object'],
    [['--out', 's3://logs/b.log', '--follow'], 2, 'cannot be followed'],
  ])('%j is refused', async (args, status, message) => {
    const { s3, start } = await setUp({ 'a.log': timedLines(2) });
    const ended = await start('slice', 's3://logs/a.log', '--head', '1', ...args).ended;
    expect(ended).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect([...s3.objects]).toEqual([['a.log', timedLines(2)]]);
  });
});
