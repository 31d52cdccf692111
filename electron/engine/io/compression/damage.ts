/** An error in a compressed file or an archive. The message continues a sentence that starts with the file's name. */
export class Damage extends Error {
  /** What becomes of the text, for when there is some. */
  readonly outcome: string;

  constructor(message: string, outcome = '') {
    super(message);
    this.outcome = outcome;
  }
}

/** The rest of the text exists but cannot be read, so a command must fail. */
export class Unreadable extends Damage {}

/**
 * Bytes that have been changed, as opposed to missing. A decoder may notice long after the text has gone wrong, so all
 * that it gave since the last matching checksum is suspect.
 */
export class Corruption extends Unreadable {}

/** The stream was decoded to its end, so what follows it can still be read. */
export class ChecksumMismatch extends Corruption {
  constructor() {
    super('is damaged: its checksum is wrong.');
  }
}

export const truncated = (): Damage =>
  new Damage('is incomplete: it ends early, as if truncated.', 'What it holds is shown.');

export const corrupt = (how: string): Corruption =>
  new Corruption(`is damaged: ${how}.`, 'What follows the damage cannot be read.');

export const trailingBytes = (format: string): Damage =>
  new Damage(`has other bytes after the end of its ${format} data.`, 'They are not shown.');
