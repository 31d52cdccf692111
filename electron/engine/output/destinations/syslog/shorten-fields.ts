// Makes RFC 5424 structured data smaller, and keeps it valid.
import { cutMark, endWithin, storedSize, type ByteText } from './stored-size.ts';

export interface Parameter {
  element: string;
  name: string;
  /** With its escapes. */
  value: ByteText;
  size: number;
}

/** A value that is shortened further says nothing, so whole fields are dropped instead. */
const MIN_VALUE_BYTES = 64;
/** The element that counts the dropped fields. */
const CUT_ELEMENT = 'cut@32473';
const NO_DATA = '-';

function closingQuote(text: ByteText, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** Reads the structured data that `messageWriter` wrote at `start`, in which every element has a parameter. */
export function readParameters(text: ByteText, start: number): { parameters: Parameter[]; end: number } {
  const parameters: Parameter[] = [];
  let at = start;
  while (text[at] === '[') {
    const element = text.slice(at + 1, text.indexOf(' ', at));
    at += 1 + element.length;
    while (text[at] === ' ') {
      const equals = text.indexOf('=', at);
      const end = closingQuote(text, equals + 2);
      const value = text.slice(equals + 2, end);
      parameters.push({ element, name: text.slice(at + 1, equals), value, size: storedSize(value) });
      at = end + 1;
    }
    at++;
  }
  return { parameters, end: at === start ? start + NO_DATA.length : at };
}

function shortenValue({ value, size }: Parameter, cap: number): ByteText {
  if (size <= cap) return value;
  const mark = cutMark(value.replace(/\\(.)/g, '$1').length);
  const kept = value.slice(0, endWithin(value, 0, cap - mark.length));
  let backslashes = 0;
  while (kept[kept.length - 1 - backslashes] === '\\') backslashes++;
  // After an odd number of them, the cut has fallen inside an escape.
  return kept.slice(0, kept.length - (backslashes % 2)) + mark;
}

function writeParameters(parameters: readonly Parameter[], cap: number): ByteText {
  const elements = new Map<string, ByteText>();
  for (const parameter of parameters) {
    const { element, name } = parameter;
    elements.set(element, `${elements.get(element) ?? ''} ${name}="${shortenValue(parameter, cap)}"`);
  }
  return [...elements].map(([element, text]) => `[${element}${text}]`).join('') || NO_DATA;
}

/** The size of the structured data if no value is larger than `cap`. */
function sizeWithCap(parameters: readonly Parameter[], cap: number): number {
  let total = 0;
  for (const element of new Set(parameters.map((parameter) => parameter.element))) total += `[${element}]`.length;
  for (const { name, size } of parameters) total += ` ${name}=""`.length + Math.min(size, cap);
  return total;
}

/** The largest number from `min` to `max` that passes a test which all smaller ones pass too; else `min`. */
function largestPassing(min: number, max: number, passes: (number: number) => boolean): number {
  let [low, high] = [min, max];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The smallest parameters that fit the budget together, in their order, and one that counts the others. */
function dropLargest(parameters: readonly Parameter[], budget: number): Parameter[] {
  const smallestFirst = parameters.toSorted((a, b) => a.size - b.size);
  function keeping(count: number): Parameter[] {
    const kept = new Set(smallestFirst.slice(0, count));
    const value = String(parameters.length - count);
    const marker = { element: CUT_ELEMENT, name: 'droppedFields', value, size: value.length };
    return [...parameters.filter((parameter) => kept.has(parameter)), marker];
  }
  const fits = (count: number): boolean => sizeWithCap(keeping(count), MIN_VALUE_BYTES) <= budget;
  return keeping(largestPassing(0, parameters.length - 1, fits));
}

/**
 * Shortens the largest values, all to the same size, until the structured data fits. It exceeds `budget` only where not
 * even the count of dropped fields fits.
 */
export function shortenFields(parameters: readonly Parameter[], budget: number): ByteText {
  if (parameters.length === 0) return NO_DATA;
  const kept = sizeWithCap(parameters, MIN_VALUE_BYTES) <= budget ? parameters : dropLargest(parameters, budget);
  const cap = largestPassing(MIN_VALUE_BYTES, budget, (size) => sizeWithCap(kept, size) <= budget);
  return writeParameters(kept, cap);
}
