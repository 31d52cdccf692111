// Reads JSON embedded in a text for as long as it is valid, so that a truncated record is still understood.

/** A key, a string without its quotes, or a number. */
export interface JsonValue {
  start: number;
  end: number;
  type: 'key' | 'string' | 'number';
  /** The keys that lead to it, dotted. */
  name: string;
  parent: JsonContainer;
}

/** An object or array. */
export interface JsonContainer {
  name: string;
  parent: JsonContainer | null;
  isArray: boolean;
}

export interface EmbeddedJson {
  values: JsonValue[];
  end: number;
}

const TOKEN = /\s*(?:([{}[\],:"])|(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)(?=\s*[,\]}])|true|false|null)/y;
const COLON = /\s*:/y;

/** Where the closing quote is of the string whose text begins at `start`; -1 if its line has none. */
export function endOfString(text: string, start: number): number {
  for (let at = start; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === '"') return at;
    if (text[at] === '\\') at++;
  }
  return -1;
}

/** `start` is at an opening bracket, and `name` is what the text before it calls the whole. */
export function readEmbeddedJson(text: string, start: number, name: string): EmbeddedJson {
  const values: JsonValue[] = [];
  let parent: JsonContainer | null = null;
  let current = name;
  let end = start;
  let isAfterKey = false;
  /**
   * Before the last string, unless that is the value of a key. If the JSON breaks off there, the string may be a name
   * in another syntax, as in Ruby's `{"password"=>…}`, so it goes with the rest of the text.
   */
  let nameStart: number | null = null;
  do {
    TOKEN.lastIndex = end;
    const [token, sign, number] = TOKEN.exec(text) ?? [];
    if (token === undefined) break;
    const after = end + token.length;
    if (sign === '"') {
      const close = endOfString(text, after);
      if (close < 0) break;
      COLON.lastIndex = close + 1;
      const isKey = COLON.test(text);
      if (isKey) current = `${parent!.name.slice(-100)}.${text.slice(after, close)}`;
      values.push({ start: after, end: close, type: isKey ? 'key' : 'string', name: current, parent: parent! });
      nameStart = isKey || (!isAfterKey && !parent!.isArray) ? end : null;
      isAfterKey = isKey;
      end = close + 1;
      continue;
    }
    if (number !== undefined) {
      values.push({ start: after - number.length, end: after, type: 'number', name: current, parent: parent! });
    } else if (sign === '{' || sign === '[') {
      parent = { name: current, parent, isArray: sign === '[' };
    } else if (sign === '}' || sign === ']') {
      current = parent!.name;
      parent = parent!.parent;
    }
    if (sign !== ':') {
      nameStart = null;
      isAfterKey = false;
    }
    end = after;
  } while (parent);
  // The same goes for the last string of an array that breaks off, as in `["password" => …]` or `["-p", 'x']`.
  const last = values.at(-1);
  if (
    parent?.isArray &&
    last?.parent === parent &&
    last.type === 'string' &&
    /^(?:=>| =>|,? ?')/.test(text.slice(end, end + 3))
  )
    nameStart = last.start - 1;
  return nameStart === null ? { values, end } : { values: values.slice(0, -1), end: nameStart };
}
