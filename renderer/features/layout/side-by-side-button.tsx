import { Columns2 } from 'lucide-react';
import type { Tab } from '../../model/tab/tab.ts';
import { shownWith, sideBySide } from '../../model/tabs/side-by-side.ts';
import { nameOfSlot, tabs, type Slot } from '../../model/tabs/tabs.ts';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { focusOn } from '../../platform/focus.ts';
import { notify } from '../../platform/stores/notices.ts';
import { ChoiceList } from '../../ui/controls/choice-list.tsx';
import { Overlay } from '../../ui/controls/overlay.ts';
import { Popover } from '../../ui/controls/popover.tsx';
import { useStore } from '../../ui/state/store.ts';
import { splitPath } from '../../ui/text/split-path.ts';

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

function LogChoices({ tab }: { tab: Tab }) {
  const others = otherSlots(tab);
  const choices = others.map((slot, index) => ({
    // A value is searched too, so it is one that nobody types.
    value: '\0'.repeat(index + 1),
    label: nameOfSlot(slot),
    note: splitPath(slot.files.paths[0] ?? '').folder,
  }));
  function choose(value: string | null): void {
    chooser.hide();
    sideBySide.open(tab, others[choices.findIndex((choice) => choice.value === value)]!);
    focusOn('table');
  }
  return (
    <ChoiceList label="Log" placeholder="Show beside this log" choices={choices} chosen={null} onChoose={choose} />
  );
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
      <LogChoices tab={active} />
    </Popover>
  );
}
