import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { addField, decodeValue, isVerbatim, valueOfBytes, valueOfText } from '../core/field-values.ts';
import type { PatternFormat } from '../../definition/format.ts';
import { compileLevelRule, levelGroupOf, type LevelReader } from '../core/level-rule.ts';
import { hasAt } from '../core/line-text.ts';
import type { FieldProgram, FieldSpan, LineFieldReader, VerbatimParts, Syntax, SyntaxTools } from '../core/syntax.ts';
import { compileByteMatcher } from '../matcher/byte-matcher.ts';
import { GROUP_TYPES } from '../fields/group-types.ts';
import { writeHeaderProgram, type HeaderProgram } from '../matcher/header-program.ts';
import type { Matcher } from '../matcher/matcher.ts';
import { UnsupportedPattern, parsePattern } from '../matcher/parse-pattern.ts';
import { upToGroups, type PatternNode } from '../matcher/pattern-tree.ts';
import { compileRegExpMatcher } from '../matcher/regexp-matcher.ts';

/** A matcher with the indexes of the time and level in its `spans`; -2 for a group that it lacks. */
interface HeaderMatcher extends Matcher {
  timeSlot: number;
  levelSlot: number;
  readLevel: LevelReader;
}

export class PatternSyntax implements Syntax {
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly escapesText = false;

  readonly #format: PatternFormat;
  readonly #tools: SyntaxTools;
  /** Null for a pattern that the byte matcher does not support. */
  readonly #trees: (PatternNode | null)[];
  readonly #headerMatchers: HeaderMatcher[];
  readonly #hasOwnLevels: boolean;
  #whole: Matcher[] | undefined;
  #toMessage: (Matcher & { slot: number })[] | undefined;

  constructor(format: PatternFormat, tools: SyntaxTools) {
    this.#format = format;
    this.#tools = tools;
    this.#hasOwnLevels = format.level?.names !== undefined || format.level?.from !== undefined;
    this.#trees = format.pattern.map((source) => {
      try {
        return parsePattern(source, tools.codec);
      } catch (error) {
        if (error instanceof UnsupportedPattern) return null;
        throw error;
      }
    });
    const levels = format.pattern.map((source) => levelGroupOf(source, format.level));
    this.#headerMatchers = this.#compile(['time', ...levels.map(({ group }) => group)]).map((matcher, index) => ({
      ...matcher,
      timeSlot: 2 * matcher.groups.indexOf('time'),
      levelSlot: 2 * matcher.groups.indexOf(levels[index]!.group),
      readLevel: compileLevelRule(levels[index]!.rule, tools.codec),
    }));
  }

  readHeader(bytes: Uint8Array, start: number, end: number): boolean {
    const headerMatchers = this.#headerMatchers;
    for (let i = 0; i < headerMatchers.length; i++) {
      const header = headerMatchers[i]!;
      if (!header.match(bytes, start, end)) continue;
      const { spans, timeSlot, levelSlot } = header;
      const hasTime = timeSlot >= 0 && spans[timeSlot + 1]! >= 0;
      this.timestamped =
        hasTime &&
        (header.readsTimestamp || this.#tools.readTimestamp(bytes, spans[timeSlot]!, spans[timeSlot + 1]!) >= 0);
      const hasLevel = levelSlot >= 0 && spans[levelSlot + 1]! > spans[levelSlot]!;
      const known = this.#hasOwnLevels ? NO_LEVEL : header.levelWord[0]!;
      this.level = hasLevel ? known || header.readLevel(bytes, spans[levelSlot]!, spans[levelSlot + 1]!) : NO_LEVEL;
      return true;
    }
    return false;
  }

  headerProgram(): HeaderProgram | null {
    const levelGroups = this.#format.pattern.map((source) => levelGroupOf(source, this.#format.level).group);
    return this.#writeProgram(['time', ...levelGroups], (index) => levelGroups[index]!);
  }

  messageProgram(): HeaderProgram | null {
    return this.#hasGroup('message') ? this.#writeProgram(['message'], () => 'message') : null;
  }

  fieldProgram(name: string): FieldProgram | null {
    const typed = this.#typedGroupsGiving(name);
    const { types = {} } = this.#format;
    const type = Object.hasOwn(types, name) ? GROUP_TYPES[types[name]!] : undefined;
    const isOwnGroup = type ? typed.length === 1 && typed[0] === name && type.convert : typed.length === 0;
    const program = name !== 'time' && isOwnGroup && this.#hasGroup(name) && this.#writeProgram([name], () => name);
    if (!program) return null;
    const { codec } = this.#tools;
    const absent = type ? this.#format.absent : this.#absentValue();
    return {
      program,
      valueAt(bytes, start, end) {
        const value = type ? decodeValue(bytes, start, end, codec) : valueOfBytes(bytes, start, end, codec);
        return value === absent ? undefined : type ? type.convert!(value as string) : value;
      },
    };
  }

  readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string {
    const { codec } = this.#tools;
    const matcher = (this.#whole ??= this.#compile(null)).find(({ match }) => match(bytes, start, end));
    if (!matcher) return codec.decode(bytes, start, end);
    const { groups, spans } = matcher;
    let message: string | undefined;
    for (let slot = 0; slot < groups.length; slot++) {
      const name = groups[slot]!;
      if (
        spans[2 * slot + 1]! < 0 ||
        (name === 'time' && this.timestamped) ||
        (name === 'level' && this.level !== NO_LEVEL)
      )
        continue;
      const text = codec.decode(bytes, spans[2 * slot]!, spans[2 * slot + 1]!);
      if (name === 'message') message = text;
      else this.#addGroup(name, text, fields);
    }
    return message ?? codec.decode(bytes, start, end);
  }

  findMessage(bytes: Uint8Array, start: number, end: number, span: { start: number; end: number }): boolean {
    const matchers = (this.#toMessage ??= this.#compile(['message']).map((matcher) => ({
      ...matcher,
      slot: 2 * matcher.groups.indexOf('message'),
    })));
    for (let i = 0; i < matchers.length; i++) {
      const { match, spans, slot } = matchers[i]!;
      if (!match(bytes, start, end)) continue;
      const hasMessage = slot >= 0 && spans[slot + 1]! >= 0;
      span.start = hasMessage ? spans[slot]! : start;
      span.end = hasMessage ? spans[slot + 1]! : end;
      return true;
    }
    return false;
  }

  fieldReader(name: string): LineFieldReader {
    const typed = this.#typedGroupsGiving(name);
    if (typed.length > 0) return this.#typedFieldReader(name, typed);
    if (Object.hasOwn(this.#format.types ?? {}, name) || !this.#hasGroup(name)) return () => undefined;
    const matchers = this.#compile([name]).map((matcher) => ({ ...matcher, slot: 2 * matcher.groups.indexOf(name) }));
    const absent = this.#absentValue();
    return (bytes, start, end) => {
      for (const { match, spans, slot } of matchers) {
        if (!match(bytes, start, end)) continue;
        if (slot < 0 || spans[slot + 1]! <= spans[slot]!) return undefined;
        const value = valueOfBytes(bytes, spans[slot]!, spans[slot + 1]!, this.#tools.codec);
        return value === absent ? undefined : value;
      }
      return undefined;
    };
  }

  fieldSpan(name: string): FieldSpan | null {
    const typed = this.#typedGroupsGiving(name);
    const isText = Object.hasOwn(this.#format.types ?? {}, name);
    const isDerived = typed.some((group) => GROUP_TYPES[this.#format.types![group]!].derived);
    if (!this.#hasGroup(name) || isDerived || isText !== typed.includes(name)) return null;
    const matchers = this.#compile([name]).map((matcher) => ({ ...matcher, slot: 2 * matcher.groups.indexOf(name) }));
    const absent = this.#tools.codec.encode(this.#format.absent ?? '');
    return {
      start: 0,
      end: 0,
      isText,
      impliesHeader: true,
      find(bytes, start, end) {
        for (let i = 0; i < matchers.length; i++) {
          const { match, spans, slot } = matchers[i]!;
          if (!match(bytes, start, end)) continue;
          if (slot < 0) return false;
          const from = (this.start = spans[slot]!);
          const to = (this.end = spans[slot + 1]!);
          const isAbsent = to <= from || (to - from === absent.length && hasAt(bytes, from, to, absent));
          return !isAbsent && isVerbatim(bytes, from, to);
        }
        return false;
      },
    };
  }

  verbatimParts(field: string): VerbatimParts {
    if (this.#typedGroupsGiving(field).some((group) => GROUP_TYPES[this.#format.types![group]!].derived))
      return 'nothing';
    return this.#hasGroup(field) ? 'value' : 'name and value';
  }

  /** The format's `absent` text, converted as an untyped group's text would be, since it may be a number. */
  #absentValue(): FieldValue | undefined {
    const { absent } = this.#format;
    return absent === undefined ? undefined : valueOfText(absent);
  }

  #hasGroup(name: string): boolean {
    return this.#format.pattern.some((source) => source.includes(`(?<${name}>`));
  }

  #typedGroupsGiving(field: string): string[] {
    const types = Object.entries(this.#format.types ?? {});
    return types.filter(([group, type]) => GROUP_TYPES[type].gives(group, field)).map(([group]) => group);
  }

  #typedFieldReader(name: string, typed: string[]): LineFieldReader {
    const wanted = [...typed, name];
    const matchers = this.#compile(wanted);
    return (bytes, start, end) => {
      const matcher = matchers.find(({ match }) => match(bytes, start, end));
      const fields = new Map<string, FieldValue>();
      matcher?.groups.forEach((group, slot) => {
        const [from, to] = [matcher.spans[2 * slot]!, matcher.spans[2 * slot + 1]!];
        if (to >= 0 && wanted.includes(group)) this.#addGroup(group, this.#tools.codec.decode(bytes, from, to), fields);
      });
      return fields.get(name);
    };
  }

  #addGroup(name: string, text: string, fields: Map<string, FieldValue>): void {
    if (text === '' || text === this.#format.absent) return;
    const { types = {} } = this.#format;
    if (Object.hasOwn(types, name)) GROUP_TYPES[types[name]!].add(name, text, fields);
    else addField(fields, name, valueOfText(text));
  }

  #writeProgram(wanted: string[], valueGroupOf: (pattern: number) => string): HeaderProgram | null {
    if (!this.#trees.every((tree) => tree !== null)) return null;
    const patterns = this.#trees.map((tree, index) => ({
      tree: upToGroups(tree, wanted),
      valueGroup: valueGroupOf(index),
      readsTimestamp: this.#headerMatchers[index]!.readsTimestamp,
    }));
    return writeHeaderProgram(patterns, this.#tools.layouts);
  }

  /** One matcher for each pattern, each reading only as far as the wanted groups; null wants them all. */
  #compile(wanted: string[] | null): Matcher[] {
    const { codec, layouts, readTimestamp } = this.#tools;
    return this.#trees.map((tree, index) =>
      tree
        ? compileByteMatcher(wanted ? upToGroups(tree, wanted) : tree, readTimestamp, codec.name === 'UTF-8')
        : compileRegExpMatcher(this.#format.pattern[index]!, layouts, codec),
    );
  }
}
