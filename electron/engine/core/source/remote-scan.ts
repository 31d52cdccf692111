// A task on a remote source gets a thread only once its bytes are in the cache, so no thread waits for the network. If
// its filter has required literals, the host searches for them, and only the entries with a hit are fetched.
import { requiredLiterals } from '../../../../shared/query/required-literals.ts';
import { Semaphore } from '../../io/async/semaphore.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { MAX_UNASKED_BYTES, type ByteRange, type RemoteAccess, type SearchedText } from '../../io/bytes/byte-source.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import { ANY_ENTRY, lastEntryStart } from '../blocks/find-entry-start.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { queryOf, type Filter } from '../scan/filter.ts';

const SEGMENTS_AHEAD = 2;
/** Less than this is fetched sooner than it is searched and then fetched. */
const MIN_SEARCHED_BYTES = 128 * 1024;
/** A reader looks a little beyond both ends of its range. */
const MARGIN_BYTES = 4096;

/** Bounds what is fetched ahead of the threads, so that it is still in the cache when they come to it. */
const fetchedAhead = new Semaphore(64 * 1024 * 1024);
const searches = new LruCache<string, Promise<ByteRange[] | null>>(4096);

const lengthOf = (ranges: readonly ByteRange[]): number =>
  ranges.reduce((sum, { from, until }) => sum + until - from, 0);

const withMargins = (ranges: readonly ByteRange[]): ByteRange[] =>
  ranges.map(({ from, until }) => ({ from: from - MARGIN_BYTES, until: until + MARGIN_BYTES }));

/** Every entry that matches holds one of these. A colour code may stand in the middle of a literal, so it is one too. */
function literalsOf(spec: SourceSpec, filter: Filter | null | undefined): SearchedText[] | null {
  const parser = parserFor(spec);
  const query = filter && !filter.readsAllLines && queryOf(filter);
  const required = query && requiredLiterals(query, parser);
  if (!required) return null;
  const literals = [...required, { text: '\x1b', unlessAfter: undefined }].map(({ text, unlessAfter }) => ({
    bytes: parser.codec.encode(text),
    unlessAfter: unlessAfter ? parser.codec.encode(unlessAfter) : undefined,
  }));
  return literals.every(({ bytes }) => bytes.length > 0 && !bytes.includes(0) && !bytes.includes(10)) ? literals : null;
}

/** The tasks of one scan of one remote source. */
export class RemoteScan {
  readonly #access: RemoteAccess;
  readonly #signal: AbortSignal;
  /** The host searches nothing outside it. */
  readonly #range: ByteRange;
  readonly #searching = new Semaphore(SEGMENTS_AHEAD + 1);
  readonly #segmentBytes = thresholds.remoteSegmentBytes;
  #fetchedBytes = 0;
  #approval: Promise<void> | undefined;
  #firstSegment: number | undefined;

  constructor(access: RemoteAccess, range: ByteRange, signal: AbortSignal) {
    this.#access = access;
    this.#range = range;
    this.#signal = signal;
  }

  async run<T>(
    spec: SourceSpec,
    range: ByteRange,
    filter: Filter | null | undefined,
    task: (spec: SourceSpec) => Promise<T>,
  ): Promise<T> {
    const literals = literalsOf(spec, filter);
    const isSearched = literals !== null && (await this.#isWorthSearching(spec, range));
    const hits = isSearched ? await this.#hitsFrom(spec, range, literals) : null;
    const needed = withMargins(hits ?? [range]);
    if (needed.length === 0) return task({ ...spec, candidates: [] });
    await this.#approve(spec, needed);
    const signal = this.#signal;
    const fetchAndRun = async (): Promise<T> => {
      await this.#access.fetch(needed, { signal, isUrgent: false });
      return task(hits ? { ...spec, candidates: await this.#candidatesOf(spec, range, hits) } : spec);
    };
    return fetchedAhead.run(fetchAndRun, { weight: lengthOf(needed), signal });
  }

  /** The end of a growing file is read again and again, and is in the cache. */
  async #isWorthSearching({ extent }: SourceSpec, range: ByteRange): Promise<boolean> {
    if (range.from < this.#range.from || range.until > this.#range.until) return false;
    if (Math.min(extent.size, this.#range.until) - this.#range.from < MIN_SEARCHED_BYTES) return false;
    const isAtEnd = range.until === extent.size;
    return (await this.#access.countMissing([range])) > (isAtEnd ? 2 * MIN_SEARCHED_BYTES : 0);
  }

  async #approve({ extent }: SourceSpec, needed: ByteRange[]): Promise<void> {
    const missing = await this.#access.countMissing(needed);
    this.#fetchedBytes += missing;
    if (missing === 0 || this.#fetchedBytes <= MAX_UNASKED_BYTES) return;
    const bytes = Math.min(extent.size, this.#range.until) - this.#range.from;
    await (this.#approval ??= this.#access.approve(bytes, this.#signal));
  }

  /**
   * The hits that an entry which starts in the range may hold: those in the range, and the next one if it is near. An
   * entry may run on past what was searched, so a segment's last byte counts as a hit.
   */
  async #hitsFrom(spec: SourceSpec, { from, until }: ByteRange, literals: SearchedText[]): Promise<ByteRange[] | null> {
    const hits: ByteRange[] = [];
    for (let segment = Math.floor(from / this.#segmentBytes); segment * this.#segmentBytes < until; segment++) {
      const searching = this.#search(spec, segment, literals);
      this.#searchAhead(spec, segment, literals);
      const found = await searching;
      if (!found) return null;
      hits.push(...found);
    }
    const inside = hits.filter((hit) => hit.until > from && hit.from < until);
    const next = hits.find((hit) => hit.until > until);
    return [
      ...inside.map((hit) => ({ from: Math.max(from, hit.from), until: Math.min(until, hit.until) })),
      ...(next && next.from >= until ? [{ from: next.from, until: next.from + 1 }] : []),
    ];
  }

  /** A scan that has left its first segment is likely to go on. */
  #searchAhead(spec: SourceSpec, segment: number, literals: SearchedText[]): void {
    const step = Math.sign(segment - (this.#firstSegment ??= segment));
    for (let ahead = 1; step !== 0 && ahead <= SEGMENTS_AHEAD; ahead++)
      this.#search(spec, segment + step * ahead, literals).catch(() => {});
  }

  /** Scans share their results, so a search that has been sent is not cancelled. */
  #search({ extent }: SourceSpec, segment: number, literals: SearchedText[]): Promise<ByteRange[] | null> {
    const from = Math.max(segment * this.#segmentBytes, this.#range.from, extent.start);
    const until = Math.min((segment + 1) * this.#segmentBytes, this.#range.until, extent.size);
    if (from >= until) return Promise.resolve([]);
    const key = `${extent.byteSource.id} ${from} ${until} ${literals.map(({ bytes, unlessAfter }) => `${bytes.join()}/${unlessAfter?.join()}`).join(' ')}`;
    const send = async (): Promise<ByteRange[] | null> => {
      try {
        const found = await this.#access.search({ from, until }, literals);
        const clipped = found?.map((hit) => ({
          from: Math.max(from, hit.from),
          until: Math.min(until - 1, hit.until),
        }));
        return clipped ? [...joined(clipped), { from: until - 1, until }] : null;
      } catch (error) {
        searches.delete(key);
        throw error;
      }
    };
    return searches.peek(key) ?? this.#searching.run(() => searches.get(key, send), { signal: this.#signal });
  }

  /** Where the entries start that hold the hits. */
  async #candidatesOf(spec: SourceSpec, range: ByteRange, hits: ByteRange[]): Promise<ByteRange[]> {
    const candidates: ByteRange[] = [];
    for (const hit of hits) {
      const floor = candidates.at(-1)?.until ?? range.from;
      const findStart = (): number | undefined =>
        lastEntryStart(spec.extent, parserFor(spec), floor, hit.from + 1, ANY_ENTRY)?.offset;
      const from = (await timeSliced(findStart, this.#signal)) ?? hit.from;
      candidates.push({ from, until: Math.min(range.until, hit.until) });
    }
    return joined(candidates);
  }
}

/** Ascending ranges, without the empty ones, and with those that touch as one. */
function joined(ranges: readonly ByteRange[]): ByteRange[] {
  const result: ByteRange[] = [];
  for (const { from, until } of ranges) {
    const last = result.at(-1);
    if (from >= until) continue;
    if (last && from <= last.until) last.until = Math.max(last.until, until);
    else result.push({ from, until });
  }
  return result;
}
