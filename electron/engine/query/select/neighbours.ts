import type { Direction } from '../../../../shared/api/model.ts';
import { ANY_ENTRY, firstEntryStart, lastEntryStart } from '../../core/blocks/find-entry-start.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { END, MATCH_LENGTH, OFFSET, TIME, type Matches } from '../../core/scan/matches.ts';
import { runList } from '../../core/scan/scan-tasks.ts';
import type { Hit } from './batch.ts';

/** Small, since few entries are needed and matches may be far apart. */
const PIECE_BYTES = 8 * 1024;

/** Reads the entries next to an offset in a source, ignoring the filter. */
export class Neighbours {
  readonly #spec: SourceSpec;
  #piece = -1;
  #entries: Matches = new Float64Array();

  constructor(spec: SourceSpec) {
    this.#spec = spec;
  }

  /** The entries that start in `[from, until)`, from one end. */
  *between(from: number, until: number, direction: Direction): Generator<Hit> {
    const { extent, geometry } = this.#spec;
    const pieceBytes = Math.min(PIECE_BYTES, geometry.blockBytes);
    const start = Math.max(from, extent.start);
    const end = Math.min(until, extent.size);
    if (start >= end) return;
    const first = Math.floor(start / pieceBytes);
    const last = Math.floor((end - 1) / pieceBytes);
    const isForward = direction === 'forward';
    for (let piece = isForward ? first : last; piece >= first && piece <= last; piece += isForward ? 1 : -1) {
      const entries = this.#entriesOf(piece, pieceBytes);
      if (entries.length === 0) {
        // Within a huge entry, leap to the next one.
        const parser = parserFor(this.#spec);
        const edge = piece * pieceBytes;
        const head = isForward
          ? firstEntryStart(extent, parser, edge + pieceBytes, end, ANY_ENTRY)
          : lastEntryStart(extent, parser, start, edge, ANY_ENTRY);
        if (!head) return;
        piece = Math.floor(head.offset / pieceBytes) + (isForward ? -1 : 1);
      }
      for (let done = 0; done < entries.length; done += MATCH_LENGTH) {
        const at = isForward ? done : entries.length - MATCH_LENGTH - done;
        const offset = entries[at + OFFSET]!;
        if (offset >= start && offset < end) yield { offset, end: entries[at + END]!, time: entries[at + TIME]! };
      }
    }
  }

  /** At most `count` of those, in the source's order. */
  nearest(from: number, until: number, direction: Direction, count: number): Hit[] {
    const found: Hit[] = [];
    if (count > 0) for (const hit of this.between(from, until, direction)) if (found.push(hit) === count) break;
    return direction === 'forward' ? found : found.reverse();
  }

  #entriesOf(piece: number, pieceBytes: number): Matches {
    if (piece === this.#piece) return this.#entries;
    const spec = this.#spec;
    const from = Math.max(piece * pieceBytes, spec.extent.start);
    const until = Math.min((piece + 1) * pieceBytes, spec.extent.size);
    this.#entries = runList({ kind: 'list', filter: { query: '', range: null }, joins: false, spec, from, until });
    this.#piece = piece;
    return this.#entries;
  }
}
