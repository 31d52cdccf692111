// Generates patterns for what stands in front of the records in a sample, one part at a time from the left.
import { levelNamed } from '../../../entry/level-words.ts';
import { ISO_LAYOUT } from '../../../time/layout.ts';
import type { Prefix } from '../../definition/format.ts';
import { TRACE_START } from '../infer/header-pattern.ts';
import { distinctCount, shareOf } from '../sample/tally.ts';
import { LEVEL_START, MIN_RECORD_SHARE, RECORD_START } from './inner-records.ts';

interface PartKind {
  name: 'timestamp' | 'time of day' | 'brackets' | 'stream' | 'bar' | 'column' | 'colon' | 'labels' | 'word' | 'symbol';
  /** Without the spaces after it. `VALUE` marks the field. */
  source: string;
  /** Whether the next part or the text follows with no space in between. */
  isClosed?: boolean;
}

interface Part extends PartKind {
  values: string[];
}

const MAX_PARTS = 6;
/** The share of the lines that must have a part. The others are a tool's own remarks, or continuation lines. */
const MIN_SHARE = 0.6;
const FRACTION = String.raw`(?:[.,]\d+)?`;
const TIMESTAMP = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d${FRACTION}(?:Z| ?[+-]\d\d:?\d\d)?`;
/** Quotes, braces and equals signs belong to a record. */
const NOT_IN_NAME = String.raw`\t"{=`;

/** In the order in which they are tried. */
const KINDS: PartKind[] = [
  { name: 'timestamp', source: String.raw`\[?(?<VALUE>${TIMESTAMP})\]?:?` },
  { name: 'time of day', source: String.raw`\[?(?<VALUE>\d\d:\d\d:\d\d${FRACTION})\]?:?` },
  { name: 'brackets', source: String.raw`\[ *(?<VALUE>[^\]${NOT_IN_NAME}]{0,200}?[^\] ${NOT_IN_NAME}]) *\]:?` },
  // Fly.io marks all of a program's output as `[info]`, with no space before the record.
  { name: 'stream', source: String.raw`\[(?<VALUE>\w+)\](?=\{")`, isClosed: true },
  { name: 'bar', source: String.raw`(?<VALUE>[^ ${NOT_IN_NAME}]{1,100}?) *\|` },
  { name: 'column', source: String.raw`(?<VALUE>[^ ${NOT_IN_NAME}][^\t{]{0,200})\t`, isClosed: true },
  // As grep writes a file's name and a line's number.
  { name: 'colon', source: String.raw`(?<VALUE>[\w./-]+):(?=[{\[<]|\d+:|\d{4}[-/]|\w+=)`, isClosed: true },
  // As Prometheus and Loki write them.
  { name: 'labels', source: String.raw`(?<VALUE>\{(?:\w+="[^"]*",? ?)*\})` },
  { name: 'word', source: String.raw`(?<VALUE>(?:[\w/@]|#\d)[^ ${NOT_IN_NAME}]{0,250}?):?` },
  { name: 'symbol', source: String.raw`[^\w ${NOT_IN_NAME}\[<]{1,3}` },
];

const isTime = ({ name }: PartKind): boolean => name === 'timestamp' || name === 'time of day';
/** To macOS and Google Cloud `default` is a level, but in a prefix it is a namespace or a machine. */
const isLevel = (value: string): boolean => value !== 'default' && levelNamed(value) !== null;
const isNumber = (value: string): boolean => /^\d+$/.test(value);
const separatorOf = ({ isClosed }: PartKind, isPadded: boolean): string =>
  isClosed ? '' : String.raw`(?:[ \t]${isPadded ? '+' : ''}|$)`;

function nextPart(rests: readonly string[], parts: readonly Part[]): { part: Part; rests: string[] } | null {
  const areRecords = shareOf(rests, (rest) => RECORD_START.test(rest) || LEVEL_START.test(rest)) > 0.5;
  const written = rests.filter((rest) => /^\S/.test(rest));
  // A timestamp may be the prefix's as well as the record's. Nothing else that begins a record is cut off.
  const mayFollow = (kind: PartKind): boolean =>
    isTime(kind)
      ? !parts.some(isTime)
      : (!areRecords || kind.name === 'stream') && (kind.name !== 'symbol' || parts.length > 0);
  for (const kind of KINDS.filter(mayFollow)) {
    const expression = new RegExp(`^${kind.source}${separatorOf(kind, false)}`);
    const matches = written.map((rest) => expression.exec(rest)).filter((match) => match !== null);
    if (matches.length === 0 || matches.length < MIN_SHARE * written.length) continue;
    const values = matches.map((match) => match.groups?.VALUE ?? '');
    const isConstantMark = kind.name === 'stream' && distinctCount(values) === 1;
    if (!isConstantMark && shareOf(values, isLevel) > 0.5) return null;
    return { part: { ...kind, values }, rests: matches.map((match) => match.input.slice(match[0].length)) };
  }
  return null;
}

/** The names that well-known tools give the parts of their prefixes. */
function usualNames(parts: readonly Part[]): string[] {
  const shape = parts.map(({ name }) => name).join(' ');
  const mostly = (index: number, pattern: RegExp): boolean =>
    shareOf(parts[index]!.values, (value) => pattern.test(value)) > 0.5;
  const POD = /-(?:[a-z\d]{5}|\d+)$/;
  if (shape === 'brackets' || shape === 'bar') return ['service'];
  if (shape === 'labels') return ['labels'];
  if (shape === 'column column') return ['job', 'step'];
  if (shape === 'word word' && mostly(0, /^\//)) return ['log_group', 'log_stream'];
  if (shape === 'word word' && mostly(0, POD)) return ['pod', 'container'];
  if (shape === 'word word word' && mostly(1, POD)) return ['namespace', 'pod', 'container'];
  return parts.map((_, index) => (index === 0 ? 'prefix' : `prefix${index + 1}`));
}

/** Line numbers, lengths and ids change from line to line, and so name no writer. */
function namesWriter({ name, values }: Part): boolean {
  if (name !== 'brackets' && values.every(isNumber)) return false;
  return distinctCount(values) <= Math.max(16, values.length / 2);
}

function prefixOf(parts: readonly Part[], isIndented: boolean, isPadded: boolean): Prefix {
  const named = parts.filter((part) => !isTime(part) && part.name !== 'symbol');
  const names = usualNames(named);
  const nameOf = (part: Part): string => (isTime(part) ? 'time' : names[named.indexOf(part)]!);
  const sources = parts.map(
    (part, index) =>
      part.source.replace('VALUE', nameOf(part)) + separatorOf(part, isPadded || index < parts.length - 1),
  );
  // Any line begins with a word, but a stack trace that has no prefix must keep its first.
  const { name, values } = parts[0]!;
  const wordGuard = shareOf(values, isNumber) > MIN_SHARE ? String.raw`(?=\d+ )` : `(?!${TRACE_START})`;
  const guard = name === 'word' ? wordGuard : '';
  const time = parts.find(isTime);
  return {
    pattern: `^${isIndented ? ' *' : ''}${guard}${sources.join('')}`,
    origin: named.filter(namesWriter).map(nameOf),
    ...(time && { layout: time.name === 'timestamp' ? ISO_LAYOUT : '%T' }),
  };
}

/** The prefixes after which enough of the lines begin like records, the longest first. */
export function prefixCandidates(texts: readonly string[]): Prefix[] {
  const candidates: Prefix[] = [];
  const parts: Part[] = [];
  // Cloud Foundry, Vagrant and Packer indent all their lines.
  const isIndented = shareOf(texts, (text) => /^ +(?:\d{4}-|[\w.-]+: \S)/.test(text)) > MIN_SHARE;
  const starts = isIndented ? texts.map((text) => text.trimStart()) : texts.filter((text) => /^\S/.test(text));
  for (let step = nextPart(starts, parts); step && parts.length < MAX_PARTS;) {
    parts.push(step.part);
    // A timestamp and then a level are one header.
    const mayStartWithLevel = !parts.some(isTime);
    const isRecord = (text: string): boolean =>
      RECORD_START.test(text) || (mayStartWithLevel && LEVEL_START.test(text));
    const records = step.rests.filter((rest) => isRecord(rest.trimStart()));
    // Spaces after the prefix are indentation, unless records begin with them.
    if (
      records.length >= MIN_RECORD_SHARE * step.rests.filter((rest) => /^ *\S/.test(rest)).length &&
      records.length > 0
    )
      candidates.unshift(prefixOf(parts, isIndented, shareOf(records, (rest) => rest.startsWith(' ')) > 0.1));
    step = nextPart(
      step.rests.map((rest) => rest.trimStart()),
      parts,
    );
  }
  return candidates;
}
