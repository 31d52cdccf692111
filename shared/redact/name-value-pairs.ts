// A name that is itself written as a value, with its own value beside it: `name="password" value="…"`,
// `<key>Password</key><string>…`, `('password', '…')`.
import type { FieldValue } from '../entry/entry.ts';
import { matchAt } from '../text/match-at.ts';
import { looksGenerated } from './ordinary-words.ts';
import { readElementText, readQuoted, readValue, type FoundValue } from './read-value.ts';
import type { SensitiveNames } from './sensitive-names.ts';
import { textBefore } from './span.ts';

const { raw } = String;

export const NAME_KEY = raw`(?:[a-z_-]{0,20}(?:name|key)|field|param|parameter|header|var|variable|attribute|property|setting|option|label|path|id|k|n)`;
export const VALUE_KEY = raw`(?:[a-z_-]{0,20}values?|val|content|data|text|string|v)`;

const ASSIGN = raw`["']?[ \t]{0,20}(?:=>|[=:])[ \t]{0,20}`;
const OTHER_PAIR = raw`["':]?\w{1,20}${ASSIGN}(?:"[^"\n]{0,80}"|'[^'\n]{0,80}'|\w{1,40})[\s,;]{1,40}`;
const BEFORE_NAME = new RegExp(raw`\b${NAME_KEY}(?:${ASSIGN}["':]?|>\s{0,20})$`, 'i');
const TO_VALUE = new RegExp(raw`["']?[\s,;&]{1,80}(?:${OTHER_PAIR}){0,3}?["':]?${VALUE_KEY}${ASSIGN}`, 'iy');
const TO_ELEMENT_TEXT = new RegExp(
  raw`(?:</[\w:-]{1,40}>|["'][^<>]{0,200}>)(?:\s{0,80}<(?:\w{1,20}:)?${VALUE_KEY}(?: [^<>]{0,200})?>){0,2}`,
  'iy',
);
const TO_MULTIPART_BODY = /"\r?\n(?:Content-[^\n]{1,200}\n){0,3}\r?\n(?=([^\r\n]{1,8192}))/y;
const VALUE_FIRST = new RegExp(
  raw`\b${VALUE_KEY}${ASSIGN}(?:"([^"\n]+)"|'([^'\n]+)'|([^\s,"']+))[\s,]{1,40}["':]?${NAME_KEY}${ASSIGN}["']?$`,
  'di',
);
const TO_NEXT_ITEM = /(?:["'](?:>>)?)?\s{0,20},\s{0,80}/y;
/** Beyond this the search for pairs would be slow. Their values are still known from the entry's text. */
const MAX_PAIRED_FIELDS = 200;
const IS_NAME_KEY = new RegExp(raw`^${NAME_KEY}$`, 'i');
const IS_VALUE_KEY = new RegExp(raw`^${VALUE_KEY}$`, 'i');

/** Whether the item after a name in a list is its value, and not just another name. */
export function isPairedValue(name: string, next: string, isWholeList: boolean, names: SensitiveNames): boolean {
  if (name.startsWith('-')) return !next.startsWith('-') && !/^--?(?:no|ask)-/.test(name);
  if (looksGenerated(next) || /^(?:Bearer|Basic) /.test(next)) return true;
  const isName = /^[a-z_]+$/i.test(next) && (names.classOf(next) !== null || /mail|name|id$/i.test(next));
  return isWholeList && !isName;
}

function valueInObject(text: string, start: number, end: number): FoundValue | null {
  const toValue = matchAt(TO_VALUE, text, end);
  if (toValue) return readValue(text, end + toValue[0].length);
  const toBody = matchAt(TO_MULTIPART_BODY, text, end);
  if (toBody) return { start: end + toBody[0].length, value: toBody[1]! };
  const before = textBefore(text, start, 300);
  const range = VALUE_FIRST.exec(before)?.indices!.slice(1).find(Boolean);
  if (range) return { start: start - before.length + range[0], value: before.slice(...range) };
  const toText = matchAt(TO_ELEMENT_TEXT, text, end);
  return toText && readElementText(text, end + toText[0].length);
}

function valueInList(text: string, start: number, end: number, names: SensitiveNames): FoundValue | null {
  const toItem = matchAt(TO_NEXT_ITEM, text, end);
  if (!toItem) return null;
  const name = text.slice(start, end);
  const isFirst = /[([{] ?(?:[bu:]|<<)?["']?$/.test(textBefore(text, start, 5));
  const isQuoted = /^["']/.test(toItem[0]);
  if (!isFirst && !isQuoted && !name.startsWith('-')) return null;
  const at = end + toItem[0].length;
  if (text[at] === '-') return null;
  const found = name.startsWith('-') ? readValue(text, at) : readQuoted(text, at);
  if (!found) return null;
  const isLast = matchAt(/["'](?:>>)? ?[)\]}]/y, text, found.start + found.value.length) !== null;
  return isPairedValue(name, found.value, isFirst && isLast, names) ? found : null;
}

/** The value that goes with the name from `start` to `end`. */
export function pairedValue(text: string, start: number, end: number, names: SensitiveNames): FoundValue | null {
  const inObject = BEFORE_NAME.test(textBefore(text, start, 40)) ? valueInObject(text, start, end) : null;
  return inObject ?? valueInList(text, start, end, names);
}

/** For a field such as `env.value`, the sensitive name in a field such as `env.name`; else its own name. */
export function nameOfField(field: string, fields: Map<string, FieldValue>, names: SensitiveNames): string {
  const prefix = field.slice(0, field.lastIndexOf('.') + 1);
  if (!IS_VALUE_KEY.test(field.slice(prefix.length)) || fields.size > MAX_PAIRED_FIELDS) return field;
  for (const [other, value] of fields) {
    const holdsName = other.startsWith(prefix) && IS_NAME_KEY.test(other.slice(prefix.length));
    if (holdsName && typeof value === 'string' && /^[\w.-]+$/.test(value) && names.classOf(value)) return value;
  }
  return field;
}
