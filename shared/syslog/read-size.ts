import { KerfError } from '../errors.ts';
import { asBytes } from '../format/parse/fields/typed-values.ts';

/** The bytes in a size as it is typed, such as `8096` or `64KiB`. */
export function readSize(text: string | undefined, min: number, max = Infinity): number | undefined {
  const bytes = text === undefined ? undefined : asBytes(text);
  if (bytes === undefined || (typeof bytes === 'number' && bytes >= min && bytes <= max)) return bytes;
  const range = max === Infinity ? `of at least ${min} bytes, such as 10GB` : `from ${min} to ${max} bytes`;
  throw new KerfError('usage', `Cannot use "${text}" as a size. Give one ${range}.`);
}
