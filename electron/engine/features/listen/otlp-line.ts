// An OpenTelemetry record as the store holds it. See shared/format/builtin/otlp-store.ts.
import type { Entry } from '../../../../shared/entry/entry.ts';
import { OTLP_STORE_MARK } from '../../../../shared/format/builtin/otlp-store.ts';
import { toIso } from '../../../../shared/time/micros.ts';
import { storedText } from './store-line.ts';

/** Keeps the fields within the part of a line that a format's header may take. */
const MAX_FIELDS_BYTES = 512 * 1024;
/** JSON leaves these as they are. */
const CONTROL = /[\x7f-\x9f\u2028\u2029]/g;

export interface Arrival {
  sender: string;
  received: string;
}

/** One character for each byte of its UTF-8. */
const asBytes = (text: string): string => (/[^\0-\x7f]/.test(text) ? Buffer.from(text).toString('latin1') : text);

const escapeControl = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** `maxBytes` limits the message and each value. The line has one character for each byte. */
export function recordLine(entry: Entry, arrival: Arrival, maxBytes: number): { line: string; isCut: boolean } {
  let isCut = false;
  function fit(text: string): string {
    if (Buffer.byteLength(text) <= maxBytes) return text;
    isCut = true;
    // As part of a stream, a character that is cut in two is left out.
    return new TextDecoder().decode(Buffer.from(text).subarray(0, maxBytes), { stream: true });
  }

  let pairs = '';
  for (const [name, value] of entry.fields) {
    const json = `${JSON.stringify(name)}:${JSON.stringify(typeof value === 'string' ? fit(value) : value)}`;
    const pair = asBytes(json.replace(CONTROL, escapeControl));
    if (pairs.length + pair.length > MAX_FIELDS_BYTES) isCut = true;
    else pairs += pairs === '' ? pair : `,${pair}`;
  }
  const { text, isEscaped } = storedText(asBytes(fit(entry.message)));
  const { time, level } = entry;
  const receipt = [isCut && 'cut', time === null && 'untimed', isEscaped && 'escaped'].filter(Boolean).join(',');
  const head = `${time === null ? arrival.received : toIso(time)} ${OTLP_STORE_MARK} ${level ?? '-'}`;
  return { line: `${head} ${arrival.sender} ${arrival.received} ${receipt || '-'} {${pairs}} ${text}\n`, isCut };
}
