// Generates the regular expression for a line's header, given where its timestamp is.
import type { LevelRule } from '../../definition/format.ts';
import { FieldNames } from './field-names.ts';
import { findLevel, openerOf, type Header, type LevelColumn } from './find-level.ts';
import { headerBreak, headerTail } from './header-tail.ts';
import { commonEnding, escaped, columnSignature, spanPattern } from './span-pattern.ts';
import { MAX_TIMESTAMP_OFFSET } from './timestamp-candidates.ts';
import { groupBy, shareOf } from '../sample/tally.ts';

export interface HeaderPattern {
  source: string;
  level?: LevelRule;
}

/** The first lines of stack traces, which often mention a time. */
export const TRACE_START = String.raw`Caused by|Traceback|\S*(?:Exception|Error):`;

const MESSAGE = '(?<message>.*)$';
const PRIORITY = /^<\d{1,3}>/;
/** A level that only some lines have must stand out from the message. */
export const OCCASIONAL_LEVEL = String.raw`(?:(?:\[ *(?<level>) *\]:?|(?<level>):|(?=[A-Z]{3})(?<level>)(?!\S)) *)?`;

const commonestSignature = (texts: readonly string[]): string[] => groupBy(texts, columnSignature)[0]!;
const hasOneSignature = (texts: readonly string[]): boolean => commonestSignature(texts).length === texts.length;

/** A pattern for any text, up to the punctuation that all of `texts` end in. */
function looseSpan(texts: readonly string[], name: string): string {
  const ending = commonEnding(texts).replace(/ +/g, ' ').slice(-2);
  return `(?<${name}>.{0,${MAX_TIMESTAMP_OFFSET}}?)${ending === '' ? '\\b' : escaped(ending)}`;
}

/**
 * A pattern for the columns that most of `texts` have. If some lines may differ, it falls back to any text after
 * `guard`.
 */
function flexibleSpan(texts: readonly string[], names: FieldNames, guard: string | null): string {
  const usual = commonestSignature(texts);
  const exact = usual.length < 0.7 * texts.length ? null : spanPattern(usual, names, true);
  // The fallback would match a timestamp within this text before the intended one.
  const holdsTimestamp = usual.some((text) => /\d\d:\d\d:\d\d|\d{9}/.test(text));
  if (exact !== null && (guard === null || holdsTimestamp)) return exact;
  const loose = (guard ?? '') + looseSpan(texts, names.take('prefix'));
  return exact === null ? loose : `(?:${exact}|${loose})`;
}

const hasWords = (texts: readonly string[]): boolean => texts.some((text) => /\w/.test(text));

/** A pattern for how all these lines begin, if a stack trace line is unlikely to begin that way; else null. */
export function distinctiveStart(prefixes: readonly string[]): string | null {
  if (!hasWords(prefixes) || columnSignature(prefixes[0]!).length < 2) return null;
  const starts = [String.raw`\d+ `, String.raw`\[`, String.raw`<\d`];
  return starts.find((start) => prefixes.every((prefix) => new RegExp(`^${start}`).test(prefix))) ?? null;
}

/** From the start of the line to its timestamp. */
function prefixPattern(prefixes: readonly string[], names: FieldNames): string {
  const start = distinctiveStart(prefixes);
  const guard = start !== null ? `(?=${start})` : hasOneSignature(prefixes) ? null : `(?!\\s|${TRACE_START})`;
  // Allow a little padding at the start. Deeper indentation marks a continuation line.
  return flexibleSpan(prefixes, names, guard).replace(/^(\(\?:)? \*/, '$1 {0,4}');
}

/** A level before the timestamp. Lines that lack it are entries too, if the sample has such. */
function prefixWithLevel(headers: readonly Header[], level: LevelColumn, names: FieldNames): string {
  const lefts = level.hits.map(({ left }) => left);
  const rights = level.hits.map(({ right }) => right.replace(/^ +/, ''));
  // Levels of other lengths are padded differently, and the sample may hold none of them.
  const start = lefts.every((left) => left.trim() === '') ? ' {0,4}' : `${prefixPattern(lefts, names)} *`;
  const withLevel = `${start}${level.source} *${flexibleSpan(rights, names, hasWords(rights) ? '' : null)}`.replace(
    / \* ([*+])/g,
    ' $1',
  );
  const levelled = new Set(level.hits.map(({ header }) => header));
  const others = headers.filter((header) => !levelled.has(header)).map(({ before }) => before);
  const usualSignature = columnSignature(level.hits[0]!.header.before);
  const alike = others.filter((before) => columnSignature(before) === usualSignature);
  if (others.length > 0.1 * headers.length) return `(?:${withLevel}|${prefixPattern(others, names)})`;
  const isPlain = level.source === '(?<level>)' && alike.length > 0 && hasOneSignature(rights);
  return isPlain ? withLevel.replace('(?<level>)', '(?<level>[A-Za-z]+)') : withLevel;
}

/** From the end of the timestamp to the end of a level that follows it. */
function gapAndLevel(lineCount: number, level: LevelColumn, names: FieldNames): string {
  const { hits, source } = level;
  const gaps = hits.map(({ left }) => left);
  const usual = commonestSignature(gaps);
  const padding = /[[(<|]/.test(openerOf(hits[0]!)) ? ' *' : '';
  const exact =
    usual.length < 0.5 * gaps.length ? null : (spanPattern(usual, names) + padding).replace(/ \* \*$/, ' *');
  const hasColumns = gaps.some((gap) => /[A-Za-z]/.test(gap));
  // When nearly every line has a level, take the first level word, whatever comes before it.
  const maySearch = hasColumns && source === '(?<level>)' && hits.length > 0.95 * lineCount;
  if (exact !== null && !maySearch) return exact + source;

  const opener = openerOf(hits[0]!);
  const capitals = /^[A-Z]{3}/.test(hits[0]!.word) ? '(?=[A-Z]{3})' : '';
  const start = opener === '' ? '\\s' : escaped(opener) + padding;
  const search = String.raw`\s*(?<${names.take('header')}>.{0,200}?)${start}${capitals}`;
  return `(?:${exact === null ? '' : `${exact}|`}${search})${source}(?![\\w.-]\\w)`;
}

function afterTimestamp(headers: readonly Header[], level: LevelColumn | null, names: FieldNames): string {
  const afters = headers.map(({ after }) => after);
  if (level?.side !== 'after') {
    const { source, rests } = headerTail(afters, names);
    const mayHaveLevel = !level && (!source.includes('(?<') || findOccasionalLevel(rests));
    return source + (mayHaveLevel ? OCCASIONAL_LEVEL : '') + MESSAGE;
  }
  const separator = headerBreak(afters).source;
  // Pairs stay in the message, where they become fields by their own names.
  if (level.key !== null && level.hits.some(({ left }) => left.split('=').length > 2))
    return `${separator}(?<message>(?:.{0,400}?\\b${escaped(level.key)}${level.source})?.*)$`;
  const gap = gapAndLevel(headers.length, level, names);
  const rights = level.hits.map(({ right }) => right);
  return `(?:${gap}${headerTail(rights, names).source}|${separator})${MESSAGE}`;
}

const findOccasionalLevel = (rests: readonly string[]): boolean =>
  rests.some((rest) => /^\[?(?:debug|info|warn(?:ing)?|error|fatal)\b/i.test(rest));

const ONLY_PAIRS = /^["']?(?:[\s,;|]+[\w.@-]+=(?:"[^"]*"|'[^']*'|[^\s,;|"'][^\s,;|]*)?)*[\s,;|)\]}]*$/;

/** Whether the timestamp is a value in a JSON object, a Python dictionary or amid a list of pairs that ends the line. */
const isInsideRecord = ({ before, after }: Header): boolean =>
  (/["']\s*:\s*["']?$/.test(before) && before.includes('{') && /\}\W*$/.test(after)) ||
  (/\w=.*\w=["']?$/.test(before) && ONLY_PAIRS.test(after));

/** `timestamp` is the part of the pattern that matches the timestamp. */
export function headerPattern(all: readonly Header[], timestamp: string): HeaderPattern {
  const hasPriority = all.every(({ before }) => PRIORITY.test(before));
  const headers = hasPriority ? all.map(({ before, after }) => ({ before: before.replace(PRIORITY, ''), after })) : all;
  const names = new FieldNames();
  const level = findLevel(headers, ['before', 'after']);
  const prefixes = headers.map(({ before }) => before);
  const prefix = level?.side === 'before' ? prefixWithLevel(headers, level, names) : prefixPattern(prefixes, names);
  // With the timestamp at its end, the whole line is the message.
  const endsLine = shareOf(headers, ({ before, after }) => !/[^\s!-/:-@[-`]/.test(after) && /\w \w/.test(before)) > 0.8;
  const header = endsLine ? prefix.replace(/\(\?<(?!level>)\w+>/g, '(?:') : prefix;
  const start = `^${hasPriority ? String.raw`<(?<priority>\d{1,3})>` : ''}${header}${timestamp}`;
  const whole = start + (endsLine ? '' : afterTimestamp(headers, level, names));
  // Columns would cut a record apart. Left whole as the message, it gives its fields by their own names.
  const isInRecord =
    shareOf(headers, isInsideRecord) > 0.5 || shareOf(level?.hits ?? [], ({ left }) => /\{\s*["']/.test(left)) > 0.5;
  const source = isInRecord ? whole.replace(/\(\?<(?!level>|time>|priority>)\w+>/g, '(?:') : whole;
  const rule: LevelRule | undefined =
    hasPriority && !level ? { from: 'priority', scale: 'syslog' } : level?.names && { names: level.names };
  return { source, level: rule };
}
