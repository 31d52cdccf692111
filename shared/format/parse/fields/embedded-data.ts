// JSON objects and XML elements within a message.
import type { FieldValue } from '../../../entry/entry.ts';
import { unescapeJson } from '../../../text/escapes.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import { readXmlValues } from './xml-values.ts';

/** `List<String>` and `Foo.<init>` open no element. */
const OPENING = /\{\s*"|(?<![\w.$<])<([A-Za-z][\w.:-]*)(?=[\s>])/g;
const KEY_BEFORE = /(?:^|[\s,;([|])([A-Za-z_][\w.-]{0,99})=$/;
const JSON_TOKEN = /\s*(?:"([^"\\]*(?:\\.[^"\\]*)*)"|([{}[\]:,])|(-?\d[\d.eE+-]*|true|false|null))/y;
const WORDS: Record<string, FieldValue> = { true: true, false: false, null: null };
/** Each try may read to the end of the message. */
const MAX_TRIES = 16;
const MAX_DEPTH = 16;

type Found = [name: string, value: FieldValue][];

function valueOfWord(word: string): FieldValue {
  if (Object.hasOwn(WORDS, word)) return WORDS[word]!;
  return /^-?\d+\.\d+$/.test(word) ? Number(word) : valueOfText(word);
}

/** Returns where the object at `start` ends, or -1 if it is incomplete. An array becomes one value, its text. */
function readJson(text: string, start: number, found: Found): number {
  const keys: string[] = [];
  let arrayStart = 0;
  let arrayDepth = 0;
  let isValueNext = false;
  JSON_TOKEN.lastIndex = start;
  for (let token = JSON_TOKEN.exec(text); token && keys.length <= MAX_DEPTH; token = JSON_TOKEN.exec(text)) {
    const [, string, mark, word] = token;
    const end = JSON_TOKEN.lastIndex;
    if (mark === '[' && arrayDepth++ === 0) arrayStart = end - 1;
    if (arrayDepth > 0) {
      if (mark === ']' && --arrayDepth === 0) found.push([keys.join('.'), text.slice(arrayStart, end)]);
    } else if (mark === '{') {
      keys.push('');
    } else if (mark === '}') {
      keys.pop();
      if (keys.length === 0) return end;
    } else if (mark === undefined) {
      const value = string === undefined ? valueOfWord(word!) : unescapeJson(string);
      if (isValueNext) found.push([keys.join('.'), value]);
      else keys[keys.length - 1] = String(value);
    }
    isValueNext = mark === ':';
  }
  return -1;
}

function readXml(text: string, start: number, element: string, found: Found): number {
  const isClosed = text.includes(`</${element}>`, start) || text[text.indexOf('>', start) - 1] === '/';
  return isClosed ? readXmlValues(text, start, [], (name, value) => void found.push([name, valueOfText(value)])) : -1;
}

/**
 * Adds the fields of each complete object and element, and returns the text around them. `body={"a":1}` gives `body.a`.
 */
export function takeEmbeddedData(text: string, fields: Map<string, FieldValue>): string {
  if (!text.includes('{') && !text.includes('<')) return text;
  let outside = '';
  let taken = 0;
  OPENING.lastIndex = 0;
  for (
    let tries = 0, opening = OPENING.exec(text);
    opening && tries < MAX_TRIES;
    tries++, opening = OPENING.exec(text)
  ) {
    const { index: start, 1: element } = opening;
    const found: Found = [];
    const end = element === undefined ? readJson(text, start, found) : readXml(text, start, element, found);
    if (end < 0) continue;
    const key = KEY_BEFORE.exec(text.slice(Math.max(0, start - 102), start))?.[1];
    for (const [name, value] of found) addField(fields, key === undefined ? name : `${key}.${name}`, value);
    OPENING.lastIndex = end;
    // As the quoted value of a key=value pair, the data stays in the text, so that the pair keeps it.
    if (/=['"]$/.test(text.slice(Math.max(0, start - 2), start))) continue;
    if (key !== undefined) addField(fields, key, text.slice(start, end));
    outside += `${text.slice(taken, start)} `;
    taken = end;
  }
  return outside + text.slice(taken);
}
