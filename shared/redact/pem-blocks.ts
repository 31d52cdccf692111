import { matchAt } from '../text/match-at.ts';
import { matchesOf, spanAt, type Span } from './span.ts';

const MARKER = /-----(BEGIN|END) [A-Z\d ]{1,60}-----/g;
/** What is left of a block that was cut short. */
const OPEN_BODY = /(?:(?:\s|\\[nr]|#012){1,40}[A-Za-z\d+/=]{16,}){1,2000}/y;
/** A full base64 line of a block, which a filter or a line-by-line logger has separated from its markers. */
const LONE_LINE = /(?<!\S)(?:[A-Za-z\d+/]{64}|[A-Za-z\d+/]{70})(?=\r?$)/gm;

/** Whether a block is open after `text`, given whether one was before it. */
export function leavesBlockOpen(text: string, wasOpen: boolean): boolean {
  const last = text.includes('-----') ? matchesOf(MARKER, text).at(-1) : undefined;
  return last ? last[1] === 'BEGIN' : wasOpen;
}

/** The end of a line that may go on with an open block: base64, or a header such as `DEK-Info: …`. */
export const blockLineOf = (line: string): string | undefined =>
  /(?:^|\s)([A-Za-z\d+/]{16,}={0,2}|[A-Za-z\d+/]+={1,2})$|^([A-Za-z\d+/]{4,})$|(?:Proc-Type|DEK-Info): (\S+)$/
    .exec(line.slice(-200))
    ?.slice(1)
    .find(Boolean);

function bodyAfter(text: string, start: number, next: RegExpExecArray | undefined): string {
  if (next?.[1] === 'END') return text.slice(start, next.index);
  return matchAt(OPEN_BODY, text, start)?.[0] ?? '';
}

/** The markers stay, so that the reader knows what stood there. */
export function addPemBlocks(text: string, spans: Span[]): void {
  const mayHaveLine = text.length >= 64 && (text.includes('\n') || !text.includes(' ', text.length - 64));
  if (mayHaveLine && /(?:^|\s)[A-Za-z\d+/]{64}/.test(text)) {
    for (const { 0: line, index } of matchesOf(LONE_LINE, text))
      if (/[G-Z]/.test(line) && /[g-z]/.test(line) && /\d/.test(line)) spans.push(spanAt(index, line, 'secret'));
  }
  if (!text.includes('-----BEGIN ')) return;
  const markers = matchesOf(MARKER, text);
  for (const [number, marker] of markers.entries()) {
    if (marker[1] !== 'BEGIN') continue;
    const start = marker.index + marker[0].length;
    const body = bodyAfter(text, start, markers[number + 1]);
    const value = body.trim();
    if (value) spans.push(spanAt(start + body.indexOf(value), value, 'secret', value.replaceAll('\r', '')));
  }
}
