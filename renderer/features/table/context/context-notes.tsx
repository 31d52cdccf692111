import { Timer, UnfoldVertical } from 'lucide-react';
import { writeTime } from '../../../model/log/write-time.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ViewNote } from '../../layout/view-strip.tsx';
import { contextOf } from './context.ts';

export function ContextNote({ tab }: TabProps) {
  const context = contextOf(tab);
  const viewId = useStore(tab.view, ({ scan }) => scan?.id);
  const shownIn = useStore(context, (state) => state.shownIn);
  if (shownIn !== viewId) return null;
  return (
    <ViewNote icon={UnfoldVertical} text="With context" undoLabel="Hide the context" onUndo={() => context.hide()} />
  );
}

export function ElapsedNote({ tab }: TabProps) {
  const context = contextOf(tab);
  const origin = useStore(context, (state) => state.origin);
  const zone = useStore(displayZone);
  if (!origin) return null;
  return (
    <ViewNote
      icon={Timer}
      text={`Elapsed since ${writeTime(origin.time, zone)}`}
      undoLabel="Measure from the previous row"
      onUndo={() => context.countFrom(null)}
    />
  );
}
