import { appendFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { RejectionError, deliverOnce } from '../../../../electron/engine/features/alerts/channels/channel.ts';
import { commandLine } from '../../../support/command.js';
import { eventually } from '../../../support/engine.js';
import { scratch } from '../../../support/scratch.js';
import { alertWith, channelOf, rulesText } from './sample-alerts.js';
import { lacksOpenssl, makeCertificate, pythonWithSmtp, smtpServer } from './receivers.js';

const PASSWORD = 'p@ss/w#rd:%41';
const ADDRESSES = { from: 'Kerf <kerf@example.com>', to: ['ops@example.com'] };
const LOGIN = { user: 'kerf', password: '${PASSWORD}' };

const send = (mail, { password = PASSWORD, alert = alertWith(['boom']) } = {}) =>
  deliverOnce(channelOf({ mail: { ...ADDRESSES, ...mail } }, { PASSWORD: password }), alert);

async function tlsServer(tls = 'starttls', box = scratch()) {
  const certificate = makeCertificate(box);
  return { ...(await smtpServer({ tls, password: PASSWORD, ...certificate })), ca: certificate.cert };
}

describe.skipIf(!pythonWithSmtp || lacksOpenssl)('a real SMTP server (needs python3-aiosmtpd and openssl)', () => {
  test('takes the mail of kerf watch after STARTTLS and a login', async () => {
    const kerf = commandLine();
    const { host, events } = await tlsServer('starttls', kerf);
    const mail = { smtp: `smtp://${host}`, ca: 'cert.pem', ...ADDRESSES, ...LOGIN };
    kerf.file('app.log', '');
    kerf.file('rules.yaml', rulesText({ name: 'Größe', sources: 'app.log', query: 'level=error', notify: [{ mail }] }));
    vi.stubEnv('PASSWORD', PASSWORD);
    const watch = kerf.start('watch', 'rules.yaml');
    await eventually(() => expect(watch.stderr).toContain('watching'));
    const entry = '2026-03-01T10:00:00Z ERROR naïve boom\n\tat A.b(A.java:1)\n';
    appendFileSync(kerf.path('app.log'), entry);
    await eventually(() => expect(events).toHaveLength(2));
    expect(events).toMatchObject([
      { login: 'kerf', encrypted: true },
      { to: ['ops@example.com'], encrypted: true, headers: { subject: '[Kerf] Größe: 1 match', from: ADDRESSES.from } },
    ]);
    expect(events[1].body).toContain(entry);
  });

  test('takes TLS from the start, and a login in the address', async () => {
    const { host, ca, events } = await tlsServer('smtps');
    await send({ smtp: `smtps://kerf:\${PASSWORD}@${host}`, ca });
    await eventually(() => expect(events).toMatchObject([{ login: 'kerf', encrypted: true }, { encrypted: true }]));
  });

  test('gets no password without STARTTLS, unless the rule allows it', async () => {
    const { host, events } = await smtpServer({ password: PASSWORD });
    await expect(send({ smtp: `smtp://${host}`, ...LOGIN })).rejects.toThrow('offers no STARTTLS, so nothing was sent');
    await send({ smtp: `smtp://${host}`, ...LOGIN, user: 'allowed', plaintextAuth: true });
    await eventually(() =>
      expect(events).toMatchObject([{ login: 'allowed', encrypted: false }, { encrypted: false }]),
    );
  });

  test('gets no password under a certificate that is not trusted', async () => {
    const { host, ca, events } = await tlsServer();
    await expect(send({ smtp: `smtp://${host}`, ...LOGIN })).rejects.toThrow('The certificate is not trusted');
    await send({ smtp: `smtp://${host}`, ...LOGIN, user: 'trusting', ca });
    await eventually(() => expect(events).toMatchObject([{ login: 'trusting' }, { to: ['ops@example.com'] }]));
  });

  test('refuses a wrong password, which is not repeated', async () => {
    const { host, ca } = await tlsServer();
    const error = await send({ smtp: `smtp://${host}`, ca, ...LOGIN }, { password: 'hunter2' }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(RejectionError);
    expect(error.message).toBe('The server refused the user or password: 535 5.7.8 *** is wrong.');
  });

  test('gets the next attempt only for a recipient that it deferred', async () => {
    const { host, events } = await smtpServer({});
    const to = ['Ops <ops@example.com>', 'Late <later@example.com>', 'nobody@example.com'];
    const channel = channelOf({ mail: { ...ADDRESSES, smtp: `smtp://${host}`, to } }, {});
    const alert = alertWith(['boom']);
    const error = await deliverOnce(channel, alert).catch((thrown) => thrown);
    expect(error).not.toBeInstanceOf(RejectionError);
    expect(error.message).toBe('Delivered, but the server refused nobody@example.com and deferred later@example.com.');
    expect(await deliverOnce(channel, alert)).toBeUndefined();
    await eventually(() => expect(events).toMatchObject([{ to: ['ops@example.com'] }, { to: ['later@example.com'] }]));
    expect(events[1].headers.to).toBe(to.join(', '));
  });

  test('gets text from a log only in the body, and names a recipient that it refuses', async () => {
    const { host, events } = await smtpServer({});
    const text = 'boom\r\nBcc: spy@example.com\r\n\r\n.\r\nRCPT TO:<spy@example.com>\r\n=?utf-8?B?eA==?= <b>';
    const to = ['ops@example.com', 'nobody@example.com'];
    const remark = await send({ smtp: `smtp://${host}`, to }, { alert: alertWith([text]) });
    expect(remark).toBe('Delivered, but the server refused nobody@example.com.');
    await eventually(() => expect(events).toMatchObject([{ to: ['ops@example.com'] }]));
    const [{ headers, body }] = events;
    expect(JSON.stringify(headers)).not.toMatch(/spy|boom/);
    expect(headers['content-type']).toMatch(/^text\/plain/);
    expect(body).toContain(text.replaceAll('\r', ''));
  });
});
