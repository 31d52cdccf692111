import type { LogState } from '../../../../shared/api/model.ts';
import { MAX_COUNTED_FIELDS } from '../../../../shared/api/stats-model.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import { Store } from '../../../ui/state/store.ts';

const OPEN_AT_FIRST = 4;

/** The fields to list: the level, the source where there are several, then the log's own, the most telling first. */
export function fieldNames({ levelled, sets, fields }: LogState): string[] {
  const own = fields.toSorted((a, b) => Number(b.suggested) - Number(a.suggested)).map(({ name }) => name);
  return [...new Set([...(levelled ? ['level'] : []), ...(sets.length > 1 ? ['source'] : []), ...own])];
}

/** The fields that are unfolded, oldest first; only those are counted. Null until the user has chosen. */
class OpenFields extends Store<{ chosen: string[] | null }> {
  constructor() {
    super({ chosen: null });
  }

  among(names: string[]): string[] {
    return this.state.chosen?.filter((name) => names.includes(name)) ?? names.slice(0, OPEN_AT_FIRST);
  }

  /** One too many folds the one that has been open longest. */
  toggle(name: string, names: string[]): void {
    const open = this.among(names);
    const chosen = open.includes(name) ? open.filter((other) => other !== name) : [...open, name];
    this.set({ chosen: chosen.slice(-MAX_COUNTED_FIELDS) });
  }
}

export const openFieldsOf = perTab(() => new OpenFields());
