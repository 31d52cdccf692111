// The values of typed fields. Text that does not fit its type stays as it is, so nothing is lost.
import type { FieldValue } from '../../../entry/entry.ts';
import { withoutFloatError } from '../../../text/float-error.ts';
import { readDuration } from '../../../time/duration.ts';
import { MILLISECOND } from '../../../time/micros.ts';

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** A leading zero rules thousands out: `0,125` is a fraction. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:[,_]\d{3})+(?:\.\d+)?$/;

function numberIn(text: string): number | null {
  const trimmed = text.trim();
  const plain = GROUPED.test(trimmed) ? trimmed.replace(/[,_]/g, '') : trimmed.replace(',', '.');
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : null;
}

export function asInteger(text: string): FieldValue {
  const number = /^\s*0x[\da-f]+\s*$/i.test(text) ? Number(text) : numberIn(text);
  return Number.isSafeInteger(number) ? number : text;
}

export const asFloat = (text: string): FieldValue => numberIn(text) ?? text;

export function asBoolean(text: string): FieldValue {
  if (/^(?:true|t|yes|y|on|1)$/i.test(text.trim())) return true;
  return /^(?:false|f|no|n|off|0)$/i.test(text.trim()) ? false : text;
}

/** `250ms`, `1h 30m` or `00:01:02.5`. A bare number is taken to be milliseconds already. */
export function asMilliseconds(text: string): FieldValue {
  const clock = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text.trim());
  const micros = readDuration(clock ? `${clock[1]}h ${clock[2]}m ${clock[3]}s` : text);
  return micros === null ? asFloat(text) : withoutFloatError(micros / MILLISECOND);
}

/** `kB` counts in thousands; `KiB`, and a bare `K` as `ls` and the JVM write it, in 1024s. */
export function asBytes(text: string): FieldValue {
  const [, amount = '', prefix, binary, unit] = /^([\d.,_]+) *(?:([kmgtp])(i)?)?(b|bytes?)?$/i.exec(text.trim()) ?? [];
  const number = numberIn(amount);
  if (number === null) return text;
  const power = prefix === undefined ? 0 : 'kmgtp'.indexOf(prefix.toLowerCase()) + 1;
  return Math.round(number * (binary === undefined && unit !== undefined ? 1000 : 1024) ** power);
}
