/** Matches a format's pattern against a line's bytes. */
export interface Matcher {
  /** The named groups, each once. */
  readonly groups: readonly string[];
  /** After a match: group `i` covers `[spans[2i], spans[2i + 1])`, or took no part if `spans[2i + 1]` is -1. */
  readonly spans: Int32Array;
  /** After a match: element 0 is the code of the level that `(?<level>)` matched, or 0. */
  readonly levelWord: Int32Array;
  /** Whether a match has already read the `time` group into the timestamp. */
  readonly readsTimestamp: boolean;
  readonly match: (bytes: Uint8Array, start: number, end: number) => boolean;
}
