import { validateHeaderName, validateHeaderValue } from 'node:http';
import { WEBHOOK } from '../../../../../shared/alerts/rules-schema.ts';
import { HttpClient, describeStatus, isTransientStatus, retryDelayOf } from '../../../io/network/http-client.ts';
import type { HttpReply } from '../../../io/network/http-client.ts';
import { alertAsJson } from './alert.ts';
import { namesVariable } from '../../../io/network/secrets.ts';
import type { ChannelSettings } from './channel-settings.ts';
import { RejectionError, type Channel, type Send } from './channel.ts';
import { discordBody, slackBody, teamsBody, telegramBody } from './chat-bodies.ts';
import { endpointOf } from './discord-api.ts';

const BODIES = { json: alertAsJson, slack: slackBody, discord: discordBody, teams: teamsBody, telegram: telegramBody };
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const MAX_TELEGRAM_REPLY_BYTES = 64 * 1024;

/** Telegram explains a failure in the reply's body, and says there how long to wait. */
function checkTelegramReply({ status, body }: HttpReply): void {
  let content: { description?: unknown; parameters?: { retry_after?: unknown } } | null;
  try {
    content = JSON.parse(body.toString()) as typeof content;
  } catch {
    return;
  }
  if (status < 400 || typeof content?.description !== 'string') return;
  const answer = `Telegram answered "${content.description}"`;
  if (!isTransientStatus(status)) throw new RejectionError(`${answer}. Check the token and chat_id`);
  throw Object.assign(new Error(answer), { retryAfter: Number(content.parameters?.retry_after) * 1000 || 0 });
}

function checkReply(reply: HttpReply, retryUnitsPerSecond: number): void {
  const { status } = reply;
  if (status >= 200 && status < 300) return;
  const answer = `The server answered ${describeStatus(status)}`;
  // Following it would carry the secrets to an address that the rules do not name.
  if (status < 400) throw new RejectionError(`${answer}. Redirections are not followed; give the final address`);
  if (!isTransientStatus(status)) throw new RejectionError(`${answer}. Check the address and "body"`);
  throw Object.assign(new Error(answer), { retryAfter: retryDelayOf(reply, retryUnitsPerSecond) });
}

function readHeaders(settings: ChannelSettings, written: Record<string, string>): Record<string, string> {
  const headers: Record<string, string> = { 'content-type': 'application/json' };
  for (const [name, template] of Object.entries(written)) {
    const value = settings.expand('headers', template) ?? '';
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
      headers[name.toLowerCase()] = value;
    } catch {
      settings.report('headers', 'must have names that are one word, and values on one line');
    }
  }
  return headers;
}

export function readWebhook(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const written = settings.readWithUrl(WEBHOOK);
  if (!written) return;
  const { body = 'json', headers: writtenHeaders = {}, plaintextAuth } = written;
  const address = settings.address('url', written.url, ['https', 'http']);
  const headers = readHeaders(settings, writtenHeaders);
  const ca = settings.pem('ca', written.ca);
  if (!address) return;

  const { url, login, shown } = address;
  const signsIn = login || headers.authorization || Object.values(writtenHeaders).some(namesVariable);
  if (signsIn && url.protocol === 'http:' && !LOOPBACK.test(url.hostname) && !plaintextAuth)
    settings.report('url', 'would carry credentials unencrypted. Use https://, or add "plaintextAuth: true"');
  if (login) headers.authorization ??= `Basic ${Buffer.from(`${login.user}:${login.password}`).toString('base64')}`;
  const isTelegram = body === 'telegram';
  const chat = url.searchParams.get('chat_id');
  if (isTelegram && !(chat && url.pathname.endsWith('/sendMessage')))
    settings.report('url', 'must be like https://api.telegram.org/bot${TOKEN}/sendMessage?chat_id=CHAT');
  if (isTelegram) settings.context.secrets.hide(/\/bot([^/]*)/.exec(url.pathname)?.[1] ?? '');
  const endpoint = endpointOf(url, body === 'discord');
  const send: Send = async (alert, signal) => {
    const client = new HttpClient({ tls: { ca } });
    // Any other reply's body is never read: it may be endless, or quote the address.
    const maxReplyBytes = isTelegram ? MAX_TELEGRAM_REPLY_BYTES : 0;
    const request = { headers, body: BODIES[body](alert, chat), maxReplyBytes, signal };
    const reply = await client.request(endpoint.url, request).finally(() => client.close());
    if (isTelegram) checkTelegramReply(reply);
    checkReply(reply, endpoint.retryUnitsPerSecond);
  };
  return { label: `webhook ${shown}${body === 'json' ? '' : ` (${body})`}`, send };
}
