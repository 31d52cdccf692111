import type { LogState } from '../../../../shared/api/model.ts';
import { MAX_COUNTED_FIELDS } from '../../../../shared/api/stats-model.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import { Store } from '../../../ui/state/store.ts';

const INITIALLY_OPEN = 4;

/** The fields to list: the level, the source if there are several, then the log's fields with suggested ones first. */
export function fieldNames({ levelled: hasLevels, sets, fields }: LogState): string[] {
  const own = fields.toSorted((a, b) => Number(b.suggested) - Number(a.suggested)).map(({ name }) => name);
  return [...new Set([...(hasLevels ? ['level'] : []), ...(sets.length > 1 ? ['source'] : []), ...own])];
}

/** The expanded fields, in the order they were expanded; only these are counted. Null until the user chooses. */
class OpenFields extends Store<{ chosen: string[] | null }> {
  constructor() {
    super({ chosen: null });
  }

  among(names: string[]): string[] {
    return this.state.chosen?.filter((name) => names.includes(name)) ?? names.slice(0, INITIALLY_OPEN);
  }

  /** Past the limit, the field that was expanded first is collapsed. */
  toggle(name: string, names: string[]): void {
    const open = this.among(names);
    const chosen = open.includes(name) ? open.filter((other) => other !== name) : [...open, name];
    this.set({ chosen: chosen.slice(-MAX_COUNTED_FIELDS) });
  }
}

export const openFieldsOf = perTab(() => new OpenFields());
