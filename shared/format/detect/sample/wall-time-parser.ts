import type { Codec } from '../../../text/codec.ts';
import type { Format } from '../../definition/format.ts';
import { Parser } from '../../parse/parser.ts';
import { WALL_CLOCK } from '../../definition/parse-settings.ts';

/** Keyed by the format's content, since fitting a format to each of many similar files makes a new object each time. */
const parsers = new Map<string, Parser>();
const MAX_PARSERS = 64;

/**
 * A cached parser that reads timestamps as they are written. Each step of detection needs one, and compiling it is
 * slow.
 */
export function wallTimeParser(format: Format, codec: Codec): Parser {
  const key = `${codec.name} ${JSON.stringify(format)}`;
  if (parsers.size > MAX_PARSERS) parsers.clear();
  if (!parsers.has(key)) parsers.set(key, new Parser(format, WALL_CLOCK, codec));
  return parsers.get(key)!;
}
