import { ArrowLeft, ArrowRight, Hash } from 'lucide-react';
import { useActivePane } from '../../../model/tab/split.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { registerTabDialog, toolbarIcons, toolbarItems } from '../../layout/regions.tsx';
import { JumpInput } from './jump-input.tsx';
import { LineDialog, lineDialog } from './line-dialog.tsx';

function HistoryButtons({ tab }: TabProps) {
  const { back, forward } = useStore(tab.navigation);
  const own = useStore(useActivePane(tab).navigation);
  return (
    <div className="toolbar-group">
      <CommandButton icon={ArrowLeft} command="back" disabled={back.length + own.back.length === 0} />
      <CommandButton icon={ArrowRight} command="forward" disabled={forward.length + own.forward.length === 0} />
    </div>
  );
}

/** In the whole log of a split view, its own jumps are retraced first. */
function goThroughHistory(tab: Tab, way: 'back' | 'forward'): void {
  const { navigation } = tab.activePane.navigation.state[way].length > 0 ? tab.activePane : tab;
  navigation.goThroughHistory(way);
}

registerTabCommands({
  jumpToTime: withTimestamps(() => focusOn('jump')),
  goToLine: () => lineDialog.show(),
  goToStart: (tab) => tab.activePane.navigation.goToEdge('start', false),
  goToEnd: (tab) => tab.activePane.navigation.goToEdge('end', false),
  back: (tab) => goThroughHistory(tab, 'back'),
  forward: (tab) => goThroughHistory(tab, 'forward'),
});

registerTabDialog(lineDialog, LineDialog);
toolbarItems.add(JumpInput, { order: 30 });
toolbarItems.add(HistoryButtons, { order: 40 });
toolbarIcons.add(() => <CommandButton icon={Hash} command="goToLine" className="icon-button wide-only" />, {
  order: 20,
});
