import type { Entry } from '../../../../../shared/entry/entry.ts';

type Fields = Entry['fields'];

/**
 * The fields under the names that a receiver allows. A name that needs no change keeps its field; a changed one that is
 * taken gets `_2`, `_3` and so on, so that no value is lost.
 */
export function renameFields(fields: Fields, allowedName: (name: string) => string): Fields {
  const renamed: Fields = new Map();
  for (const [name, value] of fields) {
    const wanted = allowedName(name);
    let free = wanted;
    if (wanted !== name)
      for (let count = 2; fields.has(free) || renamed.has(free); count++) free = `${wanted}_${count}`;
    renamed.set(free, value);
  }
  return renamed;
}

/** For document stores, which read a dot as a path and a leading `$` as an operator. */
export const documentFieldName = (name: string): string => name.replace(/^\s*$|^\$|[.\0\p{Cs}]/gu, '_');
