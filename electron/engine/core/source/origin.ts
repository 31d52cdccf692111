import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { detectBinaryLog } from '../../io/bytes/binary-log-signature.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import type { InputFile, LogFile } from '../../io/bytes/log-file.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import {
  firstBytesOf,
  PLAIN_UTF8,
  recordSeparatorOf,
  wideEncodingOf,
  type Encoding,
} from '../../io/encoding/sniff-text.ts';

/** Where a source's bytes come from: the user's file itself, or a spool that is filled from it. */
export interface Origin {
  /** The user's file; for a member of an archive, the archive. */
  readonly path: string;
  readonly stats: Stats;
  readonly name: string;
  /** For messages: the path, followed by the name of the archive's member. */
  readonly label: string;
  /** When the text was last written, in milliseconds since 1970. */
  readonly modified: number;
  /** The bytes that are read. */
  readonly file: LogFile;
  /** Of the text as the user has it. `file` holds UTF-8 unless this can be read in place. */
  encoding: Encoding;
  /** Whether text is still being decompressed or converted into `file`. */
  isFilling: boolean;
  /** Set when the end of `file` comes from damaged compressed data: where the text that can be relied on ends. */
  reliableBytes?: number;
  /** Brings `file` up to date. After `rewritten` the path must be opened again. */
  refresh(): 'same' | 'grew' | 'rewritten';
  close(): void;
}

/** The bytes that make the source's entries. Unreliable text is among them only if the user asks to salvage it. */
export function visibleExtent({ file, reliableBytes }: Origin, salvage = false): Extent {
  if (reliableBytes === undefined || salvage) return file.extent;
  return { ...file.extent, size: Math.min(reliableBytes, file.extent.size) };
}

/** A file shorter than this may yet turn out to be UTF-16, UTF-32, a binary log, or records without a line each. */
const UNDECIDED_BYTES = 16;

const needsConversion = (head: Buffer): boolean =>
  (wideEncodingOf(head) ?? detectBinaryLog(head)) !== null ||
  ['OTLP batches', 'octet counts'].includes(recordSeparatorOf([head]));

/** A file that is read in place. */
export function inPlace(
  path: string,
  file: InputFile = new OpenFile(path),
  encoding = PLAIN_UTF8,
  isNamed = false,
): Origin {
  let mustReopen = false;
  return {
    path,
    name: basename(path),
    label: path,
    file,
    encoding,
    isFilling: false,
    get stats() {
      return file.stats;
    },
    get modified() {
      return file.stats.mtimeMs;
    },
    refresh() {
      if (mustReopen) return 'rewritten';
      const wasUndecided = !isNamed && file.extent.size < UNDECIDED_BYTES;
      const change = file.refresh();
      mustReopen = change === 'grew' && wasUndecided && needsConversion(firstBytesOf(file.extent));
      return mustReopen ? 'rewritten' : change;
    },
    close: () => file.release(),
  };
}
