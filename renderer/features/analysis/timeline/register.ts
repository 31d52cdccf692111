import { flushSync } from 'react-dom';
import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { strips } from '../../layout/regions.tsx';
import { TimelineStrip } from './timeline.tsx';
import { timelineStrip, zoomOf } from './timeline-state.ts';

function enterTimeline(): void {
  if (!timelineStrip.state.shown) flushSync(() => timelineStrip.toggle());
  focusOn('timeline');
}

registerTabCommands({
  timeline: withTimestamps(() => timelineStrip.toggle()),
  enterTimeline: withTimestamps(enterTimeline),
  wholeTimeline: (tab) => zoomOf(tab).show(null),
});

strips.add(TimelineStrip, { order: 40 });
