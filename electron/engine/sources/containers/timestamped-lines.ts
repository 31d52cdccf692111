import { LINE_FEED } from '../../../../shared/text/codec.ts';
import type { LineTime } from './resume-point.ts';

/** Docker writes UTC with nine digits. A kubelet may write its node's offset, and an old one drops trailing zeros. */
const TIMESTAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)\s/;
const MAX_TIMESTAMP_BYTES = 36;
const MAX_REMARKS = 8000;

/** Splits what a tool prints into a container's lines, which begin with a timestamp, and the tool's own remarks. */
export class TimestampedLines {
  remarks = '';

  readonly #onLine: (line: Buffer, time: LineTime) => void;
  #unfinished: Buffer[] = [];
  #cachedText = '';
  #cachedSecond = NaN;

  /** `onLine` gets each line with its line feed. */
  constructor(onLine: (line: Buffer, time: LineTime) => void) {
    this.#onLine = onLine;
  }

  write(bytes: Buffer): void {
    let start = 0;
    for (let end = bytes.indexOf(LINE_FEED) + 1; end > 0; end = bytes.indexOf(LINE_FEED, start) + 1) {
      const part = bytes.subarray(start, end);
      this.#take(this.#unfinished.length === 0 ? part : Buffer.concat([...this.#unfinished.splice(0), part]));
      start = end;
    }
    if (start < bytes.length) this.#unfinished.push(bytes.subarray(start));
  }

  /** Only for a tool that ended well. After a failure the last line may be cut short, and the next read has it whole. */
  end(): void {
    if (this.#unfinished.length > 0) this.write(Buffer.of(LINE_FEED));
  }

  #take(line: Buffer): void {
    const [, wall, fraction = '', zone = ''] = TIMESTAMP.exec(line.toString('latin1', 0, MAX_TIMESTAMP_BYTES)) ?? [];
    const second = wall === undefined ? NaN : this.#secondOf(wall + zone);
    if (Number.isNaN(second)) this.remarks = (this.remarks + line.toString()).slice(-MAX_REMARKS);
    else this.#onLine(line, { second, nanosecond: Number(fraction.padEnd(9, '0')) });
  }

  #secondOf(text: string): number {
    if (text !== this.#cachedText) this.#cachedSecond = Date.parse((this.#cachedText = text)) / 1000;
    return this.#cachedSecond;
  }
}
