// Values in JSON whose name is not their key but another value: `{"name":"DB_PASSWORD","value":…}`,
// `["Authorization",…]` and `["--password",…]`.
import type { JsonContainer, JsonValue } from './embedded-json.ts';
import { isPairedValue, NAME_KEY, VALUE_KEY } from './name-value-pairs.ts';
import type { SensitiveNames } from './sensitive-names.ts';

const HOLDS_NAME = new RegExp(String.raw`(?:^|\.)${NAME_KEY}$`, 'i');
const HOLDS_VALUE = new RegExp(String.raw`^\.${VALUE_KEY}(?:\.\w*value)?$`, 'i');
const NAME = /^[\p{L}\d_.:/ -]{2,100}$/u;

/** Gives such values that name. */
export function renamePairedValues(text: string, values: JsonValue[], names: SensitiveNames): void {
  let nameOfObject: Map<JsonContainer, string> | undefined;
  for (const [index, value] of values.entries()) {
    const { type, parent } = value;
    if (type !== 'string') continue;
    const next = values[index + 1];
    const isListed = next?.parent === parent && next.type !== 'key';
    if (!isListed && !HOLDS_NAME.test(value.name)) continue;
    const name = text.slice(value.start, value.end);
    if (!NAME.test(name) || names.classOf(name) === null) continue;
    if (isListed) {
      const isWholeList = values[index - 1]?.parent !== parent && values[index + 2]?.parent !== parent;
      if (isPairedValue(name, text.slice(next.start, next.end), isWholeList, names)) next.name = name;
    } else if (!parent.isArray) {
      (nameOfObject ??= new Map()).set(parent, name);
    }
  }
  if (!nameOfObject) return;
  for (const value of values) {
    // The value may be wrapped in a list, or in an object that gives its type.
    for (const object of [value.parent, value.parent.parent]) {
      const name = object && nameOfObject.get(object);
      if (name && HOLDS_VALUE.test(value.name.slice(Math.min(object.name.length, 100)))) value.name = name;
    }
  }
}
