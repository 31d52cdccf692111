// Reads XML as names and values. A strict parser would stop at the first event that a crash truncated; this one returns
// what is there. It ignores DTDs, so entities can neither expand nor read files.

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** Undoes the five predefined entities and numeric references. Any other stays as it is written. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:(lt|gt|amp|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g,
    (written, name?: string, number?: string) => {
      if (name !== undefined) return ENTITIES[name]!;
      const code = Number(`0${number}`);
      return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : written;
    },
  );
}

const TOKEN =
  /<!\[CDATA\[([^]*?)(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<\?[^<>]*>|<\/[^<>]*>|<([\w.:-]+)((?:\s+[\w.:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>|([^<]+|<)/y;
const ATTRIBUTE = /([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** Elements that only carry a name and a value, as `<Data Name="User">ann</Data>` does. */
const NAMED_VALUE = /^(?:data|item|entry|property|param)$/i;
const MAX_DEPTH = 32;

/** Returns true to stop the reading. */
export type ValueVisitor = (name: string, value: string) => boolean | void;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
const joined = (path: string, name: string): string => (path === '' ? name : `${path}.${name}`);

function attributesIn(text: string): [name: string, value: string][] {
  if (text === '') return [];
  return [...text.matchAll(ATTRIBUTE)]
    .filter(([, name]) => !name!.startsWith('xmlns'))
    .map(([, name, double, single]) => [localName(name!), unescapeXml(double ?? single!)]);
}

/**
 * Visits the attributes and texts of the element at `start`, each under its dotted path, without namespaces and
 * without the elements named in `unnamed`. Returns where the element ends; -1 if it does not, or the visitor stopped.
 */
export function readXmlValues(xml: string, start: number, unnamed: readonly string[], visit: ValueVisitor): number {
  const open: { path: string; text: string }[] = [];
  const close = (): boolean | void => {
    const { path, text } = open.pop()!;
    return path !== '' && text.trim() !== '' && visit(path, text.trim());
  };
  for (let at = start; at < xml.length && open.length <= MAX_DEPTH;) {
    TOKEN.lastIndex = at;
    const [token, literal, name, attributeText, selfClosing, text] = TOKEN.exec(xml)!;
    const parent = open.at(-1);
    at += token.length;
    if (name !== undefined) {
      const attributes = attributesIn(attributeText!);
      const key = NAMED_VALUE.test(localName(name))
        ? attributes.find(([own]) => /^(?:name|key)$/i.test(own))
        : undefined;
      const above = parent?.path ?? '';
      const path = unnamed.includes(name) ? above : joined(above, key?.[1] ?? localName(name));
      for (const attribute of attributes) {
        const [own, value] = attribute;
        if (attribute !== key && visit(key && /^value$/i.test(own) ? path : joined(path, own), value)) return -1;
      }
      if (!selfClosing) open.push({ path, text: '' });
    } else if (!parent) {
      return -1;
    } else if (token.startsWith('</')) {
      if (close()) return -1;
    } else {
      parent.text += literal ?? unescapeXml(text ?? '');
    }
    if (open.length === 0) return at;
  }
  while (open.length > 0) if (close()) break;
  return -1;
}
