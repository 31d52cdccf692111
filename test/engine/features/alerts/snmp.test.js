import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { deliverOnce } from '../../../../electron/engine/features/alerts/channels/channel.ts';
import { commandLine } from '../../../support/command.js';
import { eventually, finish } from '../../../support/network.js';
import { freePort, launch } from '../../../support/real-server.js';
import { findProgram } from '../../../support/rsyslog.js';
import { lines, scratch } from '../../../support/scratch.js';
import { alertWith, channelOf, rulesText } from './sample-alerts.js';

const SNMPTRAPD = findProgram('snmptrapd');
const ENGINE = '80007ed904617070';
const PASSWORDS = { AUTH: 'made-up-auth', PRIVACY: 'made-up-privacy' };
const SECURE = { authPassword: '${AUTH}', privacyPassword: '${PRIVACY}' };

async function startTrapReceiver(box) {
  const port = await freePort();
  const { AUTH, PRIVACY } = PASSWORDS;
  const configuration = lines(
    'authCommunity log example',
    `createUser -e 0x${ENGINE} plain SHA ${AUTH} AES ${PRIVACY}`,
    `createUser -e 0x${ENGINE} strong SHA-256 ${AUTH} AES-256 ${PRIVACY}`,
    `createUser informer SHA ${AUTH} AES ${PRIVACY}`,
    ...['plain', 'strong', 'informer'].map((user) => `authUser log ${user} priv`),
  );
  const args = ['-f', '-C', '-c', box.file('traps.conf', configuration), '-m', '', '-n', '-On', '-Lo'];
  const env = { SNMP_PERSISTENT_DIR: box.path('snmp') };
  const server = await launch(SNMPTRAPD, [...args, `udp:127.0.0.1:${port}`], { env, ready: /NET-SNMP/ });
  const traps = () => [...server.output.matchAll(/\t\.1\.3\.6\.1\.6\.3\.1\.1\.4\.1\.0 = (.*)\n/g)];
  return { url: `udp://127.0.0.1:${port}`, traps: () => traps().map(([, objects]) => objects.split('\t')) };
}

describe.skipIf(!SNMPTRAPD)('snmptrapd', () => {
  test('version 2c, with the default objects and with the rule’s own', async () => {
    const { url, traps } = await startTrapReceiver(scratch());
    const alert = alertWith(['charge\nrefused'], { count: 3 });
    alert.samples[0].fields = new Map(Object.entries({ client: '192.0.2.7', took: 'slow' }));
    const objects = [
      { oid: '1.3.6.1.9.1', value: '{rule}: {message}' },
      { oid: '.1.3.6.1.9.2', type: 'integer', value: -5 },
      { oid: '1.3.6.1.9.3', type: 'counter', value: 4294967295 },
      { oid: '1.3.6.1.9.4', type: 'counter64', value: '18446744073709551615' },
      { oid: '1.3.6.1.9.5', type: 'timeticks', value: '{count}' },
      { oid: '1.3.6.1.9.6', type: 'ipaddress', value: '{fields.client}' },
      { oid: '1.3.6.1.9.7', type: 'oid', value: '1.3.6.1.3999999999' },
      { oid: '1.3.6.1.9.8', type: 'gauge', value: '{fields.took}' },
      { oid: '1.3.6.1.9.9', value: '{fields.none}' },
    ];
    await deliverOnce(channelOf({ snmp: { url, community: 'example' } }), alert);
    const own = channelOf({ snmp: { url, community: 'example', trap: '1.3.6.1.9.0.4', objects, inform: true } });
    expect(await deliverOnce(own, alert)).toBe('Left out 1.3.6.1.9.8, whose value does not fit its type.');
    await eventually(() => expect(traps()).toHaveLength(2));
    expect(traps()[0].slice(0, 6)).toEqual([
      'OID: .1.3.6.1.4.1.32473.0.1',
      '.1.3.6.1.4.1.32473.1.1.0 = STRING: "errors"',
      '.1.3.6.1.4.1.32473.1.2.0 = Gauge32: 3',
      '.1.3.6.1.4.1.32473.1.3.0 = STRING: "match"',
      '.1.3.6.1.4.1.32473.1.4.0 = STRING: "3 matches"',
      '.1.3.6.1.4.1.32473.1.5.0 = STRING: "charge refused"',
    ]);
    expect(traps()[1]).toEqual([
      'OID: .1.3.6.1.9.0.4',
      '.1.3.6.1.9.1 = STRING: "errors: charge refused"',
      '.1.3.6.1.9.2 = INTEGER: -5',
      '.1.3.6.1.9.3 = Counter32: 4294967295',
      '.1.3.6.1.9.4 = Counter64: 18446744073709551615',
      '.1.3.6.1.9.5 = Timeticks: (3) 0:00:00.03',
      '.1.3.6.1.9.6 = IpAddress: 192.0.2.7',
      '.1.3.6.1.9.7 = OID: .1.3.6.1.3999999999',
      '.1.3.6.1.9.9 = ""',
    ]);
  });

  test('version 3, authenticated and encrypted, from the command', async () => {
    const box = commandLine();
    const { url, traps } = await startTrapReceiver(box);
    for (const [name, value] of Object.entries(PASSWORDS)) vi.stubEnv(name, value);
    const notify = [
      { user: 'plain', engineId: ENGINE },
      { user: 'strong', engineId: ENGINE, auth: 'sha256', privacy: 'aes256b' },
      { user: 'informer', inform: true },
    ].map((keys) => ({ snmp: { url, ...SECURE, ...keys, objects: [{ oid: '1.3.6.1.9.1', value: keys.user }] } }));
    box.file('rules.yaml', rulesText({ name: 'r', sources: box.file('a.log', ''), notify }));
    expect(await finish(box, 'watch', 'rules.yaml', '--test')).toMatchObject({ status: 0 });
    const users = () => traps().map(([, object]) => object.split('"')[1]);
    await eventually(() => expect(users().sort()).toEqual(['informer', 'plain', 'strong']));

    const wrong = channelOf(notify[2], { ...PASSWORDS, AUTH: 'wrong-password' });
    const { message } = await deliverOnce(wrong, alertWith(['boom'])).catch((error) => error);
    expect(message).toMatch(/password/);
    expect(message).not.toContain('wrong-password');
  });
});

test('a version 3 trap hides its text, and its clock advances', async () => {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void (socket.close(), vi.useRealTimers()));
  await once(socket, 'listening');
  const url = `udp://127.0.0.1:${socket.address().port}`;
  const channel = channelOf({ snmp: { url, user: 'plain', engineId: ENGINE, ...SECURE } }, PASSWORDS);
  async function engineTimeAt(time) {
    vi.setSystemTime(time);
    const [[packet]] = await Promise.all([once(socket, 'message'), deliverOnce(channel, alertWith(['boom']))]);
    expect(packet.includes('boom')).toBe(false);
    // The engine's id is followed by its boots in three bytes, and then by its time.
    const at = packet.indexOf(ENGINE, 0, 'hex') + ENGINE.length / 2 + 3;
    return packet.readUIntBE(at + 2, packet[at + 1]);
  }
  const first = await engineTimeAt('2027-03-01T10:00:00Z');
  expect(await engineTimeAt('2027-03-01T10:05:00Z')).toBe(first + 300);
});
