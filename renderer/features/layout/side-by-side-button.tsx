import { Columns2 } from 'lucide-react';
import type { Tab } from '../../model/tab/tab.ts';
import { shownWith, sideBySide } from '../../model/tabs/side-by-side.ts';
import { tabs, type Slot } from '../../model/tabs/tabs.ts';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { focusOn } from '../../platform/focus.ts';
import { notify } from '../../platform/stores/notices.ts';
import { Overlay } from '../../ui/controls/overlay.ts';
import { Popover } from '../../ui/controls/popover.tsx';
import { useStore } from '../../ui/state/store.ts';
import { TabChoices } from './tab-choices.tsx';

const chooser = new Overlay();

const otherSlots = (tab: Tab): Slot[] => tabs.state.slots.filter((slot) => slot !== tab);

/** Asks which log to show only when there is a choice. */
export function toggleSideBySide(tab: Tab): void {
  const others = otherSlots(tab);
  if (shownWith(tab).length > 1) sideBySide.close();
  else if (others.length === 0) notify('Open a second log to show beside this one.');
  else if (others.length === 1) sideBySide.open(tab, others[0]!);
  else chooser.toggle();
}

function showBeside(tab: Tab, other: Slot): void {
  chooser.hide();
  sideBySide.open(tab, other);
  focusOn('table');
}

export function SideBySideButton() {
  const { slots, active } = useStore(tabs);
  useStore(sideBySide);
  if (!active || slots.length < 2) return null;
  const isShown = shownWith(active).length > 1;
  return (
    <Popover
      overlay={chooser}
      label="Side by side"
      trigger={(props) => (
        <CommandButton
          {...(slots.length > 2 && !isShown ? props : null)}
          icon={Columns2}
          command="sideBySide"
          aria-pressed={isShown}
        />
      )}
    >
      <TabChoices
        slots={otherSlots(active)}
        placeholder="Show beside this log"
        onChoose={(slot) => showBeside(active, slot)}
      />
    </Popover>
  );
}
