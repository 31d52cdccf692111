// Real peers: util-linux's logger and rsyslog. Each is given only loopback ports and sockets that the test has opened.
import { execFileSync, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { commandLine, parseLines } from '../../../support/command.js';
import {
  certificate,
  eventually,
  finish,
  frame,
  hasOpenssl,
  sendTcp,
  startListener,
} from '../../../support/network.js';
import { RSYSLOGD, hasRsyslogTls, startRsyslog } from '../../../support/rsyslog.js';

const hasLogger = /util-linux/.test(spawnSync('logger', ['--version']).stdout);

/** A test that says by name when it is skipped. */
function withPeer(isInstalled, packages, name, body) {
  if (!isInstalled) process.stderr.write(`Skipped "${name}": it needs ${packages}.\n`);
  test.runIf(isInstalled)(name, body);
}

async function rsyslogIn(box, setup) {
  const rsyslog = await startRsyslog(box.folder, setup);
  onTestFinished(rsyslog.stop);
  return rsyslog;
}

/** rsyslog cannot tell which UDP port the system gave it, so one is found for it. */
async function freeUdpPort() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

const tlsGlobals = (own, trusted) =>
  `defaultNetstreamDriverCAFile="${trusted.cert}" defaultNetstreamDriverCertFile="${own.cert}" defaultNetstreamDriverKeyFile="${own.key}"`;

const PROPERTIES = ['pri', 'hostname', 'app-name', 'procid', 'structured-data', 'msg'];

/** Has rsyslog write each message as it understood it. */
const asJson = (path) => ({
  rules: `action(type="omfile" file="${path}" template="parts")`,
  declarations: `template(name="parts" type="list" option.jsonf="on") {
    property(outname="time" name="timereported" dateFormat="rfc3339" format="jsonf")
    ${PROPERTIES.map((name) => `property(outname="${name}" name="${name}" format="jsonf")`).join('\n')}
  }`,
});

const LOG = '2026-03-01T10:00:00.25Z ERROR boom host=db2 pid=7 order="a]b"\n  detail\n2026-03-01T10:00:01Z INFO fine\n';

withPeer(hasLogger, 'bsdutils', 'logger sends to Kerf in each of its ways', async () => {
  const box = commandLine();
  const { ports } = await startListener(box, '--udp', '0', '--tcp', '0', '--unix', 'log.sock');
  const [udp, tcp] = [`-n 127.0.0.1 -P ${ports.udp} -d`, `-n 127.0.0.1 -P ${ports.tcp} -T`];
  const ways = [`${udp} --rfc3164`, `${udp} --rfc5424`, `${tcp} --rfc3164`, `${tcp} --rfc5424`, `${tcp} --octet-count`, '-u log.sock', '-u log.sock --rfc5424']; // prettier-ignore
  for (const way of ways)
    execFileSync('logger', [...`${way} -t shop --id=7 -p local3.err`.split(' '), `größe ${ways.indexOf(way)}`], {
      cwd: box.folder,
    });
  const entries = await eventually(() => {
    const found = box.entries('store', '-q', 'level=error app=shop pid=7 facility=local3 -receipt:*');
    expect(found.map(({ message }) => message).sort()).toEqual(ways.map((_, index) => `größe ${index}`));
    return found;
  });
  for (const { time, fields } of entries)
    expect(Math.abs(Date.parse(time) - Date.parse(fields.received))).toBeLessThan(60_000);
});

withPeer(
  hasRsyslogTls && hasOpenssl,
  'rsyslog, rsyslog-gnutls and openssl',
  'rsyslog relays to Kerf over UDP, TCP and TLS with a client certificate',
  async () => {
    const box = commandLine();
    const [kerf, client] = [certificate(box, 'kerf'), certificate(box, 'client')];
    const tls = ['--tls', '0', '--cert', kerf.cert, '--key', kerf.key, '--client-ca', client.cert];
    const { ports } = await startListener(box, '--udp', '0', '--tcp', '0', ...tls);
    const to = (port, rest) => `action(type="omfwd" target="127.0.0.1" port="${port}" ${rest})`;
    const modern = 'protocol="tcp" TCP_Framing="octet-counted" template="RSYSLOG_SyslogProtocol23Format"';
    const rules = [
      to(ports.udp, 'protocol="udp"'),
      to(ports.tcp, 'protocol="tcp" template="RSYSLOG_ForwardFormat"'),
      to(ports.tcp, modern),
      to(ports.tls, `${modern} StreamDriver="gtls" StreamDriverMode="1" StreamDriverAuthMode="x509/certvalid"`),
    ].join('\n');
    const rsyslog = await rsyslogIn(box, { globals: tlsGlobals(client, kerf), rules });
    const time = new Date(Math.floor(Date.now() / 1000) * 1000).toISOString();
    await sendTcp(rsyslog.port, frame(`<155>1 ${time} db2 shop 7 - [r@1 id="9"] pool exhausted`));
    await eventually(() => expect(box.entries('store')).toHaveLength(4));
    const entries = box.entries('store');
    for (const entry of entries)
      expect(entry).toMatchObject({
        time,
        level: 'error',
        message: 'pool exhausted',
        fields: { host: 'db2', app: 'shop', pid: 7 },
      });
    expect(entries.map(({ fields }) => `${fields.transport} ${fields['r@1.id'] ?? '-'}`).sort()).toEqual([
      'tcp -',
      'tcp 9',
      'tls 9',
      'udp -',
    ]);
  },
);

withPeer(
  RSYSLOGD !== undefined,
  'rsyslog',
  'rsyslog takes both message formats and both framings from Kerf',
  async () => {
    const box = commandLine();
    const { port } = await rsyslogIn(box, asJson(box.path('out')));
    for (const options of [[], ['--to-rfc', '3164', '--to-framing', 'lines']])
      box.out('slice', box.file('a.log', LOG), '--head', '1', '--to', `tcp://127.0.0.1:${port}`, ...options);
    const same = {
      pri: '11',
      hostname: 'db2',
      'app-name': 'a.log',
      procid: '7',
      msg: expect.stringMatching(/boom .*#012 {2}detail$/),
    };
    await eventually(() =>
      expect(parseLines(readFileSync(box.path('out'), 'utf8'))).toEqual([
        { ...same, time: '2026-03-01T10:00:00.250Z', 'structured-data': '[fields@32473 order="a\\]b"]' },
        { ...same, time: expect.stringContaining('-03-01T10:00:00'), 'structured-data': '-' },
      ]),
    );
  },
);

withPeer(
  hasRsyslogTls && hasOpenssl,
  'rsyslog, rsyslog-gnutls and openssl',
  'rsyslog takes TLS from Kerf, and whom it turns away fails',
  async () => {
    const box = commandLine();
    const [server, client] = [certificate(box, 'server'), certificate(box, 'client')];
    const driver = 'StreamDriver.Name="gtls" StreamDriver.Mode="1" StreamDriver.AuthMode="x509/certvalid"';
    const { port } = await rsyslogIn(box, { ...asJson(box.path('out')), globals: tlsGlobals(server, client), driver });
    box.file('a.log', LOG);
    const send = (scheme, ...args) => finish(box, 'slice', 'a.log', '--to', `${scheme}://127.0.0.1:${port}`, ...args);
    const results = await Promise.all([
      send('tls', '--to-ca', server.cert, '--to-cert', client.cert, '--to-key', client.key),
      send('tls', '--to-ca', server.cert),
      send('tcp'),
    ]);
    expect(
      results.map(({ status }) => status),
      JSON.stringify(results),
    ).toEqual([0, 1, 1]);
    await eventually(() =>
      expect(parseLines(readFileSync(box.path('out'), 'utf8'))).toMatchObject([{ pri: '11' }, { msg: 'fine' }]),
    );
  },
);

withPeer(RSYSLOGD !== undefined, 'rsyslog', 'rsyslog keeps the text of a message with large fields', async () => {
  const box = commandLine();
  const udp = await freeUdpPort();
  const { rules, declarations } = asJson(box.path('out'));
  const udpInput = `module(load="imudp") input(type="imudp" address="127.0.0.1" port="${udp}" ruleset="tested")`;
  const { port } = await rsyslogIn(box, { rules, declarations: `${udpInput}\n${declarations}` });
  // The last stack is under the limit until rsyslog has escaped its line breaks and tabs.
  const stacks = ['y'.repeat(9000), '€"]\\'.repeat(3000), '\n\tat a'.repeat(3000), '\n\tat a'.repeat(1000)];
  const rows = stacks.map((stack) => ({ time: '2026-03-01T10:00:00Z', msg: 'charge refused', stack, order: 7 }));
  box.file('a.log', rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  const send = (...options) => finish(box, 'slice', 'a.log', '--to', `tcp://127.0.0.1:${port}`, ...options);
  const received = () => parseLines(readFileSync(box.path('out'), 'utf8'));
  const fitted = {
    msg: 'charge refused',
    'structured-data': expect.stringMatching(/^\[\S+ stack=".{5000,}\(cut from \d+ bytes\)" order="7"\]$/),
  };
  for (const framing of ['counted', 'lines']) {
    const { status, stderr } = await send('--to-max-message', '8096', '--to-framing', framing);
    expect([status, stderr.match(/shortened/g).length]).toEqual([0, 1]);
  }
  expect((await finish(box, 'slice', 'a.log', '--to', `udp://127.0.0.1:${udp}`)).status).toBe(0);
  await eventually(() => expect(received()).toMatchObject(Array(3 * stacks.length).fill(fitted)));

  const { status, stderr } = await send();
  expect([status, stderr.match(/--to-max-message/g).length]).toEqual([0, 1]);
});
