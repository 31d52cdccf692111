import { STATUS_CODES, request as requestHttp, validateHeaderName, validateHeaderValue } from 'node:http';
import type { IncomingMessage } from 'node:http';
import { request as requestHttps, type RequestOptions } from 'node:https';
import { version } from '../../../../../package.json';
import { WEBHOOK } from '../../../../../shared/alerts/rules-schema.ts';
import { alertAsJson } from './alert.ts';
import { namesVariable } from './secrets.ts';
import type { ChannelSettings } from './channel-settings.ts';
import { RejectionError, type Channel, type Send } from './channel.ts';
import { discordBody, slackBody } from './chat-bodies.ts';
import { endpointOf } from './discord-api.ts';

const BODIES = { json: alertAsJson, slack: slackBody, discord: discordBody };
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function post(url: URL, options: RequestOptions, body: string): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = url.protocol === 'https:' ? requestHttps : requestHttp;
    // The reply's body is never read: it may be endless, or quote the address.
    request(url, { ...options, method: 'POST', agent: false }, (reply) => resolve(reply.destroy()))
      .on('error', reject)
      .end(body);
  });
}

/** In milliseconds. `Retry-After` gives a number or a date. */
function retryDelay(text: string, unitsPerSecond: number): number {
  const seconds = /^[\d.]*$/.test(text) ? Number(text) / unitsPerSecond : (Date.parse(text) - Date.now()) / 1000;
  return seconds > 0 ? Math.ceil(seconds) * 1000 : 0;
}

function checkReply({ statusCode: status = 0, headers }: IncomingMessage, retryUnitsPerSecond: number): void {
  if (status >= 200 && status < 300) return;
  const answer = `The server answered ${status} ${STATUS_CODES[status] ?? ''}`.trim();
  // Following it would carry the secrets to an address that the rules do not name.
  if (status < 400) throw new RejectionError(`${answer}. Redirections are not followed; give the final address`);
  if (status < 500 && status !== 408 && status !== 429)
    throw new RejectionError(`${answer}. Check the address and "body"`);
  throw Object.assign(new Error(answer), { retryAfter: retryDelay(headers['retry-after'] ?? '', retryUnitsPerSecond) });
}

function readHeaders(settings: ChannelSettings, written: Record<string, string>): Record<string, string> {
  const headers: Record<string, string> = { 'content-type': 'application/json', 'user-agent': `kerf/${version}` };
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
  const auth = login && `${login.user}:${login.password}`;
  const endpoint = endpointOf(url, body === 'discord');
  const send: Send = async (alert, signal) =>
    checkReply(
      await post(endpoint.url, { headers, auth, ca, signal }, BODIES[body](alert)),
      endpoint.retryUnitsPerSecond,
    );
  return { label: `webhook ${shown}${body === 'json' ? '' : ` (${body})`}`, send };
}
