import { KerfError } from '../../../../shared/errors.ts';
import { readRange, type Extent } from '../bytes/extent.ts';
import { asBuffer } from '../bytes/kernels.ts';

const SAMPLE_BYTES = 8192;
/** All control bytes but those of text: from BEL to CR, and ESC. */
const CONTROLS = /\0+|[\x01-\x06\x0e-\x1a\x1c-\x1f]/g;

/** Text has next to no control bytes. A run of NULs, as a crash leaves, counts once. */
export function isBinary(bytes: Uint8Array): boolean {
  const text = asBuffer(bytes).toString('latin1', 0, SAMPLE_BYTES);
  const found = text.match(CONTROLS) ?? [];
  const controls = found.length;
  const others = text.length - found.join('').length;
  return controls >= 3 && controls >= others / 16;
}

/** By their first bytes: the binary files that people take for logs, and how each becomes text. */
const KNOWN_KINDS: [signature: RegExp, what: string, advice: string][] = [
  [/^0\0\0\0LfLe/, 'an event log of Windows XP or 2003', 'Convert it first (wevtutil epl FILE NEW.evtx /lf).'],
  [/^SQLite format 3\0/, 'a SQLite database', 'Export its rows as CSV or JSON first.'],
  [/^(?:7z\xbc\xaf|Rar!|\x1f\x9d|\]\0\0|LZIP)/, 'compressed in a way that Kerf cannot read', 'Decompress it first.'],
];

export class BinaryFileError extends KerfError {
  constructor(path: string, head: Uint8Array) {
    const start = String.fromCharCode(...head.subarray(0, 16));
    const [, what = 'not a text log', advice = 'Export it as text first.'] =
      KNOWN_KINDS.find(([signature]) => signature.test(start)) ?? [];
    super('failure', `Cannot read ${path}: it is a binary file, ${what}. ${advice}`);
  }
}

export function refuseBinary(extent: Extent): void {
  const head = readRange(extent, extent.start, extent.start + SAMPLE_BYTES);
  if (isBinary(head)) throw new BinaryFileError(extent.byteSource.label, head);
}
