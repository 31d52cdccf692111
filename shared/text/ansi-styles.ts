// Converts ANSI colour and weight codes into style spans over the text with the codes removed.
import { ANSI_SEQUENCE } from './ansi.ts';

export interface TextStyle {
  /** As `#rrggbb`. */
  colour?: string;
  background?: string;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
  strike?: boolean;
  inverse?: boolean;
}

/** Characters from `start` up to but not including `end`. Spans are in order and never overlap. */
export type StyleSpan = readonly [start: number, end: number, style: TextStyle];

const MAX_SPANS = 5000;
/**
 * Each message line that is not found in the raw text costs a search of that whole text, so their number is limited.
 */
const MAX_UNLOCATED_LINES = 20;

// prettier-ignore
const BASIC_COLOURS = [
  '#30343c', '#c8282f', '#1f8a3c', '#b07a00', '#2a62d4', '#a83cb4', '#0c8596', '#c4c8d0',
  '#6c7380', '#f2555a', '#3fbf62', '#e6b422', '#5c98ff', '#d96ee6', '#35bfd2', '#ffffff',
];

// prettier-ignore
const SWITCHES: Record<number, TextStyle> = {
  1: { bold: true }, 2: { dim: true }, 3: { italic: true }, 4: { underline: true }, 7: { inverse: true },
  9: { strike: true }, 21: { underline: true }, 22: { bold: false, dim: false }, 23: { italic: false },
  24: { underline: false }, 27: { inverse: false }, 29: { strike: false }, 39: { colour: '' }, 49: { background: '' },
};

function hex(channels: number[]): string {
  const isColour = channels.length === 3 && channels.every((channel) => channel <= 255);
  return isColour ? `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}` : '';
}

function indexedColour(index: number): string {
  if (index < 16) return BASIC_COLOURS[index]!;
  if (index >= 232) return hex(Array<number>(3).fill(8 + 10 * (index - 232)));
  const steps = [36, 6, 1].map((unit) => Math.floor((index - 16) / unit) % 6);
  return hex(steps.map((step) => (step === 0 ? 0 : 55 + 40 * step)));
}

/**
 * Reads the colour after SGR code 38, 48 or 58: from its colon-separated parts, or else by consuming the next
 * parameters.
 */
function extendedColour(parts: number[], following: string[]): string {
  const [space, ...values] =
    parts.length > 0 ? parts : following.splice(0, Number(following[0]) === 2 ? 4 : 2).map(Number);
  if (space === 5 && values.length > 0) return indexedColour(values[0]!);
  return space === 2 ? hex(values.slice(-3)) : '';
}

function restyled(before: TextStyle, parameters: string[]): TextStyle {
  let style = { ...before };
  while (parameters.length > 0) {
    const [code = 0, ...parts] = parameters.shift()!.split(':').map(Number);
    const tens = Math.floor(code / 10);
    const unit = code % 10;
    const layer = tens === 3 || tens === 9 ? 'colour' : 'background';
    if (code === 0) style = {};
    else if (code === 4 && parts[0] === 0) style.underline = false;
    else if (code === 58) extendedColour(parts, parameters);
    else if (code === 38 || code === 48) style[layer] = extendedColour(parts, parameters);
    else if ([3, 4, 9, 10].includes(tens) && unit < 8) style[layer] = BASIC_COLOURS[unit + (tens > 4 ? 8 : 0)];
    else Object.assign(style, SWITCHES[code]);
  }
  return Object.fromEntries(Object.entries(style).filter(([, value]) => value));
}

export function readStyles(text: string): { plain: string; spans: StyleSpan[] } {
  const spans: StyleSpan[] = [];
  let plain = '';
  let taken = 0;
  let style: TextStyle = {};
  const takeUpTo = (end: number): void => {
    const isStyled = end > taken && spans.length < MAX_SPANS && Object.keys(style).length > 0;
    if (isStyled) spans.push([plain.length, plain.length + end - taken, style]);
    plain += text.slice(taken, end);
  };
  for (const { 0: sequence, index } of text.matchAll(ANSI_SEQUENCE)) {
    takeUpTo(index);
    taken = index + sequence.length;
    const parameters = /^.\[([\d;:]*)m$/.exec(sequence)?.[1];
    if (parameters !== undefined) style = restyled(style, parameters.split(';'));
  }
  takeUpTo(text.length);
  return { plain, spans };
}

const ESCAPED_ESCAPE = /\\u001b/i;

/** Undoes JSON string escapes, since Docker's files and JSON logs write the escape character as `\u001b`. */
const unescaped = (text: string): string =>
  text.replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g, (escape) => JSON.parse(`"${escape}"`) as string);

/**
 * The style spans of a parsed message. It has no ANSI codes left, so each of its lines is looked up in the raw text.
 */
export function messageStyles(raw: string, message: string): StyleSpan[] {
  if (!raw.includes('\x1b') && !ESCAPED_ESCAPE.test(raw)) return [];
  const { plain, spans } = readStyles(raw.includes('\x1b') ? raw : unescaped(raw));
  const styles: StyleSpan[] = [];
  let lineStart = 0;
  let searched = 0;
  let nextSpan = 0;
  let unlocated = 0;
  for (const line of message.split('\n')) {
    // Search the first line from its end: a short message may also occur in the header before it.
    const inFirstLine = lineStart === 0 ? plain.split(/[\r\n]/, 1)[0]!.lastIndexOf(line) : -1;
    const at = inFirstLine >= 0 ? inFirstLine : plain.indexOf(line, searched);
    if (at < 0 && ++unlocated > MAX_UNLOCATED_LINES) break;
    if (at >= 0 && line !== '') {
      searched = at + line.length;
      while (nextSpan < spans.length && spans[nextSpan]![1] <= at) nextSpan++;
      for (let index = nextSpan; index < spans.length && spans[index]![0] < searched; index++) {
        const [start, end, style] = spans[index]!;
        styles.push([lineStart + Math.max(start, at) - at, lineStart + Math.min(end, searched) - at, style]);
      }
    }
    lineStart += line.length + 1;
  }
  return styles;
}
