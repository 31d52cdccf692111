// Lines that say nothing: blank ones, and rules such as `=====`. A message begins at its first line that is neither.
import type { Span } from './line-text.ts';

const LINE_FEED = 10;
const DECORATION = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\s=*#_~+|-]/.test(String.fromCharCode(code))),
);

export function isDecoration({ bytes, start, end }: Span): boolean {
  let at = start;
  while (at < end && DECORATION[bytes[at]!] === 1) at++;
  return at === end;
}

/** Where the first line of `text[0, end)` that says something begins; 0 if none does. */
export function startOfContent(text: string, end: number): number {
  let lineStart = 0;
  for (let at = 0; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === LINE_FEED) lineStart = at + 1;
    else if (DECORATION[code] !== 1) return lineStart;
  }
  return 0;
}
