import type { Codec } from '../text/codec.ts';
import type { Format } from './format.ts';
import { Parser } from './parser.ts';
import { WALL_CLOCK } from './reading.ts';

/** By what a format says, since fitting one to each of many like files makes a new object each time. */
const parsers = new Map<string, Parser>();
const MOST_PARSERS = 64;

/** Reads stamps as they are written. Each step of detection needs one, and compiling it is much of a short run. */
export function wallParser(format: Format, codec: Codec): Parser {
  const key = `${codec.name} ${JSON.stringify(format)}`;
  if (parsers.size > MOST_PARSERS) parsers.clear();
  if (!parsers.has(key)) parsers.set(key, new Parser(format, WALL_CLOCK, codec));
  return parsers.get(key)!;
}
