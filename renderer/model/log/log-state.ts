// Values derived from a log's state.
import type { LogState, SourceState } from '../../../shared/api/model.ts';
import { counted } from '../../ui/text/write-number.ts';

export const isTimed = ({ sources }: Pick<LogState, 'sources'>): boolean => sources.some(({ timed }) => timed);

/** Whether nothing more can arrive: every source is a command or a pipe, and none is running. */
export const hasEnded = ({ sets }: LogState): boolean =>
  sets.length > 0 && sets.every(({ stream }) => stream && !stream.address && stream.status !== 'running');

const COLOURS = 8;

/** The value of `data-colour` for a set. */
export const colourOf = (set: number): number => set % COLOURS;

export const totalBytes = (sources: readonly SourceState[]): number =>
  sources.reduce((sum, { bytes }) => sum + bytes, 0);

/** Labels each file by the name it had when opened. Rotated files that shared a name are numbered. */
export function fileLabels({ sources }: LogState): string[] {
  const lineagesByName = new Map<string, number[]>();
  for (const { name, lineage } of sources) lineagesByName.set(name, [...(lineagesByName.get(name) ?? []), lineage]);
  return sources.map(({ name, lineage }) => {
    const sameName = lineagesByName.get(name)!;
    const later = sameName.filter((other) => other > lineage).length;
    return later === 0 ? name : `${name} (${counted(later, 'rotation', 'rotations')} ago)`;
  });
}
