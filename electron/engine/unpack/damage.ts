/** A fault in packed bytes. The message goes on from the file's name. */
export class Damage extends Error {
  /** What becomes of the text, for when there is some. */
  readonly outcome: string;

  constructor(message: string, outcome = '') {
    super(message);
    this.outcome = outcome;
  }
}

/** Text that was read to its end and may be wrong. What follows it can still be read. */
export class Doubt extends Damage {
  constructor(message: string) {
    super(message, 'It is shown, but some of its text may be wrong.');
  }
}

export const cutOff = (): Damage =>
  new Damage('is incomplete: it ends early, as if truncated.', 'What it holds is shown.');

export const damaged = (how: string): Damage =>
  new Damage(`is damaged: ${how}.`, 'What comes before the damage is shown.');

export const wrongChecksum = (): Damage => new Doubt('is damaged: its checksum is wrong.');

export const trailingBytes = (packing: string): Damage =>
  new Damage(`has other bytes after the end of its ${packing} data.`, 'They are not shown.');
