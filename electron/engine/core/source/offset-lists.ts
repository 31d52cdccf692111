import { cancelledError } from '../../../../shared/errors.ts';
import type { Source } from './source.ts';

/** Waits until it is known, and gives the rising offsets of the entries in `[from, until)` that are in passing groups. */
export type OffsetList = (source: Source, from: number, until: number, signal: AbortSignal) => Promise<Float64Array>;

const lists = new Map<number, OffsetList>();
let lastId = 0;

/** A filter is plain data that goes to any thread, so it names a list by an id. See `Filter.among`. */
export function registerOffsetList(list: OffsetList): { id: number; withdraw(): void } {
  const id = ++lastId;
  lists.set(id, list);
  return { id, withdraw: () => void lists.delete(id) };
}

export async function readOffsetList(id: number, ...stretch: Parameters<OffsetList>): Promise<Float64Array> {
  const list = lists.get(id);
  if (!list) throw cancelledError();
  return list(...stretch);
}
