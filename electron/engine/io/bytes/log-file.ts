import type { Stats } from 'node:fs';
import type { ByteSource } from './byte-source.ts';
import type { Extent } from './extent.ts';
import type { Fingerprint } from './fingerprint.ts';

/** A log's bytes over time: it owns whatever they are read through, and has the latest snapshot. See `OpenFile`. */
export interface LogFile {
  /** Replaced, never changed, when the file grows. */
  readonly extent: Extent;
  readonly fingerprint: Fingerprint;
  readonly stats: Stats;
  /** Where it was last seen. Null if it cannot be opened again by name; its index is then not cached. */
  location: string | null;
  /** The compressed file that the text is read from, if any. Its index is then cached, though it has no location. */
  readonly compressedBytes?: ByteSource;
  /** When its size was last checked, in milliseconds since 1970. */
  readonly seenAt: number;
  /** Whether `stats` may describe other bytes than were read. */
  readonly mayHaveBeenEdited: boolean;
  /** Whether what has been read of it is still there. */
  isIntact(): boolean;
  /** Whether it has been written to without growing. */
  isModifiedInPlace(): boolean;
  /** True once for each such write that a refresh has seen. `extent` then has a byte source with a new id. */
  takeModificationInPlace(): boolean;
  /** Notes that its content is gone, so that a reader that is still behind fails with that cause. */
  markLost(): void;
  /** Keeps it open until `work` has ended. */
  holding<T>(work: () => Promise<T>): Promise<T>;
}

/** A file as it is opened: on this machine, or on another. */
export interface InputFile extends LogFile {
  /** Takes a new snapshot. After `rewritten`, what was read of it is no longer valid. */
  refresh(): 'same' | 'grew' | 'rewritten';
  retain(): this;
  /** Called once by whoever opened or retained it. */
  release(): void;
}
