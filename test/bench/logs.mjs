// The benchmark's logs. One seeded hour is made up, and written again and again with the hour changed, so that even
// 20 GB take no longer than the disk does and their true totals are known.
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const FOLDER = process.env.KERF_BENCH_DIR ?? join(tmpdir(), 'kerf-bench');
export const NEEDLE = 'ledger diverged';

const HOUR = 3_600_000;
const START = Date.UTC(2026, 0, 10);
const HOUR_BYTES = 20e6;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const TEAMS = ['orders', 'payments', 'catalog', 'sessions', 'shipping', 'reviews'];
const TRACE = [
  '',
  'java.io.UncheckedIOException: socket closed',
  '\tat shop.net.Client.call(Client.java:131)',
  '\tat shop.orders.Submit.run(Submit.java:57)',
  '\t... 9 more',
].join('\n');

export const USERS_FORMAT = String.raw`version: 1
name: piped
pattern: '^(?<time>\S+ \S+) \| (?<level>\w+) \| (?<team>\w+) \| (?<message>.*)$'
time: { format: '%m-%d-%Y %H:%M:%S' }
samples:
  - text: '01-10-2026 10:00:00.000 | WARN | orders | slow'
    expect: { level: warn, team: orders }
`;

/** For each kind: how it spells a timestamp up to the hour, and a line in which `§` stands for that. */
const KINDS = {
  app: [
    (t) => `${t.year}-${t.month}-${t.day} ${t.hour}`,
    (e) =>
      `§:${e.clock}.${e.millis} ${e.level.padEnd(5)} [pool-${e.thread}] shop.${e.team}.Service - ${e.text}${e.trace}`,
  ],
  json: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) =>
      `{"time":"§:${e.clock}.${e.millis}Z","level":"${e.level.toLowerCase()}","team":"${e.team}","msg":"${e.text}","took":${e.took},"http":{"status":${e.status}}}`,
  ],
  /** Sorted keys and nested objects, as log shippers write them. */
  wide: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) =>
      `{"http":{"method":"GET","status":${e.status}},"kubernetes":{"labels":{"app":"${e.team}"},"namespace":"shop","pod":"${e.team}-${e.thread}"},"level":"${e.level}","logger":"shop.${e.team}.Service","message":"${e.text}","team":"${e.team}","thread":"pool-${e.thread}","timestamp":"§:${e.clock}.${e.millis}Z","took":${e.took}}`,
  ],
  access: [
    (t) => `${t.day}/${t.monthName}/${t.year}:${t.hour}`,
    (e) =>
      `198.51.100.${e.host} - - [§:${e.clock} +0000] "GET /${e.team}/${e.id} HTTP/1.1" ${e.status} ${e.took * 31} "-" "Mozilla/5.0 (X11; Linux x86_64)"`,
  ],
  syslog: [
    (t) => `${t.monthName} ${t.day.replace(/^0/, ' ')} ${t.hour}`,
    (e) => `§:${e.clock} node${e.thread % 4} ${e.team}[${700 + e.thread}]: ${e.text}`,
  ],
  inferred: [
    (t) => `${t.year}${t.month}${t.day}~${t.hour}`,
    (e) =>
      `node${e.thread % 4} §:${e.clock}.${e.millis} <${e.level}> pool-${e.thread} shop.${e.team}.Service: ${e.text}${e.trace}`,
  ],
  users: [
    (t) => `${t.month}-${t.day}-${t.year} ${t.hour}`,
    (e) => `§:${e.clock}.${e.millis} | ${e.level} | ${e.team} | pool-${e.thread} shop.Service ${e.text}${e.trace}`,
  ],
  colour: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) =>
      `\x1b[2m§:${e.clock}.${e.millis}Z\x1b[0m \x1b[32m${e.level.padStart(5)}\x1b[0m \x1b[2mshop::${e.team}:\x1b[0m ${e.text}`,
  ],
  logfmt: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) =>
      `time=§:${e.clock}.${e.millis}Z level=${e.level.toLowerCase()} msg="${e.text}" team=${e.team} took=${e.took}`,
  ],
  cri: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) => `§:${e.clock}.${e.millis}417263Z stdout F ${KINDS.json[1](e)}`,
  ],
  docker: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) =>
      `{"log":"${KINDS.app[1]({ ...e, trace: '' })}\\n","stream":"stdout","time":"§:${e.clock}.${e.millis}417263Z"}`,
  ],
  csv: [
    (t) => `${t.year}-${t.month}-${t.day}T${t.hour}`,
    (e) => `§:${e.clock}.${e.millis}Z,${e.level},${e.team},${e.took},"${e.text}, said ""pool-${e.thread}""."`,
  ],
  /** Every path is another one. */
  distinct: [
    (t) => `${t.day}/${t.monthName}/${t.year}:${t.hour}`,
    (e) =>
      `198.51.100.${e.host} - - [§:${e.clock} +0000] "GET /§/${e.number} HTTP/1.1" ${e.status} ${e.took * 31} "-" "curl/8"`,
  ],
};

/** Lines of two kinds in turn, at random. Each spells its timestamps in its own way, so `¶` stands for the second's. */
const MIXED_KINDS = { 'app+json': ['app', 'json'], 'json+access': ['json', 'access'], 'app+access': ['app', 'access'] };
const BLANKS = ['§', '¶'];
const kindsOf = (kind) => (MIXED_KINDS[kind] ?? [kind]).map((name) => KINDS[name]);

function* events(seed) {
  let state = seed * 104_729;
  const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
  const token = () => (0x10000000 + below(0x6fffffff)).toString(16);
  const texts = [
    () => `reserved ${1 + below(9)} items for basket ${token()}${token()}`,
    () => `replica ${below(80)} caught up to position ${token()}`,
    () => `peer 10.1.${below(200)}.${below(250)} accepted the batch on try ${1 + below(3)}`,
    () => `customer c${below(90_000)} opened /account/${token()}`,
  ];
  for (let number = 0; ; number++) {
    const roll = below(100);
    const level = roll < 1 ? 'ERROR' : roll < 5 ? 'WARN' : roll < 30 ? 'DEBUG' : 'INFO';
    const text = number % 50_000 === 777 ? `${NEEDLE} at row ${token()}` : texts[below(4)]();
    const status = { ERROR: 503, WARN: 404 }[level] ?? 200;
    yield {
      number,
      level,
      text,
      status,
      trace: level === 'ERROR' ? TRACE : '',
      team: TEAMS[below(6)],
      thread: below(16),
      host: below(250),
      id: below(1e5),
      took: below(2000),
    };
  }
}

function partsOf(time) {
  const [year, month, day, hour] = new Date(time).toISOString().split(/[-T:]/);
  return { year, month, day, hour, monthName: MONTHS[month - 1] };
}

function makeHour(kind, bytes, seed) {
  const kinds = kindsOf(kind);
  const blanks = kinds.map(([spell], which) => BLANKS[which].repeat(spell(partsOf(START)).length));
  const truth = { entries: 0, needles: 0, slowPayments: 0 };
  const lines = [];
  let length = 0;
  for (const event of events(seed)) {
    const [clock, millis] = new Date((HOUR * length) / bytes).toISOString().slice(14, 23).split('.');
    const which = event.id % kinds.length;
    lines.push(`${kinds[which][1]({ ...event, clock, millis }).replaceAll('§', blanks[which])}\n`);
    truth.entries++;
    truth.needles += event.text.startsWith(NEEDLE);
    truth.slowPayments += event.team === 'payments' && event.took > 1500;
    if ((length += lines.at(-1).length) >= bytes) break;
  }
  const text = Buffer.from(lines.join(''), 'latin1');
  const places = blanks.map((blank) => {
    const found = [];
    const byte = blank.charCodeAt(0);
    for (let at = text.indexOf(byte); at >= 0; at = text.indexOf(byte, at + blank.length)) found.push(at);
    return found;
  });
  return { text, places, truth };
}

/** Makes the log unless it is there, and gives its path, its true totals, and a time in its middle. */
export function logOf(kind, megabytes, { name = `${kind}-${megabytes}.log`, seed = 1 } = {}) {
  const path = join(FOLDER, name);
  const notes = join(FOLDER, `${name.replaceAll('/', '-')}.json`);
  if (!existsSync(notes) || !existsSync(path)) {
    mkdirSync(join(path, '..'), { recursive: true });
    const hours = Math.ceil((megabytes * 1e6) / HOUR_BYTES);
    const { text, places, truth } = makeHour(kind, (megabytes * 1e6) / hours, seed);
    const fd = openSync(path, 'w');
    if (kind === 'csv') writeSync(fd, 'time,level,team,took,message\n');
    for (let hour = 0; hour < hours; hour++) {
      for (const [which, [spell]] of kindsOf(kind).entries()) {
        const timestamp = Buffer.from(spell(partsOf(START + hour * HOUR)));
        for (const at of places[which]) text.set(timestamp, at);
      }
      for (let done = 0; done < text.length;) done += writeSync(fd, text, done);
    }
    closeSync(fd);
    const totals = Object.fromEntries(Object.entries(truth).map(([key, count]) => [key, count * hours]));
    writeFileSync(
      notes,
      JSON.stringify({ ...totals, middle: new Date(START + (Math.floor(hours / 2) + 0.5) * HOUR).toISOString() }),
    );
  }
  return { path, bytes: statSync(path).size, ...JSON.parse(readFileSync(notes, 'utf8')) };
}
