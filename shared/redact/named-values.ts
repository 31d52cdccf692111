// Users and secrets in running text that a name gives away: `password=…`, `Cookie: …`, `--token …`, `<user>…`.
import { matchAt } from '../text/match-at.ts';
import { isProse } from './ordinary-words.ts';
import { classOfName, namedValueSpan } from './sensitive-names.ts';
import { matchesOf, moved, spanAt, type Span } from './span.ts';

const NAME = String.raw`[A-Za-z_][\w.-]{0,99}`;
const NAMED = new RegExp(
  [
    String.raw`(?<![\w-])--?(${NAME}) +(?![-=:])`,
    String.raw`(?<!\w)(${NAME})(?:\\*["']|\])?(?:[ \t]{0,20}(?:=>|=(?!=)|:(?!:|//))|%3[Dd])`,
    String.raw`<(${NAME})>`,
  ].join('|'),
  'g',
);
/** One of these is in every sensitive name that stands before a value, and most text has none. */
const HINT =
  /(?:pass|pw|psk|secret|token|key|sess|jwt|otp|bearer|auth|sig|cookie|cred|user|usr|log[in]|acc|princ|uid|name)(?:[\w.-]{0,99}[\\"'\]]*[ \t]{0,20}[=:%>]|(?<=(?<![\w-])-[\w.-]{1,101}))/i;

const QUOTED = /(\\*["'])((?:(?!\1)(?:\\.|[^\n])){0,8192})(?:\1|$)/my;
/** A separator ends a value only where another pair or a space follows, since a password may hold one. */
const BARE = /(?:(?![,;&|](?:\s|$|[\w.%[\]-]{1,99} ?[=:])|\\+["n]|["'](?:[\s,;)\]}>]|$)|<\/)\S){1,8192}/y;
const WITH_SCHEME =
  /(?:Bearer|Basic|Negotiate|NTLM|Token|ApiKey) +[^\s"',;\\]+|(?:Digest|OAuth|AWS4-HMAC-SHA256) [^\r\n]+/iy;
const COOKIES = /[^\s=;"']{1,200}=[^\s;"']*(?:; ?[^\s=;"']{1,200}(?:=[^\s;"']*)?){0,200}/y;
const COOKIE_ATTRIBUTE = /^(?:path|domain|expires|max-age|samesite)$/i;
const ELEMENT_TEXT = /[^<]+(?=<\/)/y;
const BRACKETED = /\[([^\]\n]{1,8192})\](?!\w)/y;

/** Drops the brackets and stops that belong to the text around a value. */
function trimmed(value: string): string {
  let end = value.length;
  for (; end > 0; end--) {
    const opener = '([{<'[')]}>'.indexOf(value[end - 1]!)];
    if (opener === undefined ? !'.,:'.includes(value[end - 1]!) : value.includes(opener)) break;
  }
  return value.slice(0, end);
}

function cookieSpans(header: string): Span[] {
  return matchesOf(/([^\s=;]+)=([^\s;]+)/g, header)
    .filter(([, name]) => !COOKIE_ATTRIBUTE.test(name!))
    .map(({ 1: name, 2: value, index }) => spanAt(index + name!.length + 1, value!, 'secret'));
}

function valueAt(text: string, at: number, isProseLike: boolean): { start: number; value: string } | null {
  const quoted = matchAt(QUOTED, text, at);
  if (quoted) return { start: at + quoted[1]!.length, value: quoted[2]! };
  const bracketed = matchAt(BRACKETED, text, at);
  if (bracketed) return { start: at + 1, value: bracketed[1]! };
  const value = matchAt(WITH_SCHEME, text, at)?.[0] ?? trimmed(matchAt(BARE, text, at)?.[0] ?? '');
  return isProseLike && isProse(value) ? null : { start: at, value };
}

function spansAfter(text: string, match: RegExpExecArray): Span[] {
  const [lead, option, key, element] = match;
  const inQuery = key === 'key' && /[?&]/.test(text[match.index - 1] ?? '');
  const name = inQuery ? 'api key' : (option ?? key ?? element)!;
  if (classOfName(name) === null) return [];
  const after = match.index + lead.length;
  const at = after + matchAt(/[ \t]*/y, text, after)![0].length;
  // `user= host=a` has an empty value, unlike `user = ana`.
  if (at > after && /\S=$/.test(lead)) return [];
  const cookies = /cookie/i.test(name) && matchAt(COOKIES, text, at);
  if (cookies) return moved(cookieSpans(cookies[0]), at);
  const found = element
    ? { start: at, value: matchAt(ELEMENT_TEXT, text, at)?.[0] ?? '' }
    : valueAt(text, at, !lead.includes('='));
  const span = found && namedValueSpan(name, found.value);
  return span ? moved([{ ...span, isGuess: span.kind === 'user' && !lead.includes('=') }], found.start) : [];
}

export function addNamedValues(text: string, spans: Span[]): void {
  if (!HINT.test(text)) return;
  let done = 0;
  for (const match of matchesOf(NAMED, text)) {
    if (match.index < done) continue;
    for (const span of spansAfter(text, match)) {
      spans.push(span);
      done = span.end;
    }
  }
}
