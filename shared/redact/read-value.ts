// Where a value begins and ends, in the syntaxes that programs print.
import { matchAt } from '../text/match-at.ts';

export interface FoundValue {
  start: number;
  value: string;
  /** It has no quotes or brackets, so it may go on after a space, or be a word of a sentence. */
  isBare?: boolean;
}

/**
 * What stands before a string's quote: Python's `b`, `Some(`, `[]string{`, PHP's `string(6) ` and `s:6:`, Erlang's
 * `<<`.
 */
const STRING_PREFIX =
  /(?:string\(\d+\) |s:\d+:|\(string\) (?:\(len=\d+\) )?|(?:new )?[A-Za-z_.:&*[\]]{1,40}[({]|<<|[bfurEN@$])(?=\\*["'])/y;
/** To the closing quote or the end of the line. It cannot fail once it has begun, so it never backtracks. */
const QUOTED = /("""|'{3}|\\{0,15}["']|`)((?:(?!\1)(?:\\.?|[^\\\r\n])|\1\1(?=\w))*)/y;
const TYPOGRAPHIC_QUOTES = /([“‘«])([^”’»\n]{1,999})[”’»]/y;
/** A separator ends a value only where another pair or a space follows, since a password may hold one. */
const BARE =
  /(?:(?![,;&|](?:\s|$|[\w.%[\]-]{1,99} ?[=:])|;\w{1,20} \w{1,20}=|\\{1,15}["n]|["'](?:[\s,;)\]}>]|$)|<\/)\S){1,8192}/y;
const WITH_SCHEME =
  /(?:Bearer|Basic|Negotiate|NTLM|Token|Api-?Key|Bot|SSWS|SharedKey|Splunk|DPoP) +[^\s"',;\\]+|(?:Digest|OAuth|AWS4-HMAC-SHA256) [^\r\n]+/iy;
const BRACKETED = /\[([^\]\n]{1,8192})\](?!\w)/y;
/** Several strings: a tuple, the arguments of a call, or SQL's `IN`. */
const STRINGS = /(\((["']))((?:[^"'\n]{0,200}\2, ?\2){1,20}[^"'\n]{0,200})\2\)/y;
/** As ODBC quotes a value. */
const BRACED = /\{(?:[^{}\n]|\}\}){1,999}\}(?=[;,\s"')\]}]|$)/y;
const ELEMENT_TEXT = /(\s{0,99}<!\[CDATA\[)([^]{1,999}?)\]\]>|[^<]{1,8192}(?=<\/)/y;
/** YAML: a block scalar, or one word or item on the next line. */
const BLOCK_SCALAR = /([|>][+-]?\r?\n( {1,80}))(\S[^\r\n]*(?:\r?\n\2[^\r\n]*){0,200})/y;
const NEXT_LINE =
  /(\r?\n {1,80}(?:- )?["']?)((?=[^\s"']{8})[A-Za-z]{0,99}\d[^\s:"']*(?!\S)|[^\s"']{0,999}[^\s:"'](?=["']?\r?$))/my;

/** Drops the brackets and stops that belong to the text around a value. */
function trimmed(value: string): string {
  const opened = [...'([{<'].filter((opener) => value.includes(opener));
  let end = value.length;
  for (; end > 0; end--) {
    const opener = '([{<'[')]}>'.indexOf(value[end - 1]!)];
    if (opener === undefined ? !'.,:'.includes(value[end - 1]!) : opened.includes(opener)) break;
  }
  return value.slice(0, end);
}

/** For a match whose group 1 leads up to the value in its last group. */
const foundIn = (match: RegExpExecArray | null): FoundValue | null =>
  match && { start: match.index + match[1]!.length, value: match.at(-1)! };

export function readQuoted(text: string, at: number): FoundValue | null {
  const start = at + (matchAt(STRING_PREFIX, text, at)?.[0].length ?? 0);
  return foundIn(matchAt(QUOTED, text, start) ?? matchAt(TYPOGRAPHIC_QUOTES, text, start));
}

export const readStrings = (text: string, at: number): FoundValue | null => foundIn(matchAt(STRINGS, text, at));

export function readBraced(text: string, at: number): FoundValue | null {
  const match = matchAt(BRACED, text, at);
  return match && { start: at, value: match[0] };
}

export function readValue(text: string, at: number): FoundValue {
  const delimited =
    readQuoted(text, at) ??
    readStrings(text, at) ??
    foundIn(matchAt(BLOCK_SCALAR, text, at) ?? matchAt(NEXT_LINE, text, at));
  if (delimited) return delimited;
  const bracketed = matchAt(BRACKETED, text, at);
  if (bracketed) return { start: at + 1, value: bracketed[1]! };
  const withSpaces = matchAt(WITH_SCHEME, text, at) ?? matchAt(BRACED, text, at);
  if (withSpaces) return { start: at, value: withSpaces[0] };
  return { start: at, value: trimmed(matchAt(BARE, text, at)?.[0] ?? ''), isBare: true };
}

/** `at` is just after an opening tag. */
export function readElementText(text: string, at: number): FoundValue | null {
  const match = matchAt(ELEMENT_TEXT, text, at);
  return match?.[1] ? foundIn(match) : match && { start: at, value: match[0] };
}
