// Generates the pattern for the header fields between the timestamp or level, whichever is last, and the message. Each
// part is optional, so a line that differs from the sample loses a field at worst.
import type { FieldNames } from './field-names.ts';
import { INSIDE_BRACKETS, delimitedPattern, escaped, spanPattern } from './span-pattern.ts';
import { groupBy, shareOf } from '../sample/tally.ts';

const MIN_SHARE = 0.85;
const MAX_PARTS = 8;
const LEADING_PUNCTUATION = /^[\s:,;|]*/;
const ARROW = /^(?:-+>?|>+|=>)(?= )/;

/** A pattern for the next part, and the lines without that part. */
interface Part {
  source: string;
  rests: string[];
}

/** `VALUE` marks the field. */
const KINDS: { source: string; usualName: string[]; minLines?: number }[] = [
  { source: String.raw`\[?(?<VALUE>[A-Z][a-z]+/[A-Z][\w/-]+)\]?(?!\S)`, usualName: ['zone'] },
  { source: String.raw`#?(?<VALUE>\d+)[\])]:?(?!\S)`, usualName: [] },
  { source: String.raw`<(?<VALUE>[^<>]*)> `, usualName: [], minLines: 2 },
  { source: String.raw`\[ *(?<VALUE>${INSIDE_BRACKETS['[']})\]:?`, usualName: ['thread', 'context'] },
  { source: String.raw`\((?<VALUE>[^()\s]*)\):?`, usualName: ['thread', 'context'] },
  { source: String.raw`(?<VALUE>[\w./-]+\.\w+:\d+)[\]:]?(?!\S)`, usualName: ['caller'] },
  { source: String.raw`(?<VALUE>[^\s:\[(]+)\( *\d+\):(?!\S)`, usualName: ['logger'] },
  { source: String.raw`(?<VALUE>[A-Za-z][\w$]*(?:[.:]+[\w$]+)+) *:(?!\S)`, usualName: ['logger'] },
  { source: String.raw`(?<VALUE>[^\s=]+(?: \*64)?) +-(?!\S)`, usualName: ['logger'], minLines: 2 },
  { source: String.raw`(?<VALUE>[A-Za-z][\w$]*(?:\.[\w$]+){2,})(?!\S)`, usualName: ['logger'] },
  { source: String.raw`(?<VALUE>[A-Za-z][\w$./-]*) *:(?!\S)`, usualName: ['logger'], minLines: 5 },
  { source: String.raw`(?<VALUE>[A-Za-z][\w.-]*)  `, usualName: ['logger'], minLines: 5 },
  { source: String.raw`(?<VALUE>\d+) +(?=[\[(]|\S+[:\]]\s)`, usualName: [], minLines: 2 },
];

const without = (rests: readonly string[], source: string): string[] => {
  const expression = new RegExp(`^(?:${source})`);
  return rests.map((rest) => rest.replace(expression, ''));
};

/** A pattern for the spaces and punctuation that these lines begin with. */
function separatorOf(rests: readonly string[]): string {
  const marks = [...':,;|'].filter(
    (mark) => shareOf(rests, (rest) => LEADING_PUNCTUATION.exec(rest)![0].includes(mark)) > 0.1,
  );
  const blanks = marks.length === 0 ? '\\s*' : `[\\s${marks.join('')}]*`;
  const [arrows = []] = groupBy(
    without(rests, blanks).flatMap((rest) => ARROW.exec(rest) ?? []),
    String,
  );
  return arrows.length > 0.5 * rests.length ? `${blanks}(?:${arrows[0]} +)?` : blanks;
}

function knownPart(rests: readonly string[], names: FieldNames, hasLogger: boolean): Part | null {
  for (const { source, usualName, minLines = 1 } of KINDS) {
    // After the logger, "word: " begins the message.
    if (rests.length < minLines || (hasLogger && usualName[0] === 'logger')) continue;
    const expression = new RegExp(`^${source}`);
    const values = rests.flatMap((rest) => expression.exec(rest)?.groups?.VALUE ?? []);
    if (values.length < MIN_SHARE * rests.length) continue;
    const whole = source + separatorOf(without(rests, source));
    return { source: whole.replace('VALUE', names.takeFor(values, ...usualName)), rests: without(rests, whole) };
  }
  return null;
}

function delimitedPart(rests: readonly string[], delimiter: string, names: FieldNames): Part | null {
  const values = rests.filter((rest) => rest.includes(delimiter)).map((rest) => rest.slice(0, rest.indexOf(delimiter)));
  const isProse = shareOf(values, (value) => value.trim().split(' ').length > 3) > 0.3;
  if (values.length < 0.95 * rests.length || isProse) return null;
  const source = `${delimitedPattern(values, delimiter, names)}${escaped(delimiter)} *`;
  return { source, rests: without(rests, source) };
}

/** Some columns and then a tag, as in syslog's `host app[pid]:`. */
function taggedPart(rests: readonly string[], names: FieldNames): Part | null {
  const prefixes = rests.flatMap(
    (rest) => /^(?:[^\s[(|,;]+ +){0,7}?[^\s[:|,;]+(?:\[\d+\]:?|:)(?: +|$)/.exec(rest)?.[0] ?? [],
  );
  const [usual = []] = groupBy(prefixes, (prefix) => String(prefix.trim().split(/ +/).length));
  if (usual.length < 0.7 * rests.length || shareOf(usual, (prefix) => /\[\d+\]/.test(prefix)) < 0.2) return null;
  const source = spanPattern(usual, names);
  return { source, rests: without(rests, source) };
}

/** A pattern for what follows the timestamp or level: a closing bracket, punctuation, or a column delimiter. */
export function headerBreak(rests: readonly string[]): Part & { delimiter: string | undefined } {
  const closers = rests.map((rest) => /^(?:\s*[\])>}"']|[/=*#]+(?!\S)|\/)?/.exec(rest)![0].trim());
  const closer = groupBy(closers, String)[0]![0]!;
  const closing = closer === '' ? '' : `(?: *${escaped(closer)})?`;
  const closed = without(rests, closing);
  const delimiter = ['|', '\t', ';', ','].find(
    (mark) => shareOf(closed, (rest) => rest.replace(/^ +/, '').startsWith(mark) && !/^[,;] /.test(rest)) > 0.9,
  );
  const separator = delimiter ? ` *${escaped(delimiter)}? *` : separatorOf(closed);
  return { source: closing + separator, rests: without(closed, separator), delimiter };
}

/** `rests` are the lines from the end of the timestamp or level on. */
export function headerTail(rests: readonly string[], names: FieldNames): Part {
  const { delimiter, ...start } = headerBreak(rests);
  let { source, rests: left } = start;
  for (let count = 0; count < MAX_PARTS; count++) {
    const hasLogger = /\(\?<(?:logger|app|caller)>/.test(source);
    const part = delimiter
      ? delimitedPart(left, delimiter, names)
      : ((hasLogger ? null : taggedPart(left, names)) ?? knownPart(left, names, hasLogger));
    // If most lines have nothing left, this part is the message.
    if (!part || shareOf(part.rests, (rest) => rest === '') > 0.5) break;
    source += `(?:${part.source})?`;
    left = part.rests;
    if (/\(\?<app>/.test(part.source)) break;
  }
  return { source, rests: left };
}
