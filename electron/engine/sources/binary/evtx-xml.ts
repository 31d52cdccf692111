// Writes a parsed event as XML on one line, with its values in place of its templates' substitutions.
import { InvalidRecord, type Element, type Value, type XmlNode } from './evtx-parser.ts';

/** A record has at most 64 kB, but templates that use one value many times could expand it without bound. */
const MAX_COST = 2 * 1024 * 1024;

const SPECIAL_IN_TEXT = /[&<>\0-\x08\n-\x1f]/g;
const SPECIAL_IN_ATTRIBUTE = /[&<>"\0-\x1f]/g;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\0': '' };

const escapeCharacter = (character: string): string => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;

class EventWriter {
  /** Nodes visited and characters written. */
  #cost = 0;

  write(nodes: readonly XmlNode[], values: readonly Value[], special = SPECIAL_IN_TEXT): string {
    let xml = '';
    for (const node of nodes) {
      this.#charge(1);
      if (node.kind === 'element') xml += this.#element(node, values);
      else if (node.kind === 'instance') xml += this.write(node.template, node.values);
      else if (node.kind === 'text') xml += this.#escape(node.text, special);
      else xml += this.#value(values[node.index], special);
    }
    return xml;
  }

  #value(value: Value | undefined, special: RegExp): string {
    if (!value) return '';
    if ('texts' in value) return this.#escape(value.texts.join(', '), special);
    const xml = this.write(value.nodes, []);
    return special === SPECIAL_IN_TEXT ? xml : this.#escape(xml, special);
  }

  #element({ name, attributes, children }: Element, values: readonly Value[]): string {
    let tag = name;
    for (const attribute of attributes) {
      this.#charge(1);
      const text = this.write(attribute.value, values, SPECIAL_IN_ATTRIBUTE);
      if (text !== '') tag += ` ${attribute.name}="${text}"`;
    }
    const wrap = (content: string): string => {
      this.#charge(tag.length);
      return content === '' ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
    };
    const only = children.length === 1 ? children[0] : undefined;
    if (only?.kind === 'substitution') {
      const value = values[only.index];
      if (!value && only.isOptional && tag === name) return '';
      // An array repeats its element.
      if (value && 'texts' in value)
        return value.texts.map((text) => wrap(this.#escape(text, SPECIAL_IN_TEXT))).join('');
    }
    return wrap(this.write(children, values));
  }

  #escape(text: string, special: RegExp): string {
    this.#charge(text.length);
    return text.replace(special, escapeCharacter);
  }

  #charge(cost: number): void {
    this.#cost += cost;
    if (this.#cost > MAX_COST) throw new InvalidRecord();
  }
}

/** Throws an `InvalidRecord` unless the nodes make an `Event` element. `attributes` are added to it. */
export function xmlOfEvent(nodes: readonly XmlNode[], attributes: string): string {
  const xml = new EventWriter().write(nodes, []);
  if (!/^<Event[ >]/.test(xml)) throw new InvalidRecord();
  return attributes === '' ? xml : `<Event ${attributes}${xml.slice('<Event'.length)}`;
}
