import { createScanner } from 'jsonc-parser';

const MAX_DEPTH = 64;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Indents the object or array at `start`, if it is complete and valid. Each token is copied as it was written, since
 * parsing would round long numbers, rewrite escapes and drop repeated keys.
 */
export function indentJson(text: string, start: number): { end: number; pretty: string } | null {
  const scanner = createScanner(text, true);
  scanner.setPosition(start);
  let pretty = '';
  let depth = 0;
  let previous = '';
  do {
    scanner.scan();
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (token === '' || depth > MAX_DEPTH) return null;
    const closes = token === '}' || token === ']';
    const wasOpened = previous === '{' || previous === '[';
    if (closes) depth--;
    if (previous === ',' || wasOpened !== closes) pretty += `\n${'  '.repeat(depth)}`;
    pretty += token === ':' ? ': ' : token;
    if (token === '{' || token === '[') depth++;
    previous = token;
  } while (depth > 0);
  const end = scanner.getPosition();
  return isJson(text.slice(start, end)) ? { end, pretty } : null;
}
