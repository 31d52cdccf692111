// Finds levels that a pattern format leaves in its messages, and extends the patterns to read them. The result is
// still plain patterns, so the native addon reads these levels too.
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { LEVEL_WORDS, levelNamed } from '../../../entry/level-words.ts';
import type { Codec } from '../../../text/codec.ts';
import { AFTER_TIMESTAMP, afterTimestamp } from '../../builtin/general.ts';
import { CI_ANNOTATION, VENDOR_TAG } from '../../builtin/level-markers.ts';
import type { PatternFormat } from '../../definition/format.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import { UnsupportedPattern, parsePattern } from '../../parse/matcher/parse-pattern.ts';
import { FUNCTION_WORD } from '../infer/find-level.ts';
import { OCCASIONAL_LEVEL } from '../infer/header-pattern.ts';
import { distinctCount, shareOf } from '../sample/tally.ts';
import { readSample } from '../sample/read-sample.ts';
import { wallTimeParser } from '../sample/wall-time-parser.ts';

const re = String.raw;

const MESSAGE = '(?<message>.*)$';
const MAX_TESTED_LENGTH = 400;
const MAX_WORDS_BEFORE = 6;

const BRACKETED = re`[\[<(] *(?<level>) *[\]>)]`;
const CAPITALS = re`(?=[A-Z]{3})(?!SUCCESS|CONFIG|FINE )(?<level>)(?![^\s:,|!\]])`;
const WORD = re`(?<level>)(?![^\s:,|!\]])`;
const LETTER = '(?<level>[TVDINWECF])';
const BRACKETED_LETTER = re`[\[<]${LETTER}[\]>]`;

interface Marker {
  /** Matches from the start of a message. */
  source: string;
  /** The share of the messages that must have it. */
  minShare: number;
  /** Whether it could be chance, unless the marked levels differ and one is of the everyday kind. */
  isWeak?: boolean;
  /** For a column: how many words stand before it. */
  wordsBefore?: number;
}

/** Of those that a log shows, the first to match a line gives its level. */
const MARKERS: Marker[] = [
  { source: CI_ANNOTATION, minShare: 0 },
  { source: BRACKETED, minShare: 0.05 },
  { source: CAPITALS, minShare: 0.05 },
  { source: '(?<level>):', minShare: 0.5 },
  // glog and klog.
  { source: re`(?<level>[IWEF])\d{4} \d\d:`, minShare: 0.05 },
  // Solaris, and systemd's prefix for a service's output.
  { source: re`\[ID \d+ \w+\.(?<level>)\]|<(?<level>[0-7])>`, minShare: 0.05 },
  { source: BRACKETED_LETTER, minShare: 0.3, isWeak: true },
  { source: re`${LETTER}(?:[:/|!]| \(\d)`, minShare: 0.3, isWeak: true },
  // X.Org doubles the letter.
  { source: re`.{0,16}?\((?=II|WW|EE)(?<level>[IWE])[IWE]\)`, minShare: 0.3 },
  { source: re`.{0,120}?${VENDOR_TAG}`, minShare: 0 },
  { source: re`.{0,200}?\b(?:level|lvl|severity|loglevel|log_level)(?:=|": ?)"?(?<level>)\b`, minShare: 0.05 },
  { source: re`.{0,200}?\b(?:[Ll]evel|[Ss]everity|[Pp]riority|pri|sev)(?:=|"?: ?)"?(?<level>)\b`, minShare: 0.6 },
  { source: re`.{0,200}?\bfw=\S+ .{0,60}?\bpri=(?<level>[0-7])\b`, minShare: 0.05 },
  { source: re`\[[^\]]{1,60}/(?=[A-Z]{4})(?<level>)\]`, minShare: 0.3 },
  { source: re`.{0,100}?(?:${BRACKETED}|\| *(?<level>) *\|)`, minShare: 0.6 },
  { source: re`.{0,100}?${BRACKETED_LETTER}`, minShare: 0.6, isWeak: true },
];

/** A bare word or letter is a level only as a column: after the same number of words in most lines. */
const COLUMNS: Marker[] = Array.from({ length: MAX_WORDS_BEFORE + 1 }, (_, words) =>
  words === 0 ? '' : re`(?:[^\s|]+[\s|]+){${words}}`,
).flatMap((before, wordsBefore) => [
  { source: before + CAPITALS, minShare: 0.6, wordsBefore },
  { source: before + WORD, minShare: 0.6, isWeak: true, wordsBefore },
  { source: re`${before}${LETTER}[\s:|/]`, minShare: 0.85, isWeak: true },
]);

/** Any marker has one of these, so a log without them needs no closer look. */
const MAY_HOLD_LEVEL =
  /\b(?:tra?ce?|verb|de?bu?g|inf|notice|wa?rn|err|fatal|crit|severe|alert|emerg)|\b(?:[DIWE]|II|WW|EE|[IWE]\d{4})\b|%\S+[-/][0-7][-/:]|(?:<|pri=)[0-7]\b/i;
const EVERYDAY_LEVEL = /^(?:inf|debug|dbg|warn|wrn|[IW]$)/i;

const anyCase = (word: string): string => word.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`);

const LEVEL_WORD = `(${LEVEL_WORDS.map(anyCase).join('|')})(?![A-Za-z])`;

const expressionOf = (source: string): RegExp =>
  new RegExp(`^(?:${source.replaceAll('(?<level>)', LEVEL_WORD).replaceAll('(?<level>', '(')})`);

/** The levels, as they are written, of the messages that have the marker. */
function markedLevels(source: string, messages: readonly string[]): string[] {
  const expression = expressionOf(source);
  return messages.flatMap((message) => expression.exec(message)?.slice(1).find(Boolean) ?? []);
}

/**
 * Whether a word in capitals is part of a repeated sentence, as in `no ERROR in this one`. A column of levels has
 * a name before it, and differing messages after it.
 */
function isInSentence({ source, wordsBefore = 0 }: Marker, messages: readonly string[]): boolean {
  if (wordsBefore === 0) return false;
  const expression = expressionOf(source);
  const marked = messages.filter((message) => expression.test(message));
  const phrases = marked.map((message) => message.split(/\s/).slice(wordsBefore - 1, wordsBefore + 2));
  const isProse = (phrase: string[]): boolean => /^[A-Z]?[a-z]+ [A-Z]+(?: [a-z]+)?$/.test(phrase.join(' '));
  if (shareOf(phrases, isProse) < 0.9) return false;
  if (shareOf(phrases, ([before]) => FUNCTION_WORD.test(before!)) > 0.5) return true;
  const [, level = '', after = ''] = phrases[0]!;
  const isRepeated = distinctCount(phrases.map((phrase) => phrase.join(' '))) === 1;
  return isRepeated && !EVERYDAY_LEVEL.test(level) && FUNCTION_WORD.test(after);
}

function isShown({ source, minShare, isWeak }: Marker, messages: readonly string[]): boolean {
  const words = markedLevels(source, messages);
  if (words.length === 0 || words.length < minShare * messages.length) return false;
  // In a few lines, a word that stands after others may be part of a sentence.
  if (minShare > 0.5 && words.length < 3) return false;
  if (!isWeak) return true;
  return distinctCount(words.map(levelNamed)) > 1 && words.some((word) => EVERYDAY_LEVEL.test(word));
}

/** The markers that the messages show, and the first such column, as one pattern; empty for none. */
function markerOf(messages: readonly string[], columns: readonly Marker[]): string {
  const likelyShare = shareOf(messages, (message) => MAY_HOLD_LEVEL.test(message));
  if (likelyShare === 0) return '';
  const isUsed = (marker: Marker): boolean =>
    2 * likelyShare >= marker.minShare && isShown(marker, messages) && !isInSentence(marker, messages);
  const used = [...MARKERS.filter(isUsed), columns.find(isUsed)];
  return [...new Set(used.flatMap((marker) => marker?.source ?? []))].join('|');
}

interface SampledEntry {
  level: LevelCode;
  hasPriority: boolean;
  message: string;
}

/** The entries whose header gives no level, or only a syslog priority. */
function entriesWithoutOwnLevel(format: PatternFormat, lines: readonly SampleLine[], codec: Codec): SampledEntry[] {
  const parser = wallTimeParser(format, codec);
  const reads = readSample(format, lines, codec);
  const candidates = lines.filter(
    (line, index) => isUnindented(line) && (!reads[index]!.hasLevel || line.text[0] === '<'),
  );
  return candidates.flatMap(({ bytes, text }) => {
    if (!parser.startsEntry(bytes, 0, bytes.length, 0, false)) return [];
    const { level } = parser;
    const hasPriority = level !== NO_LEVEL && /^<\d+>/.test(text);
    if (level !== NO_LEVEL && !hasPriority) return [];
    const entry = { bytes, start: 0, lineEnd: bytes.length, end: bytes.length, offset: 0, coloured: false };
    const span = parser.findMessage(entry);
    if (!span) return [];
    const message = codec.decode(span.bytes, span.start, Math.min(span.end, span.start + MAX_TESTED_LENGTH));
    return [{ level, hasPriority, message }];
  });
}

/** One or two patterns that read what `source` does, and the marked level where `source` finds none. */
function extend(source: string, marker: string): string[] {
  // The last choice always matches, so the header never gives up a field to let a marker match.
  const choices = `(?<message>(?:${marker}).*)$|${MESSAGE}`;
  const tail = `(?:${choices})`;
  if (source.endsWith(AFTER_TIMESTAMP)) return [source.slice(0, -AFTER_TIMESTAMP.length) + afterTimestamp(marker)];
  if (source.endsWith(OCCASIONAL_LEVEL + MESSAGE)) {
    const required = OCCASIONAL_LEVEL.slice(0, -1);
    return [`${source.slice(0, -(OCCASIONAL_LEVEL + MESSAGE).length)}(?:${required}${MESSAGE}|${choices})`];
  }
  // Plain text has no header, so the whole line is the message.
  if (!source.includes('(?<message>') && !source.includes('(?<time>') && source.endsWith(')?'))
    return [`${source.slice(0, -2)}|${marker})?`];
  if (!source.endsWith(MESSAGE) || source.includes('(?<level>')) return [source];
  const header = source.slice(0, -MESSAGE.length);
  if (!source.includes('(?<priority>')) return [header + tail];
  // A pattern takes its level from one group, so lines without a syslog priority need a pattern of their own.
  const optionalPriority = /\(\?:<\(\?<priority>[^)]*\)>(?: \?)?\)\?/;
  return optionalPriority.test(header) ? [header.replace(optionalPriority, '') + tail, source] : [source];
}

function runsOnBytes(source: string, codec: Codec): boolean {
  try {
    parsePattern(source, codec);
    return true;
  } catch (error) {
    if (error instanceof UnsupportedPattern) return false;
    throw error;
  }
}

/**
 * A forwarder gives all of a program's lines one syslog priority. Where the messages have differing levels of their
 * own, those come first.
 */
function overridePriority(format: PatternFormat, entries: readonly SampledEntry[], codec: Codec): PatternFormat {
  if (distinctCount(entries.map(({ level }) => level)) !== 1) return format;
  const messages = entries.map(({ message }) => message);
  const marker = markerOf(messages, []);
  const words = marker === '' ? [] : markedLevels(marker, messages);
  if (words.length < messages.length / 2 || distinctCount(words) < 2) return format;
  const pattern = format.pattern.flatMap((source) => {
    const isPlain = source.includes('(?<priority>') && !source.includes('(?<level>') && source.endsWith(MESSAGE);
    const marked = `${source.slice(0, -MESSAGE.length)}(?<message>(?:${marker}).*)$`;
    return isPlain && runsOnBytes(marked, codec) ? [marked, source] : [source];
  });
  return pattern.length > format.pattern.length ? { ...format, pattern, level: undefined } : format;
}

export function fitLevelMarkers(format: PatternFormat, lines: readonly SampleLine[], codec: Codec): PatternFormat {
  const { from = 'priority' } = format.level ?? {};
  if (from !== 'priority' || format.secondLine !== undefined) return format;
  const entries = entriesWithoutOwnLevel(format, lines, codec);
  const messages = entries.filter(({ hasPriority }) => !hasPriority).map(({ message }) => message);
  if (2 * messages.length < entries.length)
    return overridePriority(
      format,
      entries.filter(({ hasPriority }) => hasPriority),
      codec,
    );
  const marker = markerOf(messages, COLUMNS);
  if (marker === '') return format;
  const pattern = format.pattern.flatMap((source) => {
    const extended = extend(source, marker);
    return extended.every((each) => runsOnBytes(each, codec)) ? extended : [source];
  });
  return { ...format, pattern };
}
