import type { LogState, SourceState } from '../../../../shared/api/model.ts';
import type { Tab } from '../../../model/tab/tab.ts';

/** For each set, its files, oldest first. */
export function filesBySet({ sets, sources }: LogState): SourceState[][] {
  const files = sets.map((): SourceState[] => []);
  for (const source of sources) files[source.set]?.push(source);
  return files.map((own) => own.sort((a, b) => a.lineage - b.lineage));
}

export function switchSets(tab: Tab, sets: readonly number[], on: boolean): void {
  const hidden = new Set(tab.view.requested.hidden);
  for (const set of sets) {
    if (on) hidden.delete(set);
    else hidden.add(set);
  }
  void tab.view.change({ hidden: [...hidden] });
}

export function showOnly(tab: Tab, set: number): void {
  void tab.view.change({ hidden: [...tab.log.state.sets.keys()].filter((other) => other !== set) });
}
