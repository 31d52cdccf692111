import { expect, test } from 'vitest';
import { RejectionError, deliverOnce } from '../../../../electron/engine/features/alerts/channels/channel.ts';
import { teamsBody, telegramBody } from '../../../../electron/engine/features/alerts/channels/chat-bodies.ts';
import { webhookServer } from './receivers.js';
import { alertWith, channelOf } from './sample-alerts.js';

const MARKUP = '😀 **bold** [a](https://example.com) <at>all</at> @all';
const FLOODS = ['語'.repeat(60_000), '"\n'.repeat(30_000), '😀\\'.repeat(20_000), `${'語'.repeat(99)}\n`.repeat(99)];

test('Teams gets a card whose text is not Markdown, within 28 kB', async () => {
  const { url, bodies } = await webhookServer((reply) => reply.writeHead(202).end());
  await deliverOnce(channelOf({ webhook: { url, body: 'teams' } }), alertWith([`${MARKUP}\n\tat A.b`]));
  const runs = [expect.stringMatching(/^errors: 1 match, on /), MARKUP, '\tat A.b'];
  const body = runs.map((text) => ({ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] }));
  const card = { contentType: 'application/vnd.microsoft.card.adaptive', content: { type: 'AdaptiveCard', body } };
  expect(bodies()).toMatchObject([{ type: 'message', attachments: [card] }]);
  for (const text of FLOODS)
    expect(Buffer.byteLength(teamsBody(alertWith([text], { name: '語'.repeat(200) })))).toBeLessThan(28_000);
});

const telegramAt = (host) =>
  channelOf(
    { webhook: { url: `http://${host}/bot\${TOKEN}/sendMessage?chat_id=-1001`, body: 'telegram' } },
    { TOKEN: '12:made-up' },
  );

test('Telegram gets the entries as code, within 4,096 characters', async () => {
  const { host, posts } = await webhookServer();
  await deliverOnce(telegramAt(host), alertWith([MARKUP], { name: '😀' }));
  const [{ url, body }] = posts;
  expect([url, body.chat_id, body.parse_mode]).toEqual([
    '/bot12:made-up/sendMessage?chat_id=-1001',
    '-1001',
    undefined,
  ]);
  expect(body.entities.map(({ type, offset, length }) => [type, body.text.slice(offset, offset + length)])).toEqual([
    ['code', body.text.split('\n')[0]],
    ['pre', MARKUP],
  ]);
  for (const text of FLOODS)
    expect(JSON.parse(telegramBody(alertWith([text], { count: 1e6 }), '1')).text.length).toBeLessThanOrEqual(4096);
  expect(JSON.parse(telegramBody(alertWith([]), '1')).entities).toHaveLength(1);
});

test('Telegram’s reasons and delays are passed on, without the token', async () => {
  const answers = [
    [429, { description: 'Too Many Requests', parameters: { retry_after: 7 } }],
    [400, { description: 'chat not found for 12:made-up' }],
  ];
  const { host } = await webhookServer((reply, number) => {
    const [status, body] = answers[number - 1];
    reply.writeHead(status).end(JSON.stringify(body));
  });
  const failure = () => deliverOnce(telegramAt(host), alertWith(['boom'])).catch((error) => error);
  expect(await failure()).toMatchObject({ retryAfter: 7000 });
  expect(await failure()).toEqual(
    new RejectionError('Telegram answered "chat not found for ***". Check the token and chat_id.'),
  );
});
