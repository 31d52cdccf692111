/** Also a remote source's address. */
const ABSOLUTE_PATH = /^(?:(?:~|[a-z]:)?[/\\]|(?!file:)[a-z][a-z\d+]+:\/\/)/i;

/** Removes the quotes or `file://` prefix that a shell, file manager or address bar adds to a copied path. */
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

/** The path that an edit of the input means. An absolute path pasted after a folder replaces that folder. */
export function enteredPath(before: string, after: string): string {
  const isAdded = /[/\\]$/.test(before) && after.startsWith(before);
  const entered = isAdded ? after.slice(before.length) : after;
  // Editing a path must leave its spaces and quotes alone.
  if (!isAdded && ABSOLUTE_PATH.test(entered)) return entered;
  const path = unwrapped(entered);
  return ABSOLUTE_PATH.test(path) ? path : after;
}

/** Patterns are separated by commas or spaces, except inside braces, as in `*.{log,txt}`. */
export const splitPatterns = (text: string): string[] => text.match(/(?:\{[^}]*\}|[^\s,])+/g) ?? [];
