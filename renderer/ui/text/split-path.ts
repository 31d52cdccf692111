/** Splits a path into its folder, with the trailing separator, and its base name. Accepts both kinds of slash. */
export function splitPath(path: string): { folder: string; name: string } {
  const cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
  return { folder: path.slice(0, cut), name: path.slice(cut) };
}

export function withSeparator(folder: string): string {
  if (/[/\\]$/.test(folder)) return folder;
  return folder + (folder.startsWith('/') ? '/' : '\\');
}
