// A channel written as one address, as the window takes it. Its parameters are the channel's keys in a rules file.
import { KerfError } from '../errors.ts';
import { withoutSecrets } from '../text/address-secrets.ts';

/** An item of a rule's `notify`. */
export type NotifyItem = Record<string, Record<string, unknown>>;

const CHAT_HOSTS: [body: string, host: RegExp][] = [
  ['slack', /^hooks\.slack\.com$/],
  ['discord', /(^|\.)discord(app)?\.com$/],
  ['teams', /\.(logic\.azure|api\.powerplatform|webhook\.office)\.com$/],
  ['telegram', /^api\.telegram\.org$/],
];
const LISTS = ['tags', 'to'];
const FLAGS = ['inform', 'starttls', 'plaintextAuth'];
const ATTRIBUTE = 'attributes.';
const SCHEMES =
  'https://, teams://, telegram://, slack://, discord://, smtp://, snmp://, riemann://, graphite:// or tcp://';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Unlike in a form, a plus sign stays one: mail addresses and passwords have them. */
function keysOf(query: string): Record<string, unknown> {
  const keys = new Map<string, unknown>();
  const append = (name: string, ...items: unknown[]) => keys.set(name, [keys.get(name) ?? [], items].flat());
  for (const pair of query.split('&').filter(Boolean)) {
    const [name = '', value = ''] = pair.split(/=(.*)/s).map(decoded);
    if (LISTS.includes(name)) append(name, ...value.split(','));
    else if (FLAGS.includes(name) && /^(true|false)$/.test(value)) keys.set(name, value === 'true');
    else if (name.startsWith(ATTRIBUTE))
      keys.set('attributes', { ...(keys.get('attributes') as object), [name.slice(ATTRIBUTE.length)]: value });
    else if (name === 'object') {
      const [oid, type, ...rest] = value.split(':');
      append('objects', { oid, type, value: rest.join(':') });
    } else keys.set(name, value);
  }
  return Object.fromEntries(keys);
}

function webhookOf(url: string, body?: string): NotifyItem {
  const host = /\/\/(?:[^/?#]*@)?([^/?#:]*)/.exec(url)?.[1]?.toLowerCase() ?? '';
  const chosen = body ?? CHAT_HOSTS.find(([, pattern]) => pattern.test(host))?.[0];
  return { webhook: { url, ...(chosen && { body: chosen }) } };
}

/** Checks only the scheme; the rest is checked as a rules file is. `${NAME}` stays as it is. */
export function notifyItemOf(written: string): NotifyItem {
  const address = written.trim();
  const [, scheme = '', place = '', query = ''] = /^([a-z+]+):\/\/([^?]*)(?:\?(.*))?$/is.exec(address) ?? [];
  const [kind = '', transport] = scheme.toLowerCase().split('+');
  if (CHAT_HOSTS.some(([body]) => body === kind)) return webhookOf(address.replace(scheme, transport ?? 'https'), kind);
  if (kind === 'riemann' || kind === 'graphite')
    return { [kind]: { url: `${transport ?? 'tcp'}://${place}`, ...keysOf(query) } };
  if (kind === 'snmp') return { snmp: { url: `${transport ?? 'udp'}://${place}`, ...keysOf(query) } };
  if (/^smtps?$/i.test(scheme)) return { mail: { smtp: `${kind}://${place}`, ...keysOf(query) } };
  if (/^(udp|tcp|tls)$/i.test(scheme)) return { syslog: { url: `${kind}://${place}`, ...keysOf(query) } };
  if (/^https?$/i.test(scheme) || address.startsWith('${')) return webhookOf(address);
  // A path may be a secret too.
  const shown = withoutSecrets(address).replace(/(?<![:/])\/.*/s, '/…');
  throw new KerfError('usage', `Cannot send alerts to "${shown}". Begin the address with ${SCHEMES}.`);
}
