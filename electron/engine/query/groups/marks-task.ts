// Says of every entry what grouping needs to know, as rows of doubles:
//
//   0 offset   1 offset past the end   2 time, or NaN   3 level   4 bounds   5 terms   6 key, or NO_KEY   7 check
//
// Key and check together are an 83-bit hash of the values that the entry is grouped by.
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { levelOfCode } from '../../../../shared/entry/level.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import { canonicalName } from '../../../../shared/query/id-fields.ts';
import { boundaryQuery, splitQuery } from '../../../../shared/query/group-query.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../shared/query/query.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import { Scanner } from '../../core/scan/scanner.ts';

export interface MarksWork extends Work<Float64Array> {
  kind: 'marks';
  query: string;
  /** Null when entries are not grouped, only tested against the query. */
  grouping: Grouping | null;
}

export const LEVEL = 3;
export const BOUNDS = 4;
export const TERMS = 5;
export const KEY = 6;
export const CHECK = 7;
export const MARK_LENGTH = 8;

export const STARTS = 1;
export const ENDS = 2;
export const NO_KEY = -1;

const MAX_CACHED_NAMES = 1000;

type KeyReader = (entry: WalkedEntry) => FieldValue | undefined;

function keyReader(name: string, spec: SourceSpec): KeyReader {
  const parser = parserFor(spec);
  if (name === 'source') return () => spec.names.at(-1);
  if (name === 'level') return (entry) => levelOfCode(entry.level);
  return name === 'message' ? (entry) => parser.parse(entry).message : anySpellingReader(name, parser);
}

/** Services that share an id often spell its name differently, such as `trace_id` and `traceId`. */
function anySpellingReader(name: string, parser: Parser): KeyReader {
  const readExact = parser.fieldReader(name);
  const wanted = canonicalName(name);
  const isSpelling = new LruCache<string, boolean>(MAX_CACHED_NAMES);
  return (entry) => {
    const exact = readExact(entry);
    if (exact !== undefined) return exact;
    for (const [other, value] of parser.parse(entry).fields)
      if (isSpelling.get(other, () => canonicalName(other) === wanted)) return value;
    return undefined;
  };
}

function mix(hash: number, unit: number, factor: number): number {
  const product = Math.imul(hash ^ unit, factor);
  return product ^ (product >>> 15);
}

/** A dash is how syslog and access logs write that there is no value. */
function addKey(rows: number[], readers: KeyReader[], entry: WalkedEntry): void {
  let first = 1;
  let second = 2;
  let third = 3;
  for (const read of readers) {
    const text = String(read(entry) ?? '');
    if (text === '' || text === '-') return void rows.push(NO_KEY, 0);
    for (let at = 0; at <= text.length; at++) {
      const unit = at < text.length ? text.charCodeAt(at) : 0x10000;
      first = mix(first, unit, 0x85ebca6b);
      second = mix(second, unit, 0xc2b2ae35);
      third = mix(third, unit, 0x9e3779b1);
    }
  }
  rows.push(readers.length === 0 ? NO_KEY : first >>> 2, (second >>> 0) * 2 ** 21 + (third >>> 11));
}

interface Marker {
  all: Scanner;
  readers: KeyReader[];
  /** Each has a scan of its own, so that it is searched for before any entry is parsed. */
  tests: { scanner: Scanner; column: number; bit: number }[];
}

function compileMarker(spec: SourceSpec, { query, grouping }: MarksWork): Marker {
  const scannerOf = (term: Query | null): Scanner => new Scanner(spec, { query: '', range: null }, term);
  const { terms } = splitQuery(parseQuery(query), grouping !== null);
  const tests = terms.map((term, index) => ({ scanner: scannerOf(term), column: TERMS, bit: 1 << index }));
  if (grouping?.start) tests.push({ scanner: scannerOf(boundaryQuery(grouping.start)), column: BOUNDS, bit: STARTS });
  if (grouping?.end) tests.push({ scanner: scannerOf(boundaryQuery(grouping.end)), column: BOUNDS, bit: ENDS });
  return { all: scannerOf(null), readers: (grouping?.by ?? []).map((name) => keyReader(name, spec)), tests };
}

const markers = new LruCache<string, Marker>(64);

export function run(task: Task<MarksWork>, cancelled: CancelFlag | null): Float64Array {
  const { spec } = task;
  const workKey = JSON.stringify([task.query, task.grouping]);
  const { all, readers, tests } = markers.get(
    `${spec.settingsId} ${workKey} ${workKey.includes('source') ? spec.names : ''}`,
    () => compileMarker(spec, task),
  );
  const needsTimeout = parserFor(spec).extraction !== null || tests.some(({ scanner }) => scanner.needsTimeout);
  const rows: number[] = [];
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) => {
    const first = rows.length;
    all.scan(spec, from, until, (entry) => {
      rows.push(entry.offset, entry.endOffset, entry.time, entry.level, 0, 0);
      addKey(rows, readers, entry);
    });
    for (const { scanner, column, bit } of tests) {
      let at = first;
      scanner.scan(spec, from, until, ({ offset }) => {
        while (rows[at]! < offset) at += MARK_LENGTH;
        rows[at + column]! |= bit;
      });
    }
  });
  return new Float64Array(rows);
}
