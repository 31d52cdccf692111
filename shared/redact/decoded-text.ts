// Text with its escapes decoded, and a mapping back to the original.
import { ANSI_SEQUENCE } from '../text/ansi.ts';
import { matchesOf, type Span } from './span.ts';

export interface DecodedText {
  text: string;
  /** Maps a span of `text` to the original text. It covers each escape wholly or not at all. */
  toOriginal(span: Span): Span;
}

const { raw } = String;

const JSON_ESCAPE = /\\(?:u[\dA-Fa-f]{4}|["\\/bfnrt])/g;

/** The bytes of one UTF-8 character, each written as `prefix` and two hexadecimal digits. */
const utf8Escape = (prefix: string): string =>
  raw`${prefix}(?:[C-Fc-f][\dA-Fa-f](?:${prefix}[89ABab][\dA-Fa-f]){1,3}|[\dA-Fa-f]{2})`;

const ESCAPES = [
  utf8Escape('%'),
  utf8Escape(raw`\\x`),
  raw`[\\%]u[\dA-Fa-f]{4}|\\u\{[\dA-Fa-f]{1,5}\}|\\[01][0-7]{2}|\\["'\\/nrt=:@ ]`,
  raw`&(?:#\d{1,6}|#[xX][\dA-Fa-f]{1,5}|quot|apos|amp|lt|gt|nbsp|equals|colon|commat|period|sol);`,
  // Control characters as syslog daemons write them, and quotes as CSV does.
  raw`#01[125]|""(?=\w)|(?<=[\w:])""(?=[:,}\]])`,
].join('|');
const ESCAPE = new RegExp(ESCAPES, 'g');
/** In form data a plus is a space, unless it is part of an e-mail address. */
const ESCAPE_OR_PLUS = new RegExp(raw`${ESCAPES}|\+(?![\w.+-]{0,64}(?:@|%40))`, 'g');
const MAY_HAVE_ESCAPE = /\\|%[\dA-Fa-fu]|&[#a-z]\w{1,6};|#01|""\w/;
const MAY_BE_FORM_DATA = /%[\dA-Fa-f]{2}/;

const CHARACTERS: Record<string, string> = {
  '+': ' ',
  '""': '"',
  '\\n': '\n',
  '\\r': '\r',
  '\\t': '\t',
  '&quot;': '"',
  '&apos;': "'",
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&nbsp;': ' ',
  '&equals;': '=',
  '&colon;': ':',
  '&commat;': '@',
  '&period;': '.',
  '&sol;': '/',
};

function characterOf(escape: string): string {
  if (escape in CHARACTERS) return CHARACTERS[escape]!;
  if (escape.length === 2) return escape[1]!;
  if (/^[\\#]\d/.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 8));
  if (/^&#\d/.test(escape)) return String.fromCodePoint(parseInt(escape.slice(2)));
  const [first, ...rest] = escape.match(/[\dA-Fa-f]+/g)!.map((digits) => parseInt(digits, 16));
  if (rest.length === 0) return String.fromCodePoint(first!);
  const codePoint = rest.reduce((sum, byte) => (sum << 6) | (byte & 0x3f), first! & (0x3f >> rest.length));
  return codePoint > 0x10ffff ? '\ufffd' : String.fromCodePoint(codePoint);
}

function decode(original: string, pattern: RegExp, meaningOf: (escape: string) => string): DecodedText {
  /**
   * For each escape: where it ends in the decoded text, and the offset to add from there on to get the original
   * position.
   */
  const ends: number[] = [];
  const leads: number[] = [];
  let text = '';
  let done = 0;
  for (const { 0: escape, index } of matchesOf(pattern, original)) {
    text += original.slice(done, index) + meaningOf(escape);
    done = index + escape.length;
    ends.push(text.length);
    leads.push(done - text.length);
  }
  function leadAt(at: number): number {
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle]! <= at) low = middle + 1;
      else high = middle;
    }
    return leads[low - 1] ?? 0;
  }
  // A colour code just after a span is not part of it.
  const endAdjustment = pattern === ANSI_SEQUENCE ? 1 : 0;
  return {
    text: text + original.slice(done),
    toOriginal: (span) => ({
      ...span,
      start: span.start + leadAt(span.start),
      end: span.end + leadAt(span.end - endAdjustment),
    }),
  };
}

export const decodeJsonString = (original: string): DecodedText =>
  decode(original, JSON_ESCAPE, (escape) => JSON.parse(`"${escape}"`) as string);

export const stripColours = (original: string): DecodedText => decode(original, ANSI_SEQUENCE, () => '');

export const mayHaveEscape = (text: string): boolean => MAY_HAVE_ESCAPE.test(text);

/** Undoes one layer of percent, backslash, HTML and CSV escapes. Null if there is none. */
export function decodeEscapes(original: string): DecodedText | null {
  if (!mayHaveEscape(original)) return null;
  const decoded = decode(original, MAY_BE_FORM_DATA.test(original) ? ESCAPE_OR_PLUS : ESCAPE, characterOf);
  return decoded.text.length < original.length ? decoded : null;
}
