// Builds a `Format` from a parsed format file, with the checks that involve more than one key.
import { describeCount } from '../../text/describe-count.ts';
import { parseLayout } from '../../time/layout.ts';
import { zoneNamed } from '../../time/zone.ts';
import type { KeyPath } from '../../yaml/yaml-file.ts';
import type { Format, KeyedFormat, Multiline, PatternFormat } from '../definition/format.ts';
import { groupNamesIn } from '../../regex/bounded-expression.ts';
import type { FormatFile } from './format-schema.ts';
import { portablePattern } from '../../regex/portable-pattern.ts';

export type Report = (path: KeyPath, problem: string) => void;

const listOf = (texts: string | string[] = []): string[] => [texts].flat();

/** Compiling a pattern takes stack in proportion to its length. */
const LONGEST_PATTERN = 4000;

function expression(source: string, path: KeyPath, report: Report): string {
  if (source.length > LONGEST_PATTERN) {
    report(
      path,
      `is over ${describeCount(LONGEST_PATTERN)} characters long. Shorten it, or make it a list of patterns.`,
    );
    return '';
  }
  try {
    return portablePattern(source);
  } catch (error) {
    report(path, `is no regular expression: ${(error as Error).message}`);
    return '';
  }
}

function checkTime({ format, zone }: FormatFile['time'] = {}, report: Report): void {
  const attempt = (path: KeyPath, read: () => unknown): void => {
    try {
      read();
    } catch (error) {
      report(path, `cannot be used. ${(error as Error).message.replace(/\.$/, '')}`);
    }
  };
  listOf(format).forEach((layout, index) => attempt(['time', 'format', index], () => parseLayout(layout)));
  if (zone !== undefined) attempt(['time', 'zone'], () => zoneNamed(zone));
}

const MODE_OF_KEY = { match: 'while', end: 'until', inclusive: 'until' } as const;

function multilineOf(written: NonNullable<FormatFile['multiline']>, report: Report): Multiline {
  const { mode = 'start', inclusive = true } = written;
  for (const [key, owner] of Object.entries(MODE_OF_KEY)) {
    if (key in written && mode !== owner) report(['multiline', key], `goes only with mode: ${owner}`);
  }
  const marker = (key: 'match' | 'end'): string => {
    if (written[key] === undefined) report(['multiline', key], `is missing, and mode: ${mode} needs it`);
    return expression(written[key] ?? '', ['multiline', key], report);
  };
  if (mode === 'while') return { mode, match: marker('match') };
  return mode === 'until' ? { mode, end: marker('end'), inclusive } : { mode };
}

type PatternParts = Pick<PatternFormat, 'syntax' | 'pattern' | 'secondLine' | 'types' | 'absent' | 'indent'>;

function patternParts(written: FormatFile, report: Report): PatternParts {
  const { types, absent, indent } = written;
  if (written.pattern === undefined) report(['pattern'], 'is missing. Give a regular expression with named groups');
  // A block scalar ends with a line break, which no line holds.
  const pattern = listOf(written.pattern).map((source, index) =>
    expression(source.replace(/\n+$/, ''), ['pattern', index], report),
  );
  const secondLine = written.secondLine && expression(written.secondLine, ['secondLine'], report);
  if (pattern.length > 0 && !pattern.includes('')) {
    const groups = [...pattern, secondLine ?? ''].flatMap(groupNamesIn);
    const needs = (path: KeyPath, group: string): void => {
      if (!groups.includes(group)) report(path, `needs a group (?<${group}>…), which no pattern has`);
    };
    for (const group of Object.keys(types ?? {})) needs(['types', group], group);
    if (written.time) needs(['time'], 'time');
    if (written.level?.from !== undefined) needs(['level', 'from'], written.level.from);
  }
  return { syntax: 'pattern', pattern, secondLine, types, absent, indent };
}

function keyedParts(
  syntax: KeyedFormat['syntax'],
  { keys, rename, template }: FormatFile,
  report: Report,
): Pick<KeyedFormat, 'syntax' | 'keys' | 'rename' | 'template'> {
  if (!keys) report(['keys'], 'is missing. Name the keys of the time, level and message');
  for (const part of ['date', 'zone'] as const)
    if (keys?.[part] !== undefined && keys.time === undefined) report(['keys', part], 'needs keys.time too');
  const roles = { ...keys, time: listOf(keys?.time), level: listOf(keys?.level), message: listOf(keys?.message) };
  return { syntax, keys: roles, rename, template };
}

/** The returned format is valid only if no problem was reported. */
export function buildFormat(written: FormatFile, file: string, report: Report): Format {
  const { name, title = name, syntax = 'pattern', time, level, multiline, samples = [] } = written;
  const foreign =
    syntax === 'pattern' ? ['keys', 'rename', 'template'] : ['pattern', 'secondLine', 'types', 'absent', 'indent'];
  for (const key of foreign.filter((candidate) => candidate in written)) {
    report(
      [key],
      syntax === 'pattern' ? 'goes only with syntax: json or logfmt' : `does not go with syntax: ${syntax}`,
    );
  }
  checkTime(time, report);
  return {
    name,
    title,
    file,
    time,
    level,
    ...(syntax === 'pattern' ? patternParts(written, report) : keyedParts(syntax, written, report)),
    multiline: multiline && multilineOf(multiline, report),
    samples: samples.map(({ text, expect = {} }) => ({ text, expect })),
  };
}
