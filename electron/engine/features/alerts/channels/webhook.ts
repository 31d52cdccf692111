import { validateHeaderName, validateHeaderValue } from 'node:http';
import { WEBHOOK } from '../../../../../shared/alerts/rules-schema.ts';
import { HttpClient, describeStatus, isTransientStatus, retryDelayOf } from '../../../io/network/http-client.ts';
import type { HttpReply } from '../../../io/network/http-client.ts';
import { alertAsJson } from './alert.ts';
import { namesVariable } from '../../../io/network/secrets.ts';
import type { ChannelSettings } from './channel-settings.ts';
import { RejectionError, type Channel, type Send } from './channel.ts';
import { discordBody, slackBody } from './chat-bodies.ts';
import { endpointOf } from './discord-api.ts';

const BODIES = { json: alertAsJson, slack: slackBody, discord: discordBody };
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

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
  const endpoint = endpointOf(url, body === 'discord');
  const send: Send = async (alert, signal) => {
    const client = new HttpClient({ tls: { ca } });
    // The reply's body is never read: it may be endless, or quote the address.
    const request = { headers, body: BODIES[body](alert), maxReplyBytes: 0, signal };
    checkReply(await client.request(endpoint.url, request).finally(() => client.close()), endpoint.retryUnitsPerSecond);
  };
  return { label: `webhook ${shown}${body === 'json' ? '' : ` (${body})`}`, send };
}
