import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readRules } from '../../../../electron/engine/features/alerts/read-rules.ts';
import { connectEngine, eventually } from '../../../support/engine.js';
import { scratch } from '../../../support/scratch.js';
import { webhookServer } from './receivers.js';

const ANY_ERROR = { query: 'level=error', when: { kind: 'match' }, cooldown: 0 };
const error = (text) => `2026-03-01T10:00:00Z ERROR ${text}\n`;

const firedOnce = (engine, id, last) => eventually(() => expect(engine.state(id)).toMatchObject({ firings: 1, last }));

test('a source that is switched off raises no alert, and is not in the rule', async () => {
  const [box, engine] = [scratch(), connectEngine()];
  const paths = [box.file('a.log', error('old')), box.file('b.log', error('old'))];
  const spec = { ...ANY_ERROR, log: await engine.openLog(...paths), hidden: [0] };
  const { id } = await engine.call('startAlert', spec);
  appendFileSync(paths[0], error('hidden'));
  appendFileSync(paths[1], error('shown'));
  await firedOnce(engine, id, { count: 1, level: 'error', preview: 'shown' });

  await engine.call('changeReading', { log: spec.log, set: 1, wishes: { zone: 'Asia/Tokyo' } });
  const request = { ...spec, files: { paths } };
  const { rules } = readRules(await engine.call('draftRules', { rules: [request, request] }), box.folder, {});
  expect(rules).toMatchObject([
    { ...ANY_ERROR, sources: [paths[1]], parseOptions: { tz: 'Asia/Tokyo' } },
    { name: `${rules[0].name} (2)` },
  ]);
  await expect(engine.call('saveRules', { rules: [request], path: paths[0] })).rejects.toThrow(
    'it is the log being read',
  );
});

test.each(['windows-1252', 'shift_jis'])('reading a log as %s does not make its entries new', async (encoding) => {
  const [box, engine] = [scratch(), connectEngine()];
  const path = box.file('a.log', error('old').repeat(3));
  const log = await engine.openLog(path);
  const { id } = await engine.call('startAlert', { ...ANY_ERROR, log });
  await engine.call('changeReading', { log, set: 0, wishes: { encoding } });
  await engine.call('startAlert', { ...ANY_ERROR, log });
  appendFileSync(path, error('new'));
  await firedOnce(engine, id, { count: 1, preview: 'new' });
});

test.skipIf(process.platform === 'win32')(
  'what a command prints raises an alert, but makes no rules file',
  async () => {
    const [box, engine] = [scratch(), connectEngine()];
    const command = `tail -f '${box.file('a.log', error('old'))}'`;
    const { id: log } = await engine.call('openLog', { paths: [], commands: [command] });
    await eventually(async () => expect(await engine.allRows(await engine.openView(log))).toHaveLength(1));
    const { id } = await engine.call('startAlert', { ...ANY_ERROR, log });
    appendFileSync(box.path('a.log'), error('new'));
    await firedOnce(engine, id, { count: 1, preview: 'new' });
    const drafting = engine.call('draftRules', { rules: [{ ...ANY_ERROR, log, files: { paths: [] } }] });
    await expect(drafting).rejects.toThrow('A rules file cannot run a command');
  },
);

test.each([{ query: '(a' }, { cooldown: -1 }, { when: { kind: 'count', count: 0, within: 1 } }])(
  '%j is refused',
  async (change) => {
    const [box, engine] = [scratch(), connectEngine()];
    const log = await engine.openLog(box.file('a.log', error('old')));
    await expect(engine.call('startAlert', { ...ANY_ERROR, log, ...change })).rejects.toMatchObject({ kind: 'usage' });
  },
);

test.skipIf(process.platform === 'win32')('an alert outlives a command that ends and is started again', async () => {
  const [box, engine] = [scratch(), connectEngine()];
  const { id: log } = await engine.call('openLog', {
    paths: [],
    commands: [`cat '${box.file('a.log', error('old'))}'`],
  });
  await eventually(async () => expect(await engine.allRows(await engine.openView(log))).toHaveLength(1));
  const { id } = await engine.call('startAlert', { ...ANY_ERROR, log });
  for (const firings of [1, 2]) {
    await engine.call('controlStream', { log, set: 0, action: 'stop' });
    box.file('a.log', error(`run ${firings}`));
    await engine.call('controlStream', { log, set: 0, action: 'restart' });
    await eventually(() =>
      expect(engine.state(id)).toMatchObject({ firings, last: { count: 1, preview: `run ${firings}` } }),
    );
  }
});

test('an alert goes to its addresses, redacted, and can be tested first', async () => {
  const [box, engine] = [scratch(), connectEngine()];
  const { host, bodies } = await webhookServer((reply, number) => reply.writeHead(number === 1 ? 503 : 200).end());
  const path = box.file('a.log', error('old'));
  const notify = [`http://${host}/sesame`];
  const spec = { ...ANY_ERROR, log: await engine.openLog(path), notify, redact: true };
  await expect(engine.call('testAlert', spec)).rejects.toThrow(`webhook http://${host}/…: The server answered 503`);
  await engine.call('testAlert', spec);
  const { id, channels } = await engine.call('startAlert', spec);
  expect(channels).toEqual([`webhook http://${host}/…`]);
  appendFileSync(path, error('from mira@example.com'));
  await firedOnce(engine, id, { preview: 'from mira@example.com' });
  await eventually(() => expect(bodies().map(({ kind }) => kind)).toEqual(['test', 'test', 'match']));
  expect(bodies()[2]).toMatchObject({ rule: 'level=error in a.log', entries: [{ level: 'error' }] });
  expect(JSON.stringify(bodies())).not.toContain('mira');
});

test('addresses become the channels of a rules file, and a wrong one is named without its secret', async () => {
  const [box, engine] = [scratch(), connectEngine()];
  const paths = [box.file('a.log', error('old'))];
  const spec = { ...ANY_ERROR, log: await engine.openLog(...paths) };
  const notify = [
    'snmp://h?user=u&authPassword=${AUTH}&inform=true&object=1.3.6.1.9:gauge:{count}',
    'riemann+tls://h?tags=a,b&ttl=1m&attributes.team=pay',
    'graphite+udp://h:2004',
    'https://x.environment.api.powerplatform.com/a?sig=b',
    'telegram://api.telegram.org/bot${AUTH}/sendMessage?chat_id=1',
    'smtp://h?from=a+b@example.com&to=c@example.com',
    'tls://h',
  ];
  const text = await engine.call('draftRules', { rules: [{ ...spec, notify, files: { paths } }] });
  expect(readRules(text, box.folder, { AUTH: 'made-up-auth' }).errors).toEqual([]);
  const objects = [{ oid: '1.3.6.1.9', type: 'gauge', value: '{count}' }];
  expect(parse(text).rules[0].notify).toEqual([
    'desktop',
    { snmp: { url: 'udp://h', user: 'u', authPassword: '${AUTH}', inform: true, objects } },
    { riemann: { url: 'tls://h', tags: ['a', 'b'], ttl: '1m', attributes: { team: 'pay' } } },
    { graphite: { url: 'udp://h:2004' } },
    { webhook: { url: notify[3], body: 'teams' } },
    { webhook: { url: notify[4].replace('telegram:', 'https:'), body: 'telegram' } },
    { mail: { smtp: 'smtp://h', from: 'a+b@example.com', to: ['c@example.com'] } },
    { syslog: { url: 'tls://h' } },
  ]);
  for (const [address, problem] of [
    ['irc://me:sesame@h/sesame', 'Begin the address with'],
    ['snmp://h?comunity=sesame', 'snmp.comunity is no known key'],
    ['snmp://h?user=u&authPassword=sesame&inform=true', 'at least 8 characters'],
    ['snmp://h?user=u', 'engineId is missing'],
    ['snmp://h?user=u&inform=true&privacyPassword=sesame-sesame', 'authPassword is missing'],
    ['snmp://h?object=1.3.6:gauge:-1', 'does not fit the type gauge'],
    ['snmp://h?trap=sysUpTime', 'numeric OID'],
    ['riemann://h?service={name}', 'only these in braces'],
    ['riemann://h?metric=many', 'must be a number'],
    ['graphite://h?path=a%20b', 'no spaces'],
    ['telegram://api.telegram.org/botsesame/sendMessage', 'chat_id=CHAT'],
  ]) {
    const { message } = await engine.call('startAlert', { ...spec, notify: [address] }).catch((failure) => failure);
    expect([message, message.includes('sesame')]).toEqual([expect.stringContaining(problem), false]);
  }
});
