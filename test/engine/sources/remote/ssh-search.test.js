// The host only narrows a search, so every query must give what it gives on the same file here.
import { chmodSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openLog } from '../../../../electron/engine/api/library/open-log.ts';
import { thresholds } from '../../../../electron/engine/io/bytes/thresholds.ts';
import { START, arbitraryLog, arbitraryQuery } from '../../../support/arbitrary-logs.js';
import { scratch } from '../../../support/scratch.js';
import { runs } from '../../../support/soak.js';
import { busyboxTools, hasBusybox, sshHosts } from '../../../support/ssh-hosts.js';
import { hasSshd } from '../../../support/sshd.js';

const iso = (number) => new Date(START / 1000 + number * 1000).toISOString();
const repeated = (count, line) => Array.from({ length: count }, (_, number) => line(number)).join('');

/** Lines that no query's literals hit, so that a host has something to skip. */
const FILLERS = {
  iso: (number) => `${iso(number % 60)} INFO ${'q'.repeat(900)}\n`,
  json: (number) => `{"time":"${iso(number % 60)}","msg":"${'q'.repeat(900)}","level":"info"}\n`,
};
FILLERS.coloured = FILLERS.iso;

async function opened(path, options) {
  const log = await openLog([path], { tz: 'UTC', ...options });
  onTestFinished(() => log.close());
  return log;
}

async function entriesOf(log, options) {
  const entries = [];
  for await (const { offset, time, level, raw } of log.entries(options))
    entries.push([offset, time, level, raw.length]);
  return entries;
}

/** A new log each time, since what is in the cache is not searched on the host. */
async function remoteEntries(address, options, settings) {
  const log = await openLog([address], { tz: 'UTC', ...settings });
  return entriesOf(log, options).finally(() => log.close());
}

async function setUp(tools) {
  const box = scratch();
  const hosts = await sshHosts(box, { path: tools === 'BusyBox' ? busyboxTools(box) : undefined });
  // While this log is open, the others share its connection.
  box.file('first.log', FILLERS.iso(0));
  await opened(hosts.at('first.log'));
  const { remoteSegmentBytes } = thresholds;
  thresholds.remoteSegmentBytes = 500_000;
  onTestFinished(() => void (thresholds.remoteSegmentBytes = remoteSegmentBytes));
  return { box, hosts };
}

const TOOLS = hasBusybox ? ['GNU', 'BusyBox'] : ['GNU'];

test.skipIf(!hasSshd).each(TOOLS)(
  'random queries give the same entries from a file and over ssh with %s',
  async (tools) => {
    const { box, hosts } = await setUp(tools);
    for (const [seed, kind] of Object.keys(FILLERS).entries()) {
      const pieces = fc.sample(arbitraryLog({ kinds: [kind], maxLength: 3 }), { seed, numRuns: 14 });
      const text = pieces.map(
        (piece, index) => repeated(40 + 9 * index, FILLERS[kind]) + piece.text.replace(/\n?$/, '\n'),
      );
      const local = await opened(box.file(`${kind}.log`, text.join('')));
      const queries = fc.sample(arbitraryQuery, { seed: seed + tools.length, numRuns: runs(20, 4) });
      let found = 0;
      for (const [index, { text: query }] of queries.entries()) {
        const options = { query, ...[{}, { tail: 3 }, { since: iso(2), until: iso(30) }][index % 3] };
        const expected = await entriesOf(local, options);
        expect(await remoteEntries(hosts.at(`${kind}.log`), options), `${kind} ${query}`).toEqual(expected);
        found += expected.length;
      }
      expect(found).toBeGreaterThan(0);
    }
    expect(hosts.link.connections).toBe(1);
  },
);

const plain = (text) => `${iso(1)} INFO ${text}\n`;
const json = (text) => `{"time":"${iso(1)}","msg":"${text}","level":"info"}\n`;
const cri = (text, flag = 'F') => `${iso(1)} stdout ${flag} ${text}\n`;
const docker = (text, end = '\\n') => `{"log":"${text}${end}","stream":"stdout","time":"${iso(1)}"}\n`;
const latin1 = (text) => Buffer.from(plain(text), 'latin1');

/** A line of the log's kind, the one entry that matches, and a query whose text is not in it as it was typed. */
const HIDDEN = {
  'another case': [plain, plain('NEEDLE'), 'needle'],
  'the Kelvin sign': [plain, plain('\u212aelvin'), 'kelvin'],
  'another case outside ASCII': [plain, plain('ОШИБКА'), 'ошибка'],
  'a colour code': [plain, plain('nee\x1b[1mdle'), 'needle'],
  'NULs and bytes that are no text': [plain, latin1('\0\xff needle'), 'needle'],
  'an escape in JSON': [json, json('n\\u0065edle'), 'needle'],
  'a line that a container split': [cri, cri('nee', 'P') + cri('dle'), 'needle'],
  'a line that Docker split': [docker, docker('nee', '') + docker('dle'), 'needle'],
  'a split after a backslash and an n': [docker, docker('\\\\n', '') + docker('eedle'), 'needle'],
  'a trace longer than a segment': [
    plain,
    plain('top') + `\tat ${'q'.repeat(96)}\n`.repeat(7000) + '\tneedle\n',
    'needle',
  ],
  'a code page': [latin1, latin1('GRÖßE'), 'größe', { encoding: 'latin1' }],
  'text that a shell or printf would read': [
    plain,
    plain("-e %s \\n $(x) `y` 'z' [.*]"),
    `"-e %s \\\\n $(x) \`y\` 'z' [.*]"`,
  ],
};

test.skipIf(!hasSshd).each(TOOLS)('%s finds text that is hidden, and skips what lies around it', async (tools) => {
  const { box, hosts } = await setUp(tools);
  for (const [name, [line, entry, query, settings]] of Object.entries(HIDDEN)) {
    const filler = Buffer.concat(Array(2300).fill(Buffer.from(line('q'.repeat(900)))));
    box.file('app.log', Buffer.concat([filler, filler.subarray(0, filler.length / 10), Buffer.from(entry), filler]));
    hosts.link.bytes = 0;
    const found = await remoteEntries(hosts.at('app.log'), { query }, settings);
    expect(
      found.map(([offset]) => offset),
      name,
    ).toEqual([1.1 * filler.length].map(Math.round));
    expect(hosts.link.bytes, name).toBeLessThan(2.5e6);
  }
});

test.skipIf(!hasSshd)('what a short read leaves unsearched is fetched', async () => {
  const box = scratch();
  // dd counts a short read as a block, and some network file systems give them.
  const dd = `case $2 in bs=65536) /bin/dd "$1" "$2" "$3" count=9 2>/dev/null; echo "8+$((\${4#*=} - 8)) records in" >&2;; *) exec /bin/dd "$@";; esac`;
  chmodSync(box.file('bin/dd', `#!/bin/sh\n${dd}\n`), 0o755);
  const hosts = await sshHosts(box, { path: `${box.path('bin')}:/usr/bin:/bin` });
  const filler = repeated(3000, FILLERS.iso);
  box.file('app.log', filler + plain('needle') + filler);
  const found = await remoteEntries(hosts.at('app.log'), { query: 'needle' });
  expect(found.map(([offset]) => offset)).toEqual([filler.length]);
});
