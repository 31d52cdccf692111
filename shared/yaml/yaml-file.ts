import { LineCounter, isMap, isNode, isSeq, parseDocument, type YAMLError } from 'yaml';
import type { ZodMiniType } from 'zod/mini';

export type KeyPath = readonly PropertyKey[];

export interface LineMessage {
  line: number;
  message: string;
}

/** The parts of error messages that depend on the kind of file. */
export interface Wording {
  /** Such as `A format file`. */
  subject: string;
  /** The message for a file that holds more than one YAML document. */
  oneDocument: string;
  /** A hint at which values usually need quotes, added to syntax errors. */
  quoting: string;
}

/** The text offset of the deepest node of `path` that exists in the file. */
function offsetOf(node: unknown, [key, ...rest]: KeyPath): number | undefined {
  const start = (found: unknown): number | undefined => (isNode(found) ? found.range?.[0] : undefined);
  if (isSeq(node) && typeof key === 'number') return offsetOf(node.items[key], rest) ?? start(node.items[key]);
  const pair = isMap(node) ? node.items.find((item) => String(item.key) === key) : undefined;
  return pair && (offsetOf(pair.value, rest) ?? start(pair.key));
}

const valueAt = (value: unknown, path: KeyPath): unknown =>
  path.reduce<unknown>((inner, key) => (inner as Record<PropertyKey, unknown> | null)?.[key], value);

function describeYamlError({ code, message }: YAMLError, wording: Wording): string {
  if (code === 'MULTIPLE_DOCS') return wording.oneDocument;
  if (code === 'TAG_RESOLVE_FAILED')
    return 'YAML takes a word that starts with ! for a tag. Put the text in single quotes.';
  return `This is not YAML: ${message}.${/INDENT|DUPLICATE/.test(code) ? '' : ` ${wording.quoting}`}`;
}

/** The library's own limit of 100 would refuse a hundred rules that share one list of channels. */
const MAX_ALIASES = 10_000;

function describeAliasError({ message }: Error): string {
  if (message.startsWith('Excessive alias')) return 'Its aliases expand to too much. Use fewer, or nest them less.';
  return `This is not YAML: ${message}. Put text that starts with * in quotes.`;
}

/** A YAML file that a user wrote, and the errors found in it so far, each with its line. */
export class YamlFile {
  /** In the order of their lines. */
  readonly errors: LineMessage[] = [];

  readonly #wording: Wording;
  readonly #lines = new LineCounter();
  readonly #nodes: unknown;
  /** Undefined when the text is not YAML. */
  readonly #content: unknown;

  constructor(text: string, wording: Wording) {
    this.#wording = wording;
    const document = parseDocument(text, { lineCounter: this.#lines, prettyErrors: false });
    this.#nodes = document.contents;
    // Later errors mostly follow from the first. The library only warns of `!word`, and drops it from the text.
    const error = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    try {
      if (error) this.errors.push({ line: this.#lineAt(error.pos[0]), message: describeYamlError(error, wording) });
      else this.#content = document.toJS({ maxAliasCount: MAX_ALIASES });
    } catch (aliasError) {
      this.errors.push({ line: 1, message: describeAliasError(aliasError as Error) });
    }
  }

  lineOf(path: KeyPath): number {
    return this.#lineAt(offsetOf(this.#nodes, path));
  }

  /** `problem` continues a sentence that begins with the key. */
  readonly report = (path: KeyPath, problem: string): void => {
    const key = path.filter((part) => typeof part === 'string').join('.');
    this.errors.push({ line: this.lineOf(path), message: `${key || this.#wording.subject} ${problem}.` });
    this.errors.sort((one, other) => one.line - other.line);
  };

  /** The value at `path` if it fits the schema. Otherwise reports the errors and returns undefined. */
  read<Value>(schema: ZodMiniType<Value>, path: KeyPath = []): Value | undefined {
    if (this.#content === undefined) return undefined;
    const { data, error } = schema.safeParse(valueAt(this.#content, path));
    for (const issue of error?.issues ?? []) {
      const at = [...path, ...issue.path];
      if (issue.code === 'unrecognized_keys') issue.keys.forEach((key) => this.report([...at, key], issue.message));
      else if (valueAt(this.#content, at) !== undefined) this.report(at, issue.message);
      else this.report(at, at[0] === 'version' ? 'is missing. Begin with "version: 1"' : 'is missing');
    }
    return data;
  }

  #lineAt(offset = 0): number {
    return Math.max(1, this.#lines.linePos(offset).line);
  }
}
