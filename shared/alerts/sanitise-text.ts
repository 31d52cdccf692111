// Sanitises log text for destinations that interpret some characters, such as terminals, mail headers and chat.
import { withoutAnsi } from '../text/ansi.ts';

/** All controls but tab and line feed, the line and paragraph separators, and the marks that reorder text. */
const INVISIBLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Removes ANSI codes, and replaces characters that could move a cursor or hide text with `\uXXXX` escapes. */
export const sanitise = (text: string): string =>
  withoutAnsi(text)
    .replace(/\r+(\n|$)/g, '$1')
    .replace(INVISIBLE, (invisible) => `\\u${invisible.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Truncates to `maxLength` UTF-16 units, which also bounds the length in code points. */
export function truncate(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export const oneLine = (text: string, maxLength = 200): string =>
  truncate(sanitise(text).replace(/\s+/g, ' ').trim(), maxLength);

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export const escapeHtml = (text: string): string => text.replace(/[&<>]/g, (mark) => ENTITIES[mark]!);
