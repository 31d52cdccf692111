// Most lines of a table, a wrapper or a shipper's log are ordinary: well formed, and a whole record each. Those can be
// read in bulk as layers of single-line formats, which have programs for the addon. The structure reads all others, and
// is the reference for these.
import type { Codec } from '../../text/codec.ts';
import { ISO_LAYOUT } from '../../time/layout.ts';
import type { Format, KeyedFormat, PatternFormat, Table, Wrapper } from '../definition/format.ts';
import { hasOwnTime } from '../definition/parse-settings.ts';
import { valueOfBytes } from './core/field-values.ts';
import { asciiBytes, hasAt } from './core/line-text.ts';
import type { FieldProgram } from './core/syntax.ts';
import { writeHeaderProgram } from './matcher/header-program.ts';
import { UnsupportedPattern, parsePattern } from './matcher/parse-pattern.ts';
import { QUOTE } from './syntax/pair-cursor.ts';
import { endsLine } from './wrapper/docker-envelope.ts';

/** In place of a stream's number: the line is not ordinary. */
export const IRREGULAR = -1;

/** Given where a line's inner text lies, returns the number of the stream that wrote it, or `IRREGULAR`. */
export type StreamFinder = (bytes: Uint8Array, start: number, end: number) => number;

export interface TableLayers {
  kind: 'table';
  /** Matches a row that leaves no cell open. Null if the time is not in a column of its own. */
  outer: PatternFormat | null;
  /** Finds a column in a line, which need not start an entry. */
  fieldProgram(name: string, codec: Codec): FieldProgram | null;
}

export interface EnvelopeLayers {
  /** In a payload, the outer record's header stands where the inner one's is missing. */
  kind: 'wrapper' | 'payload';
  outer: Format;
  /** The outer format's field that holds the inner text. */
  key: string;
  inner: Format;
  /** The UTC offset, in seconds, of inner timestamps without a zone. */
  zone: number | undefined;
  /** Whether a line may go on in the next one of its stream. */
  splitsLines: boolean;
  streamOf: StreamFinder;
}

export type Layers = TableLayers | EnvelopeLayers;

const patternFormat = (pattern: string, layouts: Format['time']): PatternFormat => ({
  name: 'layer',
  title: 'layer',
  syntax: 'pattern',
  pattern: [pattern],
  time: layouts,
  samples: [],
});

/** A row up to the last of the columns that `groups` names. Those cells have no quote inside and no space around. */
function cellsPattern({ delimiter, columns }: Table, groups: Map<number, string>, isWhole: boolean): string {
  const between = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const anyCell = `(?:(?:"[^"]*")+|[^"${between}]*)`;
  const word = `[^" ${between}]+`;
  const count = 1 + Math.max(...groups.keys());
  const cells = Array.from({ length: count }, (_, column) => {
    const group = groups.get(column);
    return group ? `(?:"(?<${group}>[^"]+)"|(?<${group}>${word}(?: +${word})*))?` : anyCell;
  });
  // The last column takes any surplus of cells.
  const rest = count === columns.length ? '$' : isWhole ? `(?:${between}${anyCell})*$` : `(?:${between}|$)`;
  return `^${cells.join(between)}${rest}`;
}

function columnProgram(table: Table, name: string, codec: Codec): FieldProgram | null {
  const column = table.columns.indexOf(name);
  if (column < 0) return null;
  try {
    const tree = parsePattern(cellsPattern(table, new Map([[column, 'value']]), false), codec);
    const program = writeHeaderProgram([{ tree, valueGroup: 'value', readsTimestamp: false }], []);
    return program && { program, valueAt: (bytes, start, end) => valueOfBytes(bytes, start, end, codec) };
  } catch (error) {
    if (error instanceof UnsupportedPattern) return null;
    throw error;
  }
}

function tableLayers({ keys, time, level }: KeyedFormat, table: Table): TableLayers | null {
  if (!/^[\t!#-~]$/.test(table.delimiter)) return null;
  const columnOf = (names: (string | undefined)[]): number =>
    table.columns.indexOf(names.find((name) => table.columns.includes(name!))!);
  const [timeColumn, levelColumn] = [columnOf(keys.time), columnOf(keys.level)];
  const groups = new Map([[timeColumn, 'time']]);
  if (levelColumn >= 0) groups.set(levelColumn, 'level');
  const hasTimeColumn = timeColumn >= 0 && timeColumn !== levelColumn && columnOf([keys.date, keys.zone]) < 0;
  const rule = { ...level, from: undefined };
  return {
    kind: 'table',
    outer: hasTimeColumn ? { ...patternFormat(cellsPattern(table, groups, true), time), level: rule } : null,
    fieldProgram: (name, codec) => columnProgram(table, name, codec),
  };
}

const TIMESTAMP = String.raw`(?<time>\d{4}-[\d-]{5}T[^ ]{8}[^ ]*) `;

/** What `PrefixEnvelope` or `PatternEnvelope` takes off a whole line. */
function prefixPattern({ kind, prefix, timestamped }: Wrapper): string {
  if (kind === 'prefix') return prefix!.pattern;
  if (kind === 'cri') return `^${TIMESTAMP}std(?:out|err) F `;
  if (kind === 'timestamps') return `^${TIMESTAMP}`;
  const name = kind === 'compose' ? String.raw`^[^ ]+ +\| ` : String.raw`^\[pod/[^ ]*\] `;
  return timestamped ? name + TIMESTAMP : name;
}

const ONE_STREAM: StreamFinder = () => 0;
const STDERR_LETTER = 'r'.charCodeAt(0);
const DOCKER_STREAMS = ['out', 'err'].map((name) => asciiBytes(`","stream":"std${name}"`));

/** The letter before ` F ` tells `stdout` from `stderr`. */
const criStream: StreamFinder = (bytes, start) => (bytes[start - 4] === STDERR_LETTER ? 1 : 0);

const inString: StreamFinder = (bytes, start) => (bytes[start - 1] === QUOTE ? 0 : IRREGULAR);

function dockerStream(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start - 1] !== QUOTE || !endsLine(bytes, end)) return IRREGULAR;
  if (hasAt(bytes, end, bytes.length, DOCKER_STREAMS[0]!)) return 0;
  return hasAt(bytes, end, bytes.length, DOCKER_STREAMS[1]!) ? 1 : IRREGULAR;
}

function wrapperLayers(inner: Format, wrapper: Wrapper): EnvelopeLayers | null {
  const { kind, prefix, timestamped, rejoined, zone, others = [] } = wrapper;
  // Among plain lines without timestamps, only the structure tells an entry from a line of a stack trace.
  if (others.length > 0 || (!hasOwnTime(inner) && (inner.syntax === 'pattern' || inner.alternates))) return null;
  const time = { format: prefix?.layout ?? ISO_LAYOUT };
  const common = { kind: 'wrapper', inner, zone } as const;
  if (kind === 'docker') {
    const keys = { time: timestamped ? ['time'] : [], level: [], message: [] };
    const outer: KeyedFormat = { name: 'layer', title: 'layer', syntax: 'json', keys, time, samples: [] };
    return { ...common, outer, key: 'log', splitsLines: !rejoined, streamOf: rejoined ? inString : dockerStream };
  }
  const source = `${prefixPattern(wrapper)}(?<message>.*)$`;
  const outer = patternFormat(timestamped ? source : source.replace('(?<time>', '(?:'), time);
  const isCri = kind === 'cri';
  return { ...common, outer, key: 'message', splitsLines: isCri, streamOf: isCri ? criStream : ONE_STREAM };
}

/** `payloadText` may take something off a payload that begins with anything else. */
const BARE_PAYLOAD_START = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w<[({]/.test(String.fromCharCode(byte))),
);

/** Null for a format that needs no layers, or whose lines cannot be read by them. */
export function layersOf(format: Format): Layers | null {
  const { wrapper, payload } = format;
  if (wrapper) return wrapperLayers({ ...format, wrapper: undefined }, wrapper);
  if (!payload)
    return format.syntax === 'cells' && format.records?.kind === 'table' ? tableLayers(format, format.records) : null;
  if (format.alternates) return null;
  const isQuoted = format.syntax !== 'pattern';
  return {
    kind: 'payload',
    outer: { ...format, payload: undefined },
    key: payload.key,
    inner: payload.format,
    zone: payload.zone,
    splitsLines: false,
    streamOf: (bytes, start) =>
      BARE_PAYLOAD_START[bytes[start]!] === 1 && (!isQuoted || bytes[start - 1] === QUOTE) ? 0 : IRREGULAR,
  };
}
