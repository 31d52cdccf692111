const WHOLE_PATH = /^(?:~|[a-z]:)?[/\\]/i;

/** As a shell, a file manager or an address bar puts a path on the clipboard. */
function unwrapped(text: string): string {
  const bare = text.trim().replace(/^(["'])(.*)\1$/, '$2');
  if (!bare.startsWith('file:///')) return bare;
  const path = bare.replace(/^file:\/\/(?:\/(?=[a-z]:))?/i, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The path meant by a change of the text. A whole path takes the place of a folder that it was entered after. */
export function enteredPath(before: string, after: string): string {
  const isAdded = /[/\\]$/.test(before) && after.startsWith(before);
  const entered = isAdded ? after.slice(before.length) : after;
  // Editing a path must leave its spaces and quotes alone.
  if (!isAdded && WHOLE_PATH.test(entered)) return entered;
  const path = unwrapped(entered);
  return WHOLE_PATH.test(path) ? path : after;
}

/** Patterns are parted by commas or spaces, except inside braces, as in `*.{log,txt}`. */
export const splitPatterns = (text: string): string[] => text.match(/(?:\{[^}]*\}|[^\s,])+/g) ?? [];
