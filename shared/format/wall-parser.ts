import type { Codec } from '../text/codec.ts';
import type { Format } from './format.ts';
import { Parser } from './parser.ts';
import { WALL_CLOCK } from './reading.ts';

/** Keyed by the format's content, since fitting a format to each of many similar files makes a new object each time. */
const parsers = new Map<string, Parser>();
const MOST_PARSERS = 64;

/**
 * A cached parser that reads timestamps as they are written. Each step of detection needs one, and compiling it is
 * slow.
 */
export function wallParser(format: Format, codec: Codec): Parser {
  const key = `${codec.name} ${JSON.stringify(format)}`;
  if (parsers.size > MOST_PARSERS) parsers.clear();
  if (!parsers.has(key)) parsers.set(key, new Parser(format, WALL_CLOCK, codec));
  return parsers.get(key)!;
}
