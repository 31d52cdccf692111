import fc from 'fast-check';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { RejectionError, deliverOnce } from '../../../../electron/engine/features/alerts/channels/channel.ts';
import { discordBody, slackBody } from '../../../../electron/engine/features/alerts/channels/chat-bodies.ts';
import { notifierFor } from '../../../../electron/engine/features/alerts/channels/desktop.ts';
import { endpointOf } from '../../../../electron/engine/features/alerts/channels/discord-api.ts';
import { scratch } from '../../../support/scratch.js';
import { startReceiver } from '../../../support/network.js';
import { alertWith, channelOf } from './sample-alerts.js';
import { lacksOpenssl, makeCertificate, webhookServer } from './receivers.js';

const BOOM = alertWith(['boom']);
const failureOf = (channel) => deliverOnce(channel, BOOM).then(expect.unreachable, (error) => error);

describe('a webhook', () => {
  test('gets its secrets from the environment, and shows none', async () => {
    const { host, posts } = await webhookServer();
    const webhook = {
      url: `http://me:\${PASS}@${host}/hooks/\${KEY}`,
      headers: { 'X-Token': '${KEY} $${KEY}' },
      body: 'slack',
    };
    const channel = channelOf({ webhook }, { PASS: 'a/b@c', KEY: 'sesame' });
    await deliverOnce(channel, BOOM);
    const headers = { authorization: `Basic ${btoa('me:a/b@c')}`, 'x-token': 'sesame ${KEY}' };
    expect(posts).toMatchObject([{ url: '/hooks/sesame', headers, body: JSON.parse(slackBody(BOOM)) }]);
    expect(channel.label).toBe(`webhook http://${host}/… (slack)`);
  });

  test.each([
    [404, true, 'The server answered 404 Not Found. Check the address and "body".'],
    [307, true, 'The server answered 307 Temporary Redirect. Redirections are not followed; give the final address.'],
    [429, false, 'The server answered 429 Too Many Requests.'],
    [503, false, 'The server answered 503 Service Unavailable.'],
  ])('that answers %i has failed', async (status, isRefusal, message) => {
    const { url, posts } = await webhookServer((reply) =>
      reply.writeHead(status, { location: '/other', 'retry-after': '1.5' }).end(),
    );
    const error = await failureOf(channelOf({ webhook: url }));
    expect([error.message, error instanceof RejectionError, error.retryAfter]).toEqual([
      message,
      isRefusal,
      isRefusal ? undefined : 2000,
    ]);
    expect(posts).toHaveLength(1);
  });

  test.skipIf(lacksOpenssl)('over TLS has its certificate verified (needs openssl)', async () => {
    const certificate = makeCertificate(scratch());
    const { url, posts } = await webhookServer(undefined, certificate);
    expect((await failureOf(channelOf({ webhook: url }))).message).toContain('The certificate is not trusted');
    await deliverOnce(channelOf({ webhook: { url, ca: certificate.cert } }), BOOM);
    expect(posts).toHaveLength(1);
  });
});

describe("Discord's API version", () => {
  test.each([
    ['/api/webhooks/1/key?thread_id=2', '/api/v10/webhooks/1/key?thread_id=2'],
    ['/api/v9/webhooks/1/key', '/api/v9/webhooks/1/key'],
    ['/api/v6/webhooks/1/key', '/api/v6/webhooks/1/key'],
  ])('gives the unit of Retry-After at %s', async (path, posted) => {
    const { host, posts } = await webhookServer((reply) => {
      const isInSeconds = /^\/api\/v(?:8|9|10)\//.test(reply.req.url);
      reply.writeHead(429, { 'retry-after': isInSeconds ? '3' : '2500' }).end();
    });
    const error = await failureOf(channelOf({ webhook: { url: `http://${host}${path}`, body: 'discord' } }));
    expect([error.retryAfter, posts[0].url]).toEqual([3000, posted]);
  });

  test("is added for Discord's hosts whatever the body, and for no other service", () => {
    const pathAt = (host) => endpointOf(new URL(`https://${host}/api/webhooks/1/key/slack`), false).url.pathname;
    for (const host of ['discord.com', 'ptb.discord.com', 'discordapp.com'])
      expect(pathAt(host)).toBe('/api/v10/webhooks/1/key/slack');
    expect(pathAt('chat.example.com')).toBe('/api/webhooks/1/key/slack');
  });
});

describe('in chat, whatever a log holds', () => {
  const piece = fc.constantFrom(
    '<!channel>',
    '<@U1>',
    '@everyone',
    '```',
    '`',
    '&',
    '😀',
    '\n',
    ' ',
    '\x1b[31m',
    '\0',
    '*_',
  );
  const text = fc
    .array(fc.tuple(piece, fc.nat(900)), { maxLength: 5 })
    .map((parts) => parts.map(([each, times]) => each.repeat(times)).join(''));
  const name = fc.constantFrom('errors', '<!here> ```', '<'.repeat(200));
  const alerts = fc
    .tuple(fc.array(text, { maxLength: 20 }), name)
    .map(([texts, rule]) => alertWith(texts, { name: rule, count: texts.length && 1e9 }));
  const forAll = (check) => fc.assert(fc.property(alerts, check), { seed: 6 });

  test('Slack gets plain text within its limit, with no control sequence', () =>
    forAll((alert) => {
      const { text: fallback, blocks } = JSON.parse(slackBody(alert));
      expect(fallback).not.toMatch(/[<>]/);
      for (const { text: object } of blocks) {
        expect([object.type, object.text.isWellFormed()]).toEqual(['plain_text', true]);
        expect(object.text).toMatch(/^[^<>]{1,3000}$/);
        expect(object.text).not.toMatch(/&(?!amp;|lt;|gt;)/);
      }
    }));

  test('Discord gets one code block within its limit, and may mention nobody', () =>
    forAll((alert) => {
      const { content, allowed_mentions: mentions } = JSON.parse(discordBody(alert));
      expect(mentions).toEqual({ parse: [] });
      expect(content.length).toBeLessThanOrEqual(2000);
      expect(content.match(/``+/g) ?? []).toEqual(alert.count > 0 ? ['```', '```'] : []);
    }));

  test('entries are whole, and those left out are counted', () => {
    const { blocks } = JSON.parse(slackBody(alertWith(['a < b\n  at c', 'x'.repeat(2990)], { count: 1500 })));
    expect(blocks[1].text.text).toBe('a &lt; b\n  at c\n… and 1,499 more');
  });
});

test('syslog gets one message, whose lines cannot pass for another', async () => {
  let received = '';
  const server = createServer((socket) => socket.on('data', (data) => (received += data)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  await deliverOnce(
    channelOf({ syslog: `tcp://127.0.0.1:${server.address().port}` }),
    alertWith(['boom\n<11>1 forged']),
  );
  const [, length, message] = /^(\d+) (.*)$/s.exec(received);
  expect(Buffer.byteLength(message)).toBe(Number(length));
  expect(message).toMatch(
    /^<12>1 \S+ \S+ kerf - alert \[\S+ rule="errors" count="1" .*\] errors: 1 match\nboom\n<11>1 forged$/,
  );
});

test('syslog warns once of an oversized alert, and fits it to a limit', async () => {
  const { url, messages } = await startReceiver();
  const alert = alertWith(Array(5).fill('€'.repeat(900)));
  const unlimited = channelOf({ syslog: url });
  expect(await deliverOnce(unlimited, alert)).toContain('"maxMessage"');
  expect(await deliverOnce(unlimited, alert)).toBeUndefined();
  expect(await deliverOnce(channelOf({ syslog: { url, maxMessage: 2048 } }), alert)).toContain('shortened');
  expect(Buffer.byteLength(messages[1])).toBeGreaterThan(8096);
  expect(Buffer.byteLength(messages[2])).toBeLessThanOrEqual(2048);
  expect(messages[2]).toMatch(/ rule="errors" .*€\.{3}\(cut from \d+ bytes\)$/s);
});

describe('a command', () => {
  const node = (script, ...args) => ({ command: [process.execPath, '-e', script, ...args] });

  test('gets its arguments as written and the alert on its input, beside the rules file', async () => {
    const box = scratch();
    const script = 'fs.writeFileSync("got", JSON.stringify([process.argv.slice(1), JSON.parse(fs.readFileSync(0))]))';
    await deliverOnce(channelOf(node(script, '$(echo) ${HOME} *'), {}, box.folder), BOOM);
    expect(JSON.parse(readFileSync(box.path('got')))).toMatchObject([
      ['$(echo) ${HOME} *'],
      { rule: 'errors', entries: [{ raw: 'boom' }] },
    ]);
  });

  test('need not read its input', () =>
    expect(deliverOnce(channelOf(node('0')), alertWith(['x'.repeat(1e6)]))).resolves.toBeUndefined());

  test('that fails, or is missing, is reported', async () => {
    const failing = channelOf(node('console.error("no \\x1b[2Jpager"); process.exit(3)'));
    expect((await failureOf(failing)).message).toBe('It exited with status 3: no pager.');
    const missing = channelOf({ command: ['./page.sh'] }, {}, scratch().folder);
    expect((await failureOf(missing)).message).toMatch(/page\.sh: there is no such program/);
  });
});

describe('the desktop', () => {
  test.skipIf(process.platform !== 'linux')('gets text that is neither an option, an escape nor markup', async () => {
    const box = scratch();
    chmodSync(box.file('notify-send', `#!/bin/sh\nprintf '%s\\n' "$@" > '${box.path('got')}'\n`), 0o755);
    vi.stubEnv('PATH', box.folder);
    await deliverOnce(channelOf('desktop'), alertWith(['<a href="x">\\074b> $(id)\n at c'], { name: '--wait' }));
    expect(readFileSync(box.path('got'), 'utf8').split('\n')).toEqual([
      '--app-name=Kerf',
      '--',
      '--wait: 1 match',
      '&lt;a href="x"&gt;\\\\074b&gt; $(id) at c',
      '',
    ]);
  });

  test('of macOS and Windows gets the text beside the script, not in it', () => {
    const mac = notifierFor('darwin', '-e', '" & quit');
    expect(mac.args.slice(-3)).toEqual(['--', '-e', '" & quit']);
    const windows = notifierFor('win32', "'; exit", '$(quit)');
    expect([...mac.args.slice(0, -3), ...windows.args].join()).not.toMatch(/quit|exit/);
    expect(Object.values(windows.environment)).toEqual(["'; exit", '$(quit)']);
  });
});
