// Logs and queries generated together with the truth about them, so that the engine is compared with something that
// shares none of its code.
import fc from 'fast-check';

export const START = Date.UTC(2026, 2, 1, 10) * 1000;
export const SECOND = 1e6;

const WORDS = ['alpha', 'Beta', 'GAMMA', 'größe', 'ÜBER', 'ошибка', '日本語', 'a/b', 'say "hi"', 'x', 'aaaa', '404'];
const USERS = ['ana', 'anatol', 'Zoë', '7'];
const LEVELS = ['debug', 'info', 'warn', 'error'];

const words = fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 4 }).map((list) => list.join(' '));
const continuation = fc.oneof(
  words.map((text) => `\tat ${text}`),
  words.map((text) => `Caused by: ${text}`),
  fc.constant(''),
  fc.constant(`  ${'pad '.repeat(60)}alpha`),
);

const event = fc.record({
  step: fc.integer({ min: 0, max: 3 }),
  jitter: fc.oneof({ weight: 6, arbitrary: fc.constant(0) }, { weight: 1, arbitrary: fc.integer({ min: -9, max: 9 }) }),
  level: fc.constantFrom(...LEVELS),
  text: words,
  user: fc.option(fc.constantFrom(...USERS), { nil: undefined }),
  took: fc.option(fc.constantFrom(0, 7, 120, 1200), { nil: undefined }),
  more: fc.oneof(
    { weight: 3, arbitrary: fc.constant([]) },
    { weight: 1, arbitrary: fc.array(continuation, { maxLength: 4 }) },
  ),
  hasEscapes: fc.boolean(),
});

const iso = (time) => new Date(time / 1000).toISOString();
const pairs = ({ user, took }) =>
  `${user === undefined ? '' : ` user=${user}`}${took === undefined ? '' : ` took=${took}`}`;
const asciiOnly = (json) =>
  json.replace(/[^ -~]|\//g, (letter) =>
    letter === '/' ? '\\/' : `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Each gives an event's first line as it is written, and the texts in which a search must find things. */
const WRITERS = {
  iso: (e) => [`${iso(e.time)} ${e.level.toUpperCase()} ${e.text}${pairs(e)}`],
  coloured(e) {
    const [plain] = WRITERS.iso(e);
    return [
      e.hasEscapes ? `\x1b[2m${plain.slice(0, 27)}\x1b[1;31m${plain.slice(27, -2)}\x1b[0m${plain.slice(-2)}` : plain,
      plain,
    ];
  },
  json(e) {
    const json = JSON.stringify({ time: iso(e.time), msg: e.text, user: e.user, level: e.level, took: e.took });
    const written = e.hasEscapes ? asciiOnly(json) : json;
    return [written, written, json.replaceAll('\\"', '"')];
  },
};

/** A log's text, and its entries as they truly are. */
export function arbitraryLog({ sorted = false, maxLength = 40, kinds = Object.keys(WRITERS) } = {}) {
  return fc
    .record({
      events: fc.array(event, { minLength: 1, maxLength, size: 'max' }),
      kind: fc.constantFrom(...kinds),
      lineBreak: fc.constantFrom('\n', '\r\n'),
      hasBanner: fc.boolean(),
      hasFinalBreak: fc.boolean(),
    })
    .map(({ events, kind, lineBreak, hasBanner, hasFinalBreak }) => {
      const entries = hasBanner
        ? [{ time: null, level: null, lines: ['starting alpha', ''], texts: ['starting alpha\n'] }]
        : [];
      let clock = START;
      for (const e of events) {
        clock += e.step * SECOND;
        const time = clock + (sorted ? 0 : e.jitter * SECOND);
        const [written, ...shown] = WRITERS[kind]({ ...e, time });
        const texts = (shown.length > 0 ? shown : [written]).map((first) => [first, ...e.more].join('\n'));
        entries.push({ ...e, time, lines: [written, ...e.more], texts });
      }
      let [offset, line] = [0, 1];
      for (const entry of entries) {
        const endsBare = entry === entries.at(-1) && !hasFinalBreak && entry.lines.at(-1) !== '';
        entry.raw = entry.lines.join(lineBreak) + (endsBare ? '' : lineBreak);
        Object.assign(entry, { offset, line, end: (offset += Buffer.byteLength(entry.raw)) });
        line += entry.lines.length;
      }
      return { text: entries.map((entry) => entry.raw).join(''), entries, lineCount: line - 1 };
    });
}

const quoted = (text) => `"${text.replaceAll('"', '\\"')}"`;
const term = (text, passes) => ({ text, passes });
const searched = (test) => (entry) => entry.texts.some(test);

const terms = fc.oneof(
  fc.constantFrom(...WORDS, 'über', 'ОШИБКА', 'beta gamma', 'caused', 'aa', 'nowhere').map((text) =>
    term(
      quoted(text),
      searched((own) => own.toLowerCase().includes(text.toLowerCase())),
    ),
  ),
  fc.constantFrom('/alpha|Beta/', '/gamma/i', '/^Caused by: \\w+$/', '/größe (x|404)/', '/\\d{3} a/').map((text) => {
    const [, source, flags] = /^\/(.*)\/(i?)$/.exec(text);
    return term(
      text,
      searched((own) => new RegExp(source, `m${flags}`).test(own)),
    );
  }),
  fc.constantFrom(...USERS).map((user) => term(`user=${user}`, (entry) => entry.user === user)),
  fc.constantFrom(...USERS).map((user) => term(`user!=${user}`, (entry) => entry.user !== user)),
  fc
    .constantFrom(...LEVELS)
    .map((level) => term(`level>=${level}`, (entry) => LEVELS.indexOf(entry.level) >= LEVELS.indexOf(level))),
  fc.constantFrom(
    term('user:*', (entry) => entry.user !== undefined),
    term('user:ZOË', (entry) => entry.user === 'Zoë'),
    term('user~/^ana$/', (entry) => entry.user === 'ana'),
    term('took>7', (entry) => entry.took > 7),
    term('took in (0, 1200)', (entry) => entry.took === 0 || entry.took === 1200),
    term('level=info', (entry) => entry.level === 'info'),
  ),
);

/** A query's text, and what it asks of a generated entry. */
export const arbitraryQuery = fc.letrec((tie) => ({
  query: fc.oneof(
    { maxDepth: 2 },
    terms,
    fc
      .tuple(tie('query'), tie('query'))
      .map(([a, b]) => term(`(${a.text} ${b.text})`, (entry) => a.passes(entry) && b.passes(entry))),
    fc
      .tuple(tie('query'), tie('query'))
      .map(([a, b]) => term(`(${a.text} OR ${b.text})`, (entry) => a.passes(entry) || b.passes(entry))),
    tie('query').map((a) => term(`NOT ${a.text}`, (entry) => !a.passes(entry))),
  ),
})).query;

const fieldTerms = terms.filter(({ text }) => /^(user|took)\b/.test(text));

/** A query that the field prefilter can decide alone. */
export const arbitraryFieldQuery = fc
  .array(fieldTerms, { minLength: 1, maxLength: 2 })
  .map((all) => term(all.map(({ text }) => text).join(' '), (entry) => all.every(({ passes }) => passes(entry))));

const bound = fc.option(fc.integer({ min: -5, max: 60 }).map((seconds) => START + seconds * SECOND));
export const arbitraryRange = fc.option(fc.record({ from: bound, until: bound }, { noNullPrototype: true }), {
  freq: 2,
});

export const isInRange = ({ time }, range) =>
  range === null || (time !== null && time >= (range.from ?? -Infinity) && time < (range.until ?? Infinity));

/** `entryBytes` is the engine's own: with 1 MiB or less the field prefilter is not used. */
export const blockSizes = fc
  .constantFrom(1, 2, 7, 16, 61, 256, 4096)
  .map((blockBytes) => ({ blockBytes, entryBytes: 1 << 23 }));

/** A log and its block sizes. Blocks of a byte or two are slow to read, and a short log already has them end everywhere. */
export const arbitraryLogInBlocks = (options) =>
  blockSizes.chain((geometry) =>
    arbitraryLog({ maxLength: geometry.blockBytes <= 2 ? 6 : 40, ...options }).map((log) => ({ ...log, geometry })),
  );
