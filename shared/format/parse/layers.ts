// Most lines of a table, a wrapper or a shipper's log are ordinary: well formed, and a whole record each. Those can be
// read in bulk as layers of single-line formats, which have programs for the addon. The structure reads all others, and
// is the reference for these.
import type { Codec } from '../../text/codec.ts';
import { ISO_LAYOUT, parseLayout } from '../../time/layout.ts';
import type { Format, KeyedFormat, PatternFormat, Table, Wrapper } from '../definition/format.ts';
import { hasOwnTime, layoutsOf } from '../definition/parse-settings.ts';
import { valueOfBytes } from './core/field-values.ts';
import { asciiBytes, hasAt } from './core/line-text.ts';
import type { FieldProgram } from './core/syntax.ts';
import { writeCellProgram, type HeaderProgram } from './matcher/header-program.ts';
import { QUOTE } from './syntax/pair-cursor.ts';
import { endsLine } from './wrapper/split-markers.ts';

/** In place of a stream's number: the line is not ordinary. */
export const IRREGULAR = -1;

/** Given where a line's inner text lies, returns the number of the stream that wrote it, or `IRREGULAR`. */
export type StreamFinder = (bytes: Uint8Array, start: number, end: number) => number;

export interface TableLayers {
  kind: 'table';
  /**
   * The program matches a row that leaves no cell open, and the format reads such a row's time and level on a cache
   * miss. Null if the time is not in a column of its own.
   */
  rows: { program: HeaderProgram; format: PatternFormat } | null;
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

/** Captures the cells that `groups` names, if they have no quote inside and no space around. */
function cellsPattern(delimiter: number, groups: Map<number, string>): string {
  const between = `\\x${delimiter.toString(16).padStart(2, '0')}`;
  const word = `[^" ${between}]+`;
  const cells = Array.from({ length: 1 + Math.max(...groups.keys()) }, (_, column) => {
    const group = groups.get(column);
    return group ? `(?:"(?<${group}>[^"]*)"|(?<${group}>${word}(?: +${word})*))?` : `(?:(?:"[^"]*")+|[^"${between}]*)`;
  });
  return `^${cells.join(between)}(?:${between}|$)`;
}

function tableLayers(format: KeyedFormat, table: Table): TableLayers | null {
  const { keys } = format;
  const { columns } = table;
  if (!/^[\t!#-~]$/.test(table.delimiter)) return null;
  const delimiter = table.delimiter.charCodeAt(0);
  const columnOf = (names: (string | undefined)[]): number =>
    columns.indexOf(names.find((name) => columns.includes(name!))!);
  const programFor = (time: number, value: number): HeaderProgram | null =>
    writeCellProgram(delimiter, { time, value, last: columns.length - 1 }, layoutsOf(format).map(parseLayout));
  const [time, level] = [columnOf(keys.time), columnOf(keys.level)];
  const program = time >= 0 && time !== level && columnOf([keys.date, keys.zone]) < 0 ? programFor(time, level) : null;
  const groups = new Map([[time, 'time']]).set(level, 'level');
  const rule = { ...format.level, from: undefined };
  return {
    kind: 'table',
    rows: program && {
      program,
      format: { ...patternFormat(cellsPattern(delimiter, groups), format.time), level: rule },
    },
    fieldProgram(name, codec) {
      const ofColumn = columns.includes(name) ? programFor(-1, columns.indexOf(name)) : null;
      return ofColumn && { program: ofColumn, valueAt: (bytes, start, end) => valueOfBytes(bytes, start, end, codec) };
    },
  };
}

const TIMESTAMP = String.raw`(?<time>\d{4}-[\d-]{5}T[!-~]{8,}) `;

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
