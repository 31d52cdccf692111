import type { Damage } from '../../io/compression/damage.ts';

/** The field that marks an entry which may be incomplete or garbled. */
export const DAMAGED_FIELD = 'kerf.damaged';

/** A reader returns once it has this much text, so that the event loop is not held up. */
export const STEP_BYTES = 512 * 1024;

/** Converts a binary log to text that a built-in format reads, one line for each entry. */
export interface BinaryLogReader {
  /** The share of the file that has been converted. */
  readonly progress: number;
  /** Whether all that the file held at the last refresh has been read. */
  readonly isAtEnd: boolean;
  /** What is wrong with the file. It is known only at the end. */
  readonly damage: Damage | null;
  /** The next whole lines, which may be none. */
  read(): Buffer;
  /** Checks the file for new entries. After `rewritten` it holds another log, which needs a new reader. */
  refresh(): 'same' | 'grew' | 'rewritten';
}

export const countOfEntries = (count: number): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? 'entry' : 'entries'}`;
