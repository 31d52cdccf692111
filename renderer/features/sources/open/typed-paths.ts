import { isAddress } from '../../../../shared/source/source-address.ts';

const ABSOLUTE_PATH = /^(?:~|[a-z]:)?[/\\]/i;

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

/** The path that an edit of the input means. An absolute path or an address pasted after a folder replaces that folder. */
export function enteredPath(before: string, after: string): string {
  const isAdded = /[/\\]$/.test(before) && after.startsWith(before);
  const entered = isAdded ? after.slice(before.length) : after;
  // Editing a path must leave its spaces and quotes alone.
  if (!isAdded && (ABSOLUTE_PATH.test(entered) || isAddress(entered))) return entered;
  const path = unwrapped(entered);
  if (isAddress(path)) return path;
  // A scheme that is typed after a folder replaces it too, and its second slash is not the root.
  const scheme = /(?:^|[/\\])([a-z][a-z\d+]+:\/\/)$/.exec(after)?.[1];
  if (scheme !== undefined && isAddress(scheme)) return scheme;
  // A path that is pasted after a host's folder is one of that host.
  if (isAdded && isAddress(before)) return path.startsWith('/') ? /^[^/]*\/\/[^/]*/.exec(before)![0] + path : after;
  return ABSOLUTE_PATH.test(path) ? path : after;
}

/** Patterns are separated by commas or spaces, except inside braces, as in `*.{log,txt}`. */
export const splitPatterns = (text: string): string[] => text.match(/(?:\{[^}]*\}|[^\s,])+/g) ?? [];
