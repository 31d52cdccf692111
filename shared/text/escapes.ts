const CONTROLS: Record<string, string> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  '"': '"',
  '\\': '\\',
  '/': '/',
};

/** Undoes the escapes of a JSON string. Invalid escapes are kept, so a truncated or malformed string loses nothing. */
export function unescapeJson(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (escape, hex?: string, letter?: string) =>
    hex === undefined ? (CONTROLS[letter!] ?? escape) : String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

/** Undoes only the backslashes that protect a delimiter. */
export const unescapeQuoted = (text: string): string =>
  text.includes('\\') ? text.replace(/\\(["\\\]])/g, '$1') : text;
