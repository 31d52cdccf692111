// Parses the binary XML of event records, as [MS-EVEN6] and libevtx's documentation describe it. Names and templates are
// stored once in a chunk, where they are first used, and are referred to by their offset in the chunk.
import { CHUNK_HEADER_BYTES } from './evtx-chunk.ts';
import { BINARY_XML_TYPE, NULL_TYPE, textsOfValue } from './evtx-values.ts';

const END_OF_FRAGMENT = 0x00;
const ELEMENT_START = 0x01;
const START_TAG_END = 0x02;
const EMPTY_ELEMENT_END = 0x03;
const ELEMENT_END = 0x04;
const TEXT = 0x05;
const ATTRIBUTE = 0x06;
const CDATA = 0x07;
const CHARACTER_REFERENCE = 0x08;
const ENTITY_REFERENCE = 0x09;
const INSTRUCTION_TARGET = 0x0a;
const INSTRUCTION_DATA = 0x0b;
const TEMPLATE_INSTANCE = 0x0c;
const SUBSTITUTION = 0x0d;
const OPTIONAL_SUBSTITUTION = 0x0e;
const FRAGMENT_HEADER = 0x0f;
/** A flag in a token. On an element it means that attributes follow. */
const HAS_MORE = 0x40;

const NAME_HEADER_BYTES = 8;
/** The offset of the next template, and a GUID. */
const TEMPLATE_HEADER_BYTES = 20;
const MAX_DEPTH = 30;
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

export class InvalidRecord extends Error {}

export interface Element {
  kind: 'element';
  name: string;
  attributes: { name: string; value: XmlNode[] }[];
  children: XmlNode[];
}

/** Null, the texts of a scalar or an array, or nested XML. */
export type Value = null | { texts: string[] } | { nodes: XmlNode[] };

export type XmlNode =
  | Element
  | { kind: 'text'; text: string }
  | { kind: 'substitution'; index: number; isOptional: boolean }
  | { kind: 'instance'; template: XmlNode[]; values: Value[] };

/** Reads a range of a chunk, and throws rather than leave it. */
class Cursor {
  at: number;

  readonly #chunk: Buffer;
  readonly #end: number;

  constructor(chunk: Buffer, start: number, end = chunk.length) {
    this.#chunk = chunk;
    this.at = start;
    this.#end = Math.min(end, chunk.length);
  }

  /** The next token without its flag. The end of the range counts as the end of a fragment. */
  get token(): number {
    return this.at < this.#end ? this.#chunk[this.at]! & ~HAS_MORE : END_OF_FRAGMENT;
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    if (this.at + length > this.#end) throw new InvalidRecord();
    this.at += length;
    return this.at - length;
  }

  number(length: number): number {
    return this.#chunk.readUIntLE(this.skip(length), length);
  }

  /** UTF-16, after its count of code units. */
  string(): string {
    const start = this.skip(2 * this.number(2));
    return this.#chunk.toString('utf16le', start, this.at);
  }

  /** Skips so many bytes, and returns a cursor for them. */
  range(length: number): Cursor {
    const start = this.skip(length);
    return new Cursor(this.#chunk, start, this.at);
  }
}

/** Escapes what the `windows-xml` format does not take in a name, in the way that .NET does. */
const escapeName = (name: string): string =>
  name.replace(/[^\w.:-]/g, (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, '0')}_`);

/** Parses the records of one chunk. */
export class ChunkParser {
  readonly #chunk: Buffer;
  readonly #names = new Map<number, string>();
  /** Null while a template is being parsed, so that it cannot contain itself, and if it is not valid. */
  readonly #templates = new Map<number, XmlNode[] | null>();

  constructor(chunk: Buffer) {
    this.#chunk = chunk;
  }

  /** Throws an `InvalidRecord` unless the range holds binary XML. */
  parse(start: number, end: number): XmlNode[] {
    return this.#fragment(new Cursor(this.#chunk, start, end), 0);
  }

  /** A fragment is one element or one template instance. Padding may follow it. */
  #fragment(cursor: Cursor, depth: number): XmlNode[] {
    if (depth > MAX_DEPTH) throw new InvalidRecord();
    this.#skipInstructions(cursor);
    while (cursor.token === FRAGMENT_HEADER) cursor.skip(4);
    const { token } = cursor;
    if (token === END_OF_FRAGMENT) return [];
    if (token === TEMPLATE_INSTANCE) return [this.#instance(cursor, depth)];
    if (token === ELEMENT_START) return [this.#element(cursor, depth)];
    throw new InvalidRecord();
  }

  #instance(cursor: Cursor, depth: number): XmlNode {
    // The token, a version and the start of the template's GUID.
    cursor.skip(6);
    const offset = cursor.number(4);
    const definition = offset === cursor.at ? cursor : new Cursor(this.#chunk, offset);
    definition.skip(TEMPLATE_HEADER_BYTES);
    const body = definition.range(definition.number(4));
    if (!this.#templates.has(offset)) {
      this.#templates.set(offset, null);
      this.#templates.set(offset, this.#fragment(body, depth + 1));
    }
    const template = this.#templates.get(offset);
    if (!template) throw new InvalidRecord();

    const count = cursor.number(4);
    const descriptors = cursor.range(4 * count);
    const values = Array.from({ length: count }, (): Value => {
      const size = descriptors.number(2);
      const type = descriptors.number(2) & 255;
      if (type === BINARY_XML_TYPE) return { nodes: this.#fragment(cursor.range(size), depth + 1) };
      const start = cursor.skip(size);
      return type === NULL_TYPE ? null : { texts: textsOfValue(type, this.#chunk.subarray(start, cursor.at)) };
    });
    return { kind: 'instance', template, values };
  }

  #element(cursor: Cursor, depth: number): Element {
    if (depth > MAX_DEPTH) throw new InvalidRecord();
    const hasAttributes = cursor.number(1) & HAS_MORE;
    // A two-byte dependency id comes before the size, but some writers leave it out where there is no template.
    cursor.skip(this.#isNameReference(cursor.at + 6) ? 6 : 4);
    const element: Element = { kind: 'element', name: this.#name(cursor), attributes: [], children: [] };
    if (hasAttributes) cursor.skip(4);
    while (cursor.token === ATTRIBUTE) {
      cursor.skip(1);
      element.attributes.push({ name: this.#name(cursor), value: this.#characterData(cursor) });
    }
    const tagEnd = cursor.number(1);
    if (tagEnd === EMPTY_ELEMENT_END) return element;
    if (tagEnd !== START_TAG_END) throw new InvalidRecord();
    for (;;) {
      element.children.push(...this.#characterData(cursor));
      const { token } = cursor;
      if (token === ELEMENT_START) element.children.push(this.#element(cursor, depth + 1));
      else if (token === INSTRUCTION_TARGET) this.#skipInstructions(cursor);
      else if (cursor.number(1) === ELEMENT_END) return element;
      else throw new InvalidRecord();
    }
  }

  #characterData(cursor: Cursor): XmlNode[] {
    const nodes: XmlNode[] = [];
    for (let { token } = cursor; ; { token } = cursor) {
      if (token === TEXT || token === CDATA) {
        cursor.skip(token === TEXT ? 2 : 1);
        nodes.push({ kind: 'text', text: cursor.string() });
      } else if (token === CHARACTER_REFERENCE) {
        cursor.skip(1);
        nodes.push({ kind: 'text', text: String.fromCharCode(cursor.number(2)) });
      } else if (token === ENTITY_REFERENCE) {
        cursor.skip(1);
        const name = this.#name(cursor);
        nodes.push({ kind: 'text', text: ENTITIES.get(name) ?? `&${name};` });
      } else if (token === SUBSTITUTION || token === OPTIONAL_SUBSTITUTION) {
        cursor.skip(1);
        nodes.push({ kind: 'substitution', index: cursor.number(2), isOptional: token === OPTIONAL_SUBSTITUTION });
        // The type is stated again with the value.
        cursor.skip(1);
      } else return nodes;
    }
  }

  #skipInstructions(cursor: Cursor): void {
    while (cursor.token === INSTRUCTION_TARGET) {
      cursor.skip(1);
      this.#name(cursor);
      if (cursor.number(1) !== INSTRUCTION_DATA) throw new InvalidRecord();
      cursor.string();
    }
  }

  /** Whether these four bytes are the offset of a name, which follows them or was defined earlier. */
  #isNameReference(at: number): boolean {
    const chunk = this.#chunk;
    if (at + 4 > chunk.length) return false;
    const offset = chunk.readUInt32LE(at);
    if (offset < CHUNK_HEADER_BYTES || offset > at + 4 || offset + NAME_HEADER_BYTES > chunk.length) return false;
    const length = chunk.readUInt16LE(offset + NAME_HEADER_BYTES - 2);
    const end = offset + NAME_HEADER_BYTES + 2 * length;
    return length > 0 && chunk[end] === 0 && chunk[end + 1] === 0;
  }

  #name(cursor: Cursor): string {
    if (!this.#isNameReference(cursor.at)) throw new InvalidRecord();
    const offset = cursor.number(4);
    const isDefinedHere = offset === cursor.at;
    const known = this.#names.get(offset);
    if (known !== undefined && !isDefinedHere) return known;
    const definition = isDefinedHere ? cursor : new Cursor(this.#chunk, offset);
    definition.skip(NAME_HEADER_BYTES - 2);
    const name = escapeName(definition.string());
    definition.skip(2);
    this.#names.set(offset, name);
    return name;
  }
}
