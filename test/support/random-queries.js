// Seeded logs and queries over one vocabulary, for comparing the answers of a file with those of a remote source.

export function randomOf(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

const WORDS = ['timeout', 'Timeout', 'pool', 'Straße', 'STRASSE', 'ошибка', 'ОШИБКА', '接続', 'İzmir', '\u212aelvin'];
const ODD_WORDS = [
  "it's",
  '100%_',
  'C:\\temp',
  'say "hi"',
  'a\tb',
  '\x1b[31mred\x1b[0m',
  'shard 61',
  'shard 610',
  '😀',
];
const LEVELS = ['debug', 'info', 'info', 'warn', 'error', 'fatal'];
const FIELDS = {
  service: ['auth', 'Auth', 'shop', 'żółw', "o'neil"],
  status: [200, 404, 500, '500', '007', -1, null, true],
  took: [3, 0.3, 1500, '1.5s', '20ms', '2MB', 'slow', '1e3'],
  duration_ms: [5, 1500, 0.1],
};
const TEXTS = ['timeout', 'strasse', 'ß', 'Ошибка', '接続', 'izmir', 'kelvin', 'red', '31m', 'A.java', 'service', '😀'];
const QUOTED = [
  `"it's"`,
  '"100%_"',
  String.raw`"C:\\temp"`,
  String.raw`"say \"hi\""`,
  `"x' OR 1=1 --"`,
  '"pool timeout"',
];
const REGEXES = String.raw`/time(d\s)?out/ /TIMEOUT|pool/i /shard\s6[0-3]\b/ /^\s+at/ /t$/ /(?<!shard\s)61/ /(o)\1/ /\p{Script=Cyrillic}+/ /ошиб/i /\-1/ /stra.e/i /[^\x00-\x7f]{2}/ /\bkelvin/i`;
const TERMS = String.raw`level>=warn level=info level!=error level:err level:* service=auth service!=auth service:AUTH service:* service="o'neil" service:Ż service~/^[a-s]/ status=500 status=500.0 status=7 status>=404 status<0 status=null status=true took>1s took<=0.3 took>=1MB took>999 duration_ms=1.5s duration_ms<1s duration_ms>0.1 message:pool message~/^time/i nothing:pool nothing=1 shard:61`;

const ALL_TERMS = [...TEXTS, ...QUOTED, ...REGEXES.split(' '), ...TERMS.split(' '), 'service in (auth, shop)'];

/** Each of the terms that `randomQuery` combines. */
export const singleTerms = () => [...ALL_TERMS];

export function randomQuery(random, depth = 2) {
  const part = () => `(${randomQuery(random, depth - 1)})`;
  const shapes = [() => `${part()} ${part()}`, () => `${part()} OR ${part()}`, () => `NOT ${part()}`];
  return depth === 0 || random.below(5) === 0 ? random.pick(ALL_TERMS) : random.pick(shapes)();
}

/** A log in time order from 10:00 on 1 March 2026, in JSON lines or in text with stack traces. Some times repeat. */
export function randomLog(random, kind, count) {
  let time = Date.UTC(2026, 2, 1, 10);
  const lines = Array.from({ length: count }, () => {
    time += random.pick([0, 1, 250, 4000]);
    const [iso, level] = [new Date(time).toISOString(), random.pick(LEVELS)];
    const message = Array.from({ length: 1 + random.below(3) }, () => random.pick([...WORDS, ...ODD_WORDS])).join(' ');
    const fields = Object.entries(FIELDS)
      .filter(() => random.below(3) > 0)
      .map(([name, values]) => [name, random.pick(values)]);
    if (kind === 'json') return JSON.stringify({ time: iso, level, msg: message, ...Object.fromEntries(fields) });
    const pairs = fields.map(([name, value]) => ` ${name}=${value}`).join('');
    return `${iso} ${level.toUpperCase()} ${message}${pairs}${random.below(8) === 0 ? '\n\tat A.b(A.java:1)' : ''}`;
  });
  return `${lines.join('\n')}\n`;
}
