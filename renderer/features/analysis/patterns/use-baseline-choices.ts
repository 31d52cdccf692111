import { useCallback } from 'react';
import type { FileRequest } from '../../../../shared/api/launch.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { nameOfSlot, tabs } from '../../../model/tabs/tabs.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { settings } from '../../../platform/stores/settings.ts';
import type { Choice } from '../../../ui/controls/choice-list.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { splitPath } from '../../../ui/text/split-path.ts';
import { patternSelectionOf } from './pattern-selection.ts';

/** Of a large folder only the latest files are listed. Any other can be typed. */
const MAX_NEIGHBOURS = 200;

const keyOf = ({ paths }: FileRequest): string => paths.join('\n');

/** The logs that a tab may be compared with: other tabs, the files beside it, and recent ones. */
export function useBaselineChoices(tab: Tab): { choices: Choice[]; filesOf(value: string): FileRequest } {
  const slots = useStore(tabs, (state) => state.slots);
  const recentPaths = useStore(settings, (state) => state.recentPaths);
  const baselines = useStore(patternSelectionOf(tab), (state) => state.baselines);
  const { folder } = splitPath(tab.files.paths[0] ?? '');
  const listing = useAsync(
    useCallback(
      (signal: AbortSignal) => engine.call('listFolder', { path: folder || undefined }, { signal }),
      [folder],
    ),
  );
  const neighbours = (listing.value?.items ?? [])
    .filter((item) => !item.folder && !item.name.startsWith('.'))
    .sort((a, b) => b.modified - a.modified)
    .slice(0, MAX_NEIGHBOURS);

  const candidates = [
    ...slots.map((slot) => ({ files: slot.files, label: nameOfSlot(slot), note: 'Open tab' })),
    ...neighbours.map(({ path, name }) => ({ files: { paths: [path] }, label: name, note: 'Same folder' })),
    ...recentPaths.map((path) => ({ files: { paths: [path] }, label: splitPath(path).name, note: path })),
  ];
  const taken = new Set(['', ...[tab.files, ...baselines].map(keyOf)]);
  const offered = candidates.filter(({ files }) => !taken.has(keyOf(files)) && taken.add(keyOf(files)));
  return {
    choices: offered.map(({ files, label, note }) => ({ value: keyOf(files), label, note })),
    filesOf: (value) => offered.find(({ files }) => keyOf(files) === value)?.files ?? { paths: [value] },
  };
}
