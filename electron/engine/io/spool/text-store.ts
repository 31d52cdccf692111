import type { Extent } from '../bytes/extent.ts';
import type { InputFile, LogFile } from '../bytes/log-file.ts';

/** Where the text of a stream goes, so that it can be read by offset: a spool, or the checkpoints of its file. */
export interface TextStore {
  /** Sees what has been appended once it is refreshed. */
  readonly file: LogFile & Pick<InputFile, 'refresh'>;
  readonly size: number;
  /** After `end`, all that has been appended. */
  readonly extent: Extent;
  readonly isClosed: boolean;
  /** `isVerbatim`: the bytes are the stream's own, at the same offset. They must not be changed afterwards. */
  append(bytes: Uint8Array, isVerbatim: boolean): void;
  /** `isWhole`: the stream has been read to its end without an error. */
  end?(isWhole: boolean): void;
  close(): void;
}
