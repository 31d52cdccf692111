import { basename, dirname, resolve, sep } from 'node:path';
import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { resolveSource } from '../../io/system/resolve-source.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import type { Source } from '../../core/source/source.ts';
import type { RotationSet } from './source-slots.ts';
import { readRotatedName } from '../../../../shared/source/rotated-names.ts';

export type OverridesFor = (set: { key: string; name: string }) => ParseOverrides;

/** The rotation sets of a log, in the order in which they were found. */
export class RotationSets {
  readonly all: RotationSet[] = [];

  readonly #byKey = new Map<string, RotationSet>();
  readonly #overridesFor: OverridesFor;

  constructor(overridesFor: OverridesFor) {
    this.#overridesFor = overridesFor;
  }

  find(key: string): RotationSet | undefined {
    return this.#byKey.get(key);
  }

  overridesOf(key: string, name: string): ParseOverrides {
    return this.find(key)?.overrides ?? this.#overridesFor({ key, name });
  }

  obtain(key: string, name: string): RotationSet {
    let set = this.find(key);
    if (!set) {
      set = {
        id: this.all.length,
        key,
        name,
        overrides: this.overridesOf(key, name),
        stream: null,
        lost: [],
        losses: 0,
      };
      this.#byKey.set(key, set);
      this.all.push(set);
    }
    return set;
  }

  /** The members of an archive form sets of their own. */
  ofArchived(source: Source, input: OpenedInput): RotationSet {
    const folder = source.name.slice(0, source.name.lastIndexOf('/') + 1);
    const { base } = readRotatedName(source.name.slice(folder.length), (name) =>
      input.sources.some((other) => other.name === folder + name),
    );
    return this.obtain(`${resolveSource(input.path)}/${folder}${base}`, folder + base);
  }
}

/**
 * What to put before the names from each path so that they differ: nothing, or the folder that tells `web1/app.log`
 * from `web2/app.log`.
 */
export function namePrefixes(paths: readonly string[], isFolder: (path: string) => boolean): string[] {
  const folders = paths.map((path) => resolve(isFolder(path) ? path : dirname(path)));
  const names = paths.map((path) => (isFolder(path) ? '' : basename(path)));
  const tail = (folder: string, length: number): string => folder.split(sep).slice(-length).join('/');
  const foldersByName = new Map<string, Set<string>>();
  for (const [index, name] of names.entries())
    foldersByName.set(name, (foldersByName.get(name) ?? new Set<string>()).add(folders[index]!));
  return folders.map((folder, index) => {
    const otherFolders = [...foldersByName.get(names[index]!)!].filter((other) => other !== folder);
    if (otherFolders.length === 0) return '';
    let length = 1;
    while (otherFolders.some((other) => tail(other, length) === tail(folder, length))) length++;
    return `${tail(folder, length)}/`;
  });
}
