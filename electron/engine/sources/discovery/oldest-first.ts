import { basename, dirname, join } from 'node:path';
import { compareGenerations, readRotatedName } from '../../../../shared/source/rotated-names.ts';

/** A shell's `app.log*` lists a rotation set newest first. Each set is sorted within the indexes that it occupied. */
export function oldestFirst(paths: readonly string[]): string[] {
  const all = new Set(paths);
  const files = paths.map((path) => {
    const name = basename(path);
    const rotated = readRotatedName(name, (other) => all.has(join(dirname(path), other)));
    return { ...rotated, name, path, key: join(dirname(path), rotated.base) };
  });
  const bySet = new Map<string, typeof files>();
  for (const file of files) bySet.set(file.key, [...(bySet.get(file.key) ?? []), file]);
  for (const set of bySet.values()) set.sort(compareGenerations);
  return files.map(({ key }) => bySet.get(key)!.shift()!.path);
}
