/** A path's folder, with its closing separator, and its last name. Either kind of slash separates. */
export function splitPath(path: string): { folder: string; name: string } {
  const cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
  return { folder: path.slice(0, cut), name: path.slice(cut) };
}

export function withSeparator(folder: string): string {
  if (/[/\\]$/.test(folder)) return folder;
  return folder + (folder.startsWith('/') ? '/' : '\\');
}
