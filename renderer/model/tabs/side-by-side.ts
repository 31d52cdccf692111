import { tabKey, type StoredPair } from '../../../shared/api/workspace-model.ts';
import { notify } from '../../platform/stores/notices.ts';
import { Store } from '../../ui/state/store.ts';
import { isTimed } from '../log/log-state.ts';
import { Tab } from '../tab/tab.ts';
import { alignByTime, alignmentOf } from './scroll-together.ts';
import { SuspendedTab } from './suspended-tab.ts';
import { nameOfSlot, tabs, type Slot } from './tabs.ts';

const MIN_SHARE = 0.25;

interface State {
  /** The left and the right one. A suspended tab shows once its log is open. */
  pair: readonly [Slot, Slot] | null;
  scrollsTogether: boolean;
  /** The share of the width that the right one takes. */
  share: number;
}

function keyOf(slot: Slot): string {
  if (slot instanceof SuspendedTab) return slot.id;
  return tabKey({ files: slot.files, commands: slot.log.state.sets.flatMap(({ stream }) => stream?.command ?? []) });
}

/** Two tabs that show together whenever either is the active one. */
class SideBySide extends Store<State> {
  #leader: Tab | null = null;
  #stopLeading: (() => void)[] = [];

  open(left: Slot, right: Slot): void {
    const waiting = [left, right].filter((slot) => slot instanceof SuspendedTab);
    const stopped = waiting.find(({ needsConsent }) => needsConsent);
    if (stopped) return notify(`${nameOfSlot(stopped)} is not running. Start it in its own tab first.`);
    this.set({ pair: [left, right] });
    for (const slot of waiting) this.#wake(slot);
  }

  close(): void {
    this.set({ pair: null, scrollsTogether: false });
  }

  resize(share: number): void {
    this.set({ share: Math.max(MIN_SHARE, Math.min(share, 1 - MIN_SHARE)) });
  }

  toggleScrolling(tab: Tab): void {
    const shown = shownWith(tab);
    if (shown.length < 2) return notify('Show two logs side by side first.');
    const untimed = shown.find(({ log }) => !isTimed(log.state));
    if (untimed && !this.state.scrollsTogether) return notify(`${nameOfSlot(untimed)} has no timestamps to scroll by.`);
    this.set({ scrollsTogether: !this.state.scrollsTogether });
    this.lead(tab.activePane);
    this.#align(tab.activePane);
  }

  /** Makes the other log scroll with this pane from now on. Only one leads, so that neither chases the other. */
  lead(pane: Tab | null): void {
    if (pane === this.#leader) return;
    this.#leader = pane;
    for (const unsubscribe of this.#stopLeading.splice(0)) unsubscribe();
    if (!pane) return;
    let aligned = alignmentOf(pane);
    const onChange = (): void => {
      const before = aligned;
      aligned = alignmentOf(pane);
      if (aligned !== before) this.#align(pane);
    };
    this.#stopLeading = [pane.viewport.subscribe(onChange), pane.selection.subscribe(onChange)];
  }

  /** A suspended tab is replaced when its log opens, and a closed tab ends the pair. */
  tabsChanged(slots: readonly Slot[]): void {
    const { pair } = this.state;
    if (!pair || pair.every((slot) => slots.includes(slot))) return;
    const [left, right] = pair.map((old) =>
      old instanceof Tab ? slots.find((slot) => slot === old) : slots.find((slot) => keyOf(slot) === old.id),
    );
    if (left && right) this.set({ pair: [left, right] });
    else this.close();
  }

  storedWith(tab: Tab) {
    return {
      save: (): StoredPair | undefined => {
        const { pair, scrollsTogether, share } = this.state;
        const other = pair?.includes(tab) ? pair.find((slot) => slot !== tab) : undefined;
        return other && { other: keyOf(other), isLeft: pair![0] === tab, scrollsTogether, share };
      },
      // The tab joins the tab bar just after it is restored.
      restore: (stored: StoredPair | undefined) => stored && queueMicrotask(() => this.#restore(tab, stored)),
      subscribe: (onChange: () => void) => {
        const stop = this.subscribe(() => (tabs.state.list.includes(tab) ? onChange() : stop()));
      },
    };
  }

  #wake(slot: SuspendedTab): void {
    const stop = slot.subscribe(({ opening, error }) => {
      if (opening) return;
      stop();
      if (this.state.pair?.includes(slot)) this.close();
      if (error !== null) notify(`${nameOfSlot(slot)} cannot be opened. ${error}`);
    });
    tabs.wake(slot);
  }

  #restore(tab: Tab, { other: key, isLeft, scrollsTogether, share }: StoredPair): void {
    const other = tabs.state.slots.find((slot) => keyOf(slot) === key);
    // An open tab would have restored the pair itself, so it has been parted from this one since.
    if (this.state.pair || !(other instanceof SuspendedTab) || other.needsConsent) return;
    if (other.stored.pair?.other !== keyOf(tab)) return;
    this.set({ scrollsTogether });
    this.resize(share);
    if (isLeft) this.open(tab, other);
    else this.open(other, tab);
  }

  #align(leader: Tab): void {
    const follower = shownWith(leader.owner).find((tab) => tab !== leader.owner);
    if (follower && this.state.scrollsTogether && isTimed(follower.log.state)) alignByTime(leader, follower.activePane);
  }
}

export const sideBySide = new SideBySide({ pair: null, scrollsTogether: false, share: 0.5 });

/** The tabs on screen while this one is active, from left to right. */
export function shownWith(tab: Tab): Tab[] {
  const open = sideBySide.state.pair?.filter((slot) => slot instanceof Tab) ?? [];
  return open.includes(tab) ? open : [tab];
}

tabs.subscribe(({ slots, active }) => {
  sideBySide.tabsChanged(slots);
  sideBySide.lead(active?.activePane ?? null);
});
