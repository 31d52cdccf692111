/** How much of its end a long name keeps. Logs of one series differ there, by a date or a number. */
const TAIL_LENGTH = 14;

/** Divides a name where it may be cut short. */
export function splitName(name: string): [head: string, tail: string] {
  const characters = Array.from(new Intl.Segmenter().segment(name), ({ segment }) => segment);
  const cut = characters.length > 2 * TAIL_LENGTH ? -TAIL_LENGTH : characters.length;
  return [characters.slice(0, cut).join(''), characters.slice(cut).join('')];
}

/** For each tab that shares its name, the nearest folder that tells it from the others. Empty for the rest. */
export function folderHints(tabs: readonly { name: string; path: string }[]): string[] {
  const folders = tabs.map(({ path }) => path.split(/[/\\]/).filter(Boolean).slice(0, -1).reverse());
  return tabs.map(({ name }, own) => {
    const others = folders.filter((_, index) => index !== own && tabs[index]!.name === name);
    const differences = others.map((other) => folders[own]!.findIndex((folder, depth) => folder !== other[depth]));
    const depths = [...new Set(differences)].filter((depth) => depth >= 0).sort((one, other) => other - one);
    return depths.map((depth) => folders[own]![depth]).join('/');
  });
}
