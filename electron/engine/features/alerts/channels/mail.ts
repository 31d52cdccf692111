import { hostname } from 'node:os';
import { sanitise } from '../../../../../shared/alerts/sanitise-text.ts';
import { MAIL } from '../../../../../shared/alerts/rules-schema.ts';
import { entriesAsText, headlineOf, type Alert } from './alert.ts';
import { hostOf, type ChannelSettings } from './channel-settings.ts';
import { RejectionError, type Channel, type Send } from './channel.ts';

const MAX_CHARACTERS = 200_000;
/** `ops@example.com` or `Ops <ops@example.com>`. */
const MAILBOX = /^(?:[^\s<>@,;]+@[^\s<>@,;]+|[^\p{Cc}<>]*<[^\s<>@,;]+@[^\s<>@,;]+>)$/u;

/** Text from a log goes only in the body, which is plain text. */
function messageOf(alert: Alert) {
  const sources = [...new Set(alert.samples.map(({ source }) => source))];
  const facts = {
    Query: alert.rule.query,
    Time: alert.time.toISOString(),
    Host: hostname(),
    Sources: sources.join(', '),
  };
  const rows = Object.entries(facts).flatMap(([name, value]) => (value ? `${name}: ${sanitise(value)}` : []));
  return {
    subject: `[Kerf] ${headlineOf(alert)}`,
    text: `${[headlineOf(alert), rows.join('\n'), entriesAsText(alert, MAX_CHARACTERS)].join('\n\n').trimEnd()}\n`,
    messageId: `<${alert.id}@${hostname()}>`,
    date: alert.time,
    // Suppresses out-of-office replies.
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
}

function explain(error: unknown): unknown {
  const { code, command, response, responseCode = 0 } = error as Record<string, string> & { responseCode?: number };
  if (command === 'STARTTLS' && responseCode >= 400)
    return new RejectionError(
      'The server offers no STARTTLS, so nothing was sent. Use smtps://, or a port that has it',
    );
  if (responseCode < 500) return error;
  return new RejectionError(`The server refused the ${code === 'EAUTH' ? 'user or password' : 'mail'}: ${response}`);
}

function readMailbox(settings: ChannelSettings, key: string, written: string): string {
  const mailbox = settings.expand(key, written);
  if (mailbox !== null && !MAILBOX.test(mailbox))
    settings.report(key, `must be an address such as ops@example.com${key === 'to' ? ', or a list of such' : ''}`);
  return mailbox ?? '';
}

export function readMail(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const written = settings.read(MAIL);
  if (!written) return;
  const { user, password, starttls, plaintextAuth = false } = written;
  const address = settings.address('smtp', written.smtp, ['smtp', 'smtps']);
  const from = readMailbox(settings, 'from', written.from);
  const to = [written.to].flat().map((each) => readMailbox(settings, 'to', each));
  const ca = settings.pem('ca', written.ca);
  if (user === undefined && password !== undefined) settings.report('password', 'needs a user beside it');
  if (user !== undefined && password === undefined) settings.report('user', 'needs a password beside it');
  const login = user && password ? settings.login('password', user, password, 'user') : address?.login;
  if (!address) return;

  const { url, shown } = address;
  // Whatever follows the host is most likely the rest of a password with a slash in it.
  if (url.pathname.length > 1 || url.search || url.hash)
    settings.report('smtp', 'must end after the host and port. In a password, write / as %2F');
  const secure = url.protocol === 'smtps:';
  const guardsLogin = Boolean(login) && !plaintextAuth;
  if (guardsLogin && !secure && starttls === false)
    settings.report('starttls', 'would send the password unencrypted. Remove it, or add "plaintextAuth: true"');
  const server = {
    host: hostOf(url),
    port: Number(url.port) || (secure ? 465 : login ? 587 : 25),
    secure,
    requireTLS: guardsLogin || starttls === true,
    ignoreTLS: starttls === false,
    tls: { ca },
    auth: login ? { user: login.user, pass: login.password } : undefined,
  };
  /** The recipients that the server deferred. Only they are retried, since the others already have the mail. */
  const deferred = new WeakMap<Alert, string[]>();
  const send: Send = async (alert, signal) => {
    const { createTransport } = await import('nodemailer');
    const envelope = { from, to: deferred.get(alert) ?? to };
    const { rejected, rejectedErrors = [] } = await createTransport(server)
      .sendMail({ ...messageOf(alert), from, to, envelope, signal })
      .catch((error: unknown) => Promise.reject(explain(error)));
    const later = rejectedErrors
      .filter(({ responseCode = 0 }) => responseCode < 500)
      .map(({ recipient }) => recipient!);
    const refused = rejected.filter((recipient) => !later.includes(recipient));
    const problems = [
      ...(refused.length > 0 ? [`refused ${refused.join(', ')}`] : []),
      ...(later.length > 0 ? [`deferred ${later.join(', ')}`] : []),
    ];
    if (problems.length === 0) return undefined;
    const warning = `Delivered, but the server ${problems.join(' and ')}`;
    if (later.length === 0) return warning;
    deferred.set(alert, later);
    throw new Error(warning);
  };
  return { label: `mail to ${[written.to].flat().join(', ')} through ${shown}`, send };
}
