// Compiles a layout into straight-line code over bytes, so that reading a timestamp makes no string and no Date.
// The code is built from the fixed pieces below and from numbers alone; no text of a layout or log enters it.
import type { Codec } from '../text/codec.ts';
import { runGenerated } from '../text/run-generated.ts';
import type { Layout, LayoutToken } from './layout.ts';
import { endOfLetters, monthNamed } from './month-names.ts';
import { NO_OFFSET, NO_YEAR, type Timestamp } from './timestamp.ts';
import {
  endOfMeridiem,
  endOfSpaces,
  isAfternoon,
  readEpoch,
  readOptionalZone,
  readStrictZone,
  readZone,
} from './timestamp-parts.ts';

/** Reads the timestamp that starts at `start` into its `Timestamp`, and returns where it ends, or -1. */
export type TimestampReader = (bytes: Uint8Array, start: number, end: number) => number;

const BINDINGS = {
  endOfLetters,
  monthNamed,
  endOfMeridiem,
  endOfSpaces,
  isAfternoon,
  readEpoch,
  readOptionalZone,
  readStrictZone,
  readZone,
};
const NUMERIC = 'YymdejHIMSfLs';
const DIGIT_HERE = 'at < end && (digit = bytes[at] - 48) >>> 0 <= 9';

function number(name: string, minDigits: number, maxDigits: number): string {
  const take = `${name} = ${name} * 10 + digit; at++;`;
  const required = `if (!(${DIGIT_HERE})) return -1; ${take}`.repeat(minDigits);
  return `${name} = 0; ${required} ${`if (${DIGIT_HERE}) { ${take}`.repeat(maxDigits - minDigits)} ${'}'.repeat(maxDigits - minDigits)}`;
}

const FRACTION = `
  timestamp.fractionAt = at;
  if (!(${DIGIT_HERE})) return -1;
  ${[1e5, 1e4, 1e3, 100, 10, 1].map((unit) => `micros += digit * ${unit}; at++; if (${DIGIT_HERE}) {`).join(' ')}
  while (${DIGIT_HERE}) at++; ${'}'.repeat(6)}`;
const PADDING = 'if (at < end && bytes[at] === 32) at++;';
const step = (call: string): string => `if ((at = ${call}) < 0) return -1;`;

function literal(choices: string, codec: Codec): string {
  const branches = [...choices].map((choice) => {
    const encoded = [...codec.encode(choice)];
    const equal = encoded.map((byte, index) => `bytes[at + ${index}] === ${byte}`).join(' && ');
    return `if (at + ${encoded.length} <= end && ${equal}) at += ${encoded.length}; else `;
  });
  return `${branches.join('')} return -1;`;
}

function codeFor(tokens: LayoutToken[], index: number, codec: Codec): string {
  const token = tokens[index]!;
  const next = tokens[index + 1];
  // With no separator between numbers, only their full width tells them apart.
  const isUnseparated = [tokens[index - 1], next].some((neighbour) => neighbour && NUMERIC.includes(neighbour.kind));
  const upToTwo = (name: string): string => number(name, isUnseparated ? 2 : 1, 2);
  const dot = next?.kind === 'literal' && next.choices.includes('.') ? '' : 'if (at < end && bytes[at] === 46) at++;';

  // prettier-ignore
  switch (token.kind) {
    case 'Y': return number('year', 4, 4);
    case 'y': return `${number('year', 2, 2)} year += year < 69 ? 2000 : 1900;`;
    case 'm': return `${upToTwo('month')} if (month < 1 || month > 12) return -1;`;
    case 'd': return `${upToTwo('day')} if (day < 1 || day > 31) return -1;`;
    case 'e': return `${PADDING} ${number('day', 1, 2)} if (day < 1 || day > 31) return -1;`;
    case 'j': return `${number('day', isUnseparated ? 3 : 1, 3)} if (day < 1 || day > 366) return -1;`;
    case 'H': return `${index > 0 ? PADDING : ''} ${upToTwo('hour')} if (hour > 24) return -1;`;
    case 'I': return `${PADDING} ${upToTwo('hour')} if (hour > 12) return -1;`;
    case 'M': return `${upToTwo('minute')} if (minute > 59) return -1;`;
    case 'S': return `word = at; ${upToTwo('second')} if (second > 60) return -1; if (at === word + 2) timestamp.secondsAt = word;`;
    case 'f': return FRACTION;
    case 'L': return `word = at; ${number('micros', 1, 3)} micros *= 1000; if (at === word + 3) timestamp.fractionAt = word; else timestamp.secondsAt = -1;`;
    case 'b': return `word = at; at = endOfLetters(bytes, at, end); if ((month = monthNamed(bytes, word, at)) === 0) return -1; ${dot}`;
    case 'a': return `word = at; at = endOfLetters(bytes, at, end); if (at - word < 2) return -1; ${dot}`;
    case 'p': return `word = at; ${step('endOfMeridiem(bytes, at, end)')} halfDay = isAfternoon(bytes, word) ? 12 : 0;`;
    case 'z': return step('readZone(timestamp, bytes, at, end)');
    case 's': return step('readEpoch(timestamp, bytes, at, end)');
    case 'optionalZone': return `at = ${token.isStrict ? 'readStrictZone' : 'readOptionalZone'}(timestamp, bytes, at, end);`;
    case 'optionalFraction': return `if (at + 1 < end && (bytes[at] | 2) === 46 && (bytes[at + 1] - 48) >>> 0 <= 9) { at++; ${FRACTION} }`;
    case 'space': return `if (at + 1 < end && bytes[at] === 32 && bytes[at + 1] > 32 && bytes[at + 1] < 128) at++; else ${step('endOfSpaces(bytes, at, end)')}`;
    case 'literal': return literal(token.choices, codec);
  }
}

const UP_TO_MINUTE = ['year', 'month', 'day', 'hour', 'minute'];

/**
 * Wraps `code`, which parses a timestamp up to its minute, so that it runs only when those bytes differ from the
 * previous timestamp's. Neighbouring lines nearly always share them. They are compared as three overlapping doubles,
 * which cover 8 to 24 bytes.
 */
function skippedIfRepeated(code: string): string {
  const words = [
    'view.getFloat64(start, true)',
    'view.getFloat64(start + (length >> 1) - 4, true)',
    'view.getFloat64(start + length - 8, true)',
  ];
  return `
    const start = at;
    let length = kept[0];
    if (bytes !== viewed) view = new DataView((viewed = bytes).buffer, bytes.byteOffset, bytes.length);
    if (length > 0 && at + length <= end && ${words.map((word, index) => `${word} === keptWords[${index}]`).join(' && ')}) {
      at += length;
      ${UP_TO_MINUTE.map((name, index) => `${name} = kept[${index + 1}];`).join(' ')}
    } else {
      ${code}
      length = at - start;
      if (length >= 8 && length <= 24) {
        kept[0] = length;
        ${UP_TO_MINUTE.map((name, index) => `kept[${index + 1}] = ${name};`).join(' ')}
        ${words.map((word, index) => `keptWords[${index}] = ${word};`).join(' ')}
      }
    }`;
}

/** How many tokens lead up to the seconds, if they set nothing but `UP_TO_MINUTE` and end on a separator; else 0. */
function tokensUpToMinute(tokens: LayoutToken[]): number {
  const count = tokens.findIndex((token) => token.kind === 'S');
  const isPlain = tokens
    .slice(0, count)
    .every(({ kind }) => kind === 'literal' || kind === 'space' || 'YymdejHIMba'.includes(kind));
  return isPlain && tokens[count - 1]?.kind === 'literal' ? count : 0;
}

function compileLayout({ tokens }: Layout, timestamp: Timestamp, codec: Codec): TimestampReader {
  const has = (kind: LayoutToken['kind']): boolean => tokens.some((token) => token.kind === kind);
  const endsInNumber = NUMERIC.includes(tokens.findLast((token) => !token.kind.startsWith('optional'))!.kind);
  const pieces = tokens.map((_, index) => codeFor(tokens, index, codec));
  const leading = pieces.splice(0, tokensUpToMinute(tokens));
  const code = `
    const kept = new Int32Array(${1 + UP_TO_MINUTE.length}), keptWords = new Float64Array(3);
    let viewed = null, view = null;
    return function readTimestamp(bytes, at, end) {
      let year = ${NO_YEAR}, month = 0, day = 0, hour = 0, minute = 0, second = 0, micros = 0, halfDay = 0, digit = 0, word = 0;
      timestamp.offset = ${NO_OFFSET};
      timestamp.possibleOffsets = null;
      timestamp.secondsAt = timestamp.fractionAt = -1;
      timestamp.start = at;
      timestamp.bound = end;
      ${leading.length > 0 ? skippedIfRepeated(leading.join('\n')) : ''}
      ${pieces.join('\n')}
      ${endsInNumber ? `if (${DIGIT_HERE}) return -1;` : ''}
      ${has('p') ? 'if (hour <= 12) hour = (hour % 12) + halfDay;' : ''}
      if (hour === 24 && minute + second + micros > 0) return -1;
      timestamp.isEpoch = ${has('s')};
      timestamp.year = year;
      timestamp.month = month;
      timestamp.day = day;
      timestamp.secondOfDay = hour * 3600 + minute * 60 + second;
      timestamp.micros = micros;
      return (timestamp.end = at);
    };`;
  return runGenerated({ timestamp, ...BINDINGS }, code);
}

/** Tries the layouts in order. All but the first are compiled only when they are needed. */
export function compileTimestampReader(
  layouts: readonly Layout[],
  timestamp: Timestamp,
  codec: Codec,
): TimestampReader {
  const [layout, ...others] = layouts;
  if (layout === undefined) return () => -1;
  const first = compileLayout(layout, timestamp, codec);
  if (others.length === 0) return first;
  let rest: TimestampReader | undefined;
  const readRest: TimestampReader = (bytes, start, end) => {
    const at = (rest ??= compileTimestampReader(others, timestamp, codec))(bytes, start, end);
    timestamp.secondsAt = -1;
    return at;
  };
  const code =
    'return (bytes, start, end) => { const at = first(bytes, start, end); return at >= 0 ? at : readRest(bytes, start, end); };';
  return runGenerated({ first, readRest }, code);
}
