import { cancelledError } from '../../../../shared/errors.ts';
import type { Source } from './source.ts';

/** Resolves to the ascending offsets of the entries in `[from, until)` that belong to matching groups. */
export type OffsetList = (source: Source, from: number, until: number, signal: AbortSignal) => Promise<Float64Array>;

const lists = new Map<number, OffsetList>();
let lastId = 0;

/** A filter is plain data that goes to any thread, so it names a list by an id. See `Filter.among`. */
export function registerOffsetList(list: OffsetList): { id: number; unregister(): void } {
  const id = ++lastId;
  lists.set(id, list);
  return { id, unregister: () => void lists.delete(id) };
}

export async function readOffsetList(id: number, ...range: Parameters<OffsetList>): Promise<Float64Array> {
  const list = lists.get(id);
  if (!list) throw cancelledError();
  return list(...range);
}
