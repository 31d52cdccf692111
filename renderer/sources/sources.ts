import type { LogState, SourceState } from '../../shared/api/model.ts';
import type { Tab } from '../tabs/tab.ts';
import { counted } from '../text/write-number.ts';

const COLOURS = 8;

/** The value of `data-colour` for a set. */
export const colourOf = (set: number): number => set % COLOURS;

export const totalBytes = (sources: readonly SourceState[]): number =>
  sources.reduce((sum, { bytes }) => sum + bytes, 0);

/** For each set, its files, oldest first. */
export function filesBySet({ sets, sources }: LogState): SourceState[][] {
  const files = sets.map((): SourceState[] => []);
  for (const source of sources) files[source.set]?.push(source);
  return files.map((own) => own.sort((a, b) => a.lineage - b.lineage));
}

/** A file by its name when it was opened. After a rotation several have had one name, so those are numbered. */
export function fileLabels({ sources }: LogState): string[] {
  const lineagesByName = new Map<string, number[]>();
  for (const { name, lineage } of sources) lineagesByName.set(name, [...(lineagesByName.get(name) ?? []), lineage]);
  return sources.map(({ name, lineage }) => {
    const namesakes = lineagesByName.get(name)!;
    const later = namesakes.filter((other) => other > lineage).length;
    return later === 0 ? name : `${name} (${counted(later, 'rotation', 'rotations')} ago)`;
  });
}

export function switchSets(tab: Tab, sets: readonly number[], on: boolean): void {
  const hidden = new Set(tab.view.wanted.hidden);
  for (const set of sets) {
    if (on) hidden.delete(set);
    else hidden.add(set);
  }
  void tab.view.change({ hidden: [...hidden] });
}

export function showOnly(tab: Tab, set: number): void {
  void tab.view.change({ hidden: [...tab.log.state.sets.keys()].filter((other) => other !== set) });
}
