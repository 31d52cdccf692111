// Users and secrets in free text that are identified by a name: `password=…`, `Cookie: …`, `--token …`, `<user>…`. The
// search goes from each sensitive name to its value, so text without one costs a single pass.
import { matchAt } from '../text/match-at.ts';
import type { Detector } from './detector.ts';
import { pairedValue } from './name-value-pairs.ts';
import { continuesSentence, isProseAfterName, looksGenerated } from './ordinary-words.ts';
import { readBraced, readElementText, readQuoted, readStrings, readValue, type FoundValue } from './read-value.ts';
import { NAME_HINTS, type SensitiveNames } from './sensitive-names.ts';
import { matchesOf, moved, spanAt, textBefore, type Span } from './span.ts';

/** A name, and where it stands. */
interface Name {
  name: string;
  start: number;
  end: number;
}

const { raw } = String;

const MAX_NAME_LENGTH = 100;
/** After a name that may not hold a secret, only this many characters are read, which keeps the search linear. */
const MAX_UNCERTAIN_LENGTH = 300;

const SECOND_WORD = / (?:id|name|phrase|word|hash|value)(?=["']? ?[=:])/iy;
const LAST_WORD = /^(?:keys?|codes?|phrase|answer|response|assertion)$/i;
const FIRST_WORDS = /(?:\p{L}{1,20} ){1,2}$/u;
/** What may close a name: quotes, PHP's visibility, brackets, an index, or a type. */
const CLOSER = raw`(?:\\{0,15}["'\x60])?(?::(?:protected|(?:"?[\w\\]{1,80}"?:)?private))?(?:\]|>>|[})](?= ?=))?(?:\[\d{0,3}\]|: ?&?(?:str|[Ss]tring)(?= = ))?`;
/** PHP's `var_dump` breaks the line after its arrow, and its `serialize` has only a semicolon. */
const ASSIGNMENT = raw`=>(?:\s{1,40}(?=string\())?|:=|->(?= )|={2,3}(?= ?["'])|=(?!=)|:(?!:|//)|：|;(?=s:\d)`;
const OPERATOR = new RegExp(raw`${CLOSER}(?:[ \t]{0,40}(${ASSIGNMENT})|%3[Dd])([ \t]{0,80})`, 'y');
/** Between an option and its value in a YAML list or an audit record. */
const TO_NEXT_ARGUMENT = /["']?\r?\n {0,80}- |" a\d{1,3}=/y;
/** Between the cells of a table or the items of a list. */
const TO_NEXT_CELL = / {1,80}\| {1,80}|, /y;
const TO_ARGUMENTS = /(?: in ?)?(?=\()/iy;
/** From the name of a type to the value that it wraps: `Secret(value=`, `ApiKey { id: 3, value: `. */
const TO_WRAPPED_VALUE =
  / ?[({[] ?(?:\w{1,20} ?[=:] ?[^\s,(){}[\]]{1,80},? ){0,4}_?(?:value|val|inner|raw|plaintext) ?[=:] ?/iy;
const END_OF_TAG = /(?: [^<>]{0,200})?(?<!\/)>/y;
const SPACES = /[ \t]{1,80}(?![-=:\s])/y;
const SETS_VARIABLE = /(?:\b(?:ENV|setenv|SetEnv|setx|(?:config|CONFIG|configure) (?:set|SET)|set -g?x) )$/;
const ESCAPED_QUOTE = /%2[27]|\\x2[27]|\\u002[27]|&(?:quot|apos|#0?3[49]|#x2[27]);/y;
/** A nested hash or object. A user's is searched by its own names; a secret one is masked whole where it is flat. */
const STRUCTURE = /\{\s*(?:$|["':\\])|#<|[Aa]rray ?(?:\(|$)|\{$/my;
const COOKIES = /[^\s=;"']{1,200}=[^\s;"']*(?:; ?[^\s=;"']{1,200}(?:=[^\s;"']*)?){0,200}/y;
const COOKIE_ATTRIBUTE = /^(?:path|domain|expires|max-age|samesite)$/i;

const MAY_HOLD_SPACES = /pass|pwd|secret|mnemonic|phrase/i;
/** The rest of a value in a connection string, where only a semicolon ends it. */
const WORDS_TO_SEMICOLON = /(?: {1,9}[^\s;="']{1,99}){1,12}(?=;\s?[\w ]{1,40}=)/y;
/** The rest of a value, up to the end of its line, list or quotes, or the next pair. */
const WORDS_TO_END =
  /(?: [\p{L}\d][^\s;,=:"'()[\]{}]{0,99}){1,24}?(?= ?(?:$|[;"')\]}]|, [\w.]{1,40} ?[=:]|\[\w{1,40}\] =>)| [A-Z]\w{0,40}:\S)/muy;

function isNameCharacter(code: number): boolean {
  if (code > 127) return /\p{L}/u.test(String.fromCharCode(code));
  const letter = code | 0x20;
  return (letter >= 0x61 && letter <= 0x7a) || (code >= 0x2d && code <= 0x39 && code !== 0x2f) || code === 0x5f;
}

/** The name around a hint. It may be several words, as `User Id` and `API key` are. */
function nameAround(text: string, at: number, names: SensitiveNames): Name {
  let start = at;
  let end = at + 1;
  while (start > 0 && at - start < MAX_NAME_LENGTH && isNameCharacter(text.charCodeAt(start - 1))) start--;
  while (end < text.length && isNameCharacter(text.charCodeAt(end))) end++;
  if (text[end] === ' ') end += matchAt(SECOND_WORD, text, end)?.[0].length ?? 0;
  const name = text.slice(start, end);
  const nameClass = names.classOf(name);
  const isUndecided =
    (nameClass === null || nameClass === 'possible secret') && (names.hasCustomNames || LAST_WORD.test(name));
  if (!isUndecided || text[start - 1] !== ' ' || !matchAt(OPERATOR, text, end)) return { name, start, end };
  const longer = (FIRST_WORDS.exec(textBefore(text, start, 42))?.[0] ?? '') + name;
  const longerClass = names.classOf(longer);
  const isDecided = longerClass === 'custom' || (longerClass === 'secret' && !/cookie|credential/i.test(longer));
  return { name: isDecided ? longer : name, start, end };
}

function cookieSpans(header: string): Span[] {
  return matchesOf(/([^\s=;]{1,200})=([^\s;]+)/g, header)
    .filter(([, name]) => !COOKIE_ATTRIBUTE.test(name!))
    .map(({ 1: name, 2: value, index }) => spanAt(index + name!.length + 1, value!, 'secret'));
}

/** A password without quotes may hold spaces where the syntax has something else to end it. */
function withFurtherWords(text: string, { name, start }: Name, found: FoundValue, operator: string): FoundValue {
  const end = found.start + found.value.length;
  if (text[end] !== ' ') return found;
  const toSemicolon = operator === '=' ? matchAt(WORDS_TO_SEMICOLON, text, end)?.[0] : undefined;
  if (toSemicolon) return { ...found, value: found.value + toSemicolon };
  // Among pairs that are separated by spaces, a space ends the value.
  const before = textBefore(text, start, 2);
  const isInList = /(?:[;,\n] ?|[({])$/.test(before) || (/["']$/.test(before) && /^[A-Z_\d]+$/.test(name));
  if (operator === '=' && !isInList && text[found.start - 1] !== ' ') return found;
  const words = matchAt(WORDS_TO_END, text, end)?.[0];
  if (!words) return found;
  const isSentence = continuesSentence(words.split(' ')[1]!) && !looksGenerated(words.split(' ').at(-1)!);
  return isSentence ? found : { ...found, value: found.value + words };
}

function assignedValue(text: string, name: Name, match: RegExpExecArray, isUser: boolean): FoundValue | null {
  const operator = match[1] ?? '=';
  const at = name.end + match[0].length;
  // `user= host=a` has an empty value, unlike `user = ana`.
  const isPadded = operator === '=' && match[2] !== '' && !/\s=/.test(match[0]);
  // This is left to the search of the decoded text, which finds where the quotes end.
  if (matchAt(ESCAPED_QUOTE, text, at)) return null;
  if (matchAt(STRUCTURE, text, at)) return isUser ? null : readBraced(text, at);
  const found = readValue(text, at);
  if (isPadded && (found.value.includes('=') || (found.isBare && !looksGenerated(found.value)))) return null;
  if (!found.isBare) return found;
  // A scheme that Kerf does not know is masked with its credentials.
  const credentials =
    /authorization$/i.test(name.name) && matchAt(/ [^\s"',;]{8,8192}/y, text, at + found.value.length);
  if (
    credentials &&
    /^[A-Z][\w-]*$/.test(found.value) &&
    looksGenerated(credentials[0].slice(1)) &&
    !credentials[0].match(/=[^=]/)
  )
    return { start: at, value: found.value + credentials[0] };
  const whole = MAY_HOLD_SPACES.test(name.name) ? withFurtherWords(text, name, found, operator) : found;
  if (operator !== ':' || !isProseAfterName(textBefore(text, name.start, 40), name.name, found.value)) return whole;
  // A passphrase may begin with any word.
  const furtherWords = whole.value.split(' ').slice(1);
  return furtherWords.length >= 3 && !furtherWords.some(continuesSentence) ? whole : null;
}

/** `--password …`, `ENV DB_PASSWORD …`, `:password "…"` and `requirepass …`. */
function valueAfterSpace(text: string, { name, start, end }: Name, isUser: boolean): FoundValue | null {
  const spaces =
    matchAt(name.startsWith('-') ? TO_NEXT_ARGUMENT : TO_NEXT_CELL, text, end) ?? matchAt(SPACES, text, end);
  if (!spaces || name.endsWith('.')) return null;
  const found = readValue(text, end + spaces[0].length);
  if (name.startsWith('-')) {
    const takesNoValue = /^--?(?:no|ask)-/.test(name);
    return takesNoValue || (found.isBare && isProseAfterName('', name, found.value)) ? null : found;
  }
  const isQuoted = /["']/.test(text[found.start - 1]!);
  if (SETS_VARIABLE.test(textBefore(text, start, 16)) || (isQuoted && /(?:^|[\s{]):$/.test(textBefore(text, start, 2))))
    return found;
  if (isUser || /^(?:keys?|sess(?:ion)?|sig(?:nature)?|auth\w*tion)$/i.test(name)) return null;
  if (isQuoted) return spaces[0].trim() === '' && /[a-z][A-Z]|_|pass(?!$)/.test(name) ? found : null;
  return found.isBare && !/[=(]\S/.test(found.value) && looksGenerated(found.value) ? found : null;
}

function valueOf(text: string, name: Name, names: SensitiveNames): FoundValue | null {
  const { start, end } = name;
  const endOfTag = /<(?:\w{1,20}:)?$/.test(textBefore(text, start, 22)) && matchAt(END_OF_TAG, text, end);
  if (endOfTag) return readElementText(text, end + endOfTag[0].length);
  const isUser = names.classOf(name.name) === 'user';
  const toWrapped = !isUser && matchAt(TO_WRAPPED_VALUE, text, end);
  if (toWrapped) {
    const found = readValue(text, end + toWrapped[0].length);
    // A parser prints its tokens in the same way.
    return /token$/i.test(name.name) && !looksGenerated(found.value) ? null : found;
  }
  // A setter or constructor: `setPassword("…")`. A getter's argument is a name.
  const toArguments = matchAt(TO_ARGUMENTS, text, end);
  if (toArguments) {
    const at = end + toArguments[0].length;
    return /(?:^|\.)(?:get|read|find|has(?!h))/.test(name.name)
      ? null
      : (readStrings(text, at) ?? readQuoted(text, at + 1));
  }
  return pairedValue(text, start, end, names) ?? valueAfterSpace(text, name, isUser);
}

function spansOfName(text: string, name: Name, names: SensitiveNames): Span[] {
  const operator = matchAt(OPERATOR, text, name.end);
  const cookies = operator && /cookie/i.test(name.name) && matchAt(COOKIES, text, name.end + operator[0].length);
  if (cookies) return moved(cookieSpans(cookies[0]), cookies.index);
  const found = operator
    ? assignedValue(text, name, operator, names.classOf(name.name) === 'user')
    : valueOf(text, name, names);
  const span = found && names.spanOf(name.name, found.value);
  if (!span) return [];
  const isGuess = span.kind === 'user' && !operator?.[0].includes('=');
  return moved([{ ...span, isGuess }], found.start);
}

function addNamedValues(text: string, spans: Span[], names: SensitiveNames): void {
  let done = 0;
  for (let hint = matchAt(names.hint, text, 0); hint; hint = matchAt(names.hint, text, done)) {
    const name = nameAround(text, hint.index, names);
    done = name.end;
    if (name.name === 'key' && /[?&]/.test(text[name.start - 1] ?? '')) name.name = 'api key';
    const nameClass = names.classOf(name.name);
    if (nameClass === null) continue;
    const isUncertain = nameClass === 'user' || nameClass === 'possible secret' || /^(?:old)?pwd$/i.test(name.name);
    const limit = name.end + MAX_UNCERTAIN_LENGTH;
    let found = spansOfName(isUncertain ? text.slice(0, limit) : text, name, names);
    const isCutShort = isUncertain && found.at(-1)?.end === limit;
    if (isCutShort) found = spansOfName(text, name, names);
    for (const span of found) {
      spans.push(span);
      // What was taken for a user may be a record with a password in it.
      if (span.kind !== 'user' || isCutShort) done = Math.max(done, span.end);
    }
  }
}

export const NAMED_VALUES: Detector = { hints: NAME_HINTS, add: addNamedValues };
