/** Escapes control characters, so that a log's text stays on one line and cannot control a terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (letter) =>
    letter === '\n' ? '\\n' : `\\x${letter.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
