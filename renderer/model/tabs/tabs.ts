import type { CallOptions } from '../../../shared/api/client.ts';
import { filesOf, type FileRequest } from '../../../shared/api/launch.ts';
import type { EngineEvent } from '../../../shared/api/methods.ts';
import type { LogRequest } from '../../../shared/api/model.ts';
import { tabKey, type StoredTab } from '../../../shared/api/workspace-model.ts';
import { storableSource } from '../../../shared/source/remote-address.ts';
import { engine } from '../../platform/engine/connection.ts';
import { Registry } from '../../platform/registry.ts';
import { runTask } from '../../platform/stores/notices.ts';
import { settings } from '../../platform/stores/settings.ts';
import { Store } from '../../ui/state/store.ts';
import { Tab } from '../tab/tab.ts';
import { SuspendedTab } from './suspended-tab.ts';

/** An item in the tab bar. */
export type Slot = Tab | SuspendedTab;

export const nameOfSlot = (slot: Slot): string => (slot instanceof Tab ? slot.log.state.name : slot.stored.name);

/** Called when the user has opened a log, also one that was open already. */
export const onLogOpened = new Registry<() => void>();

interface State {
  slots: readonly Slot[];
  shown: Slot | null;
  /** `slots` and `shown` without the suspended tabs. */
  list: readonly Tab[];
  active: Tab | null;
}

class Tabs extends Store<State> {
  /** By `tabKey`. A log that is opened again gets its columns back. */
  readonly #closed = new Map<string, StoredTab>();
  #lastActive: string | null = null;

  /** Adds the tabs of the last run as suspended tabs, without opening any log. */
  restore(stored: { tabs: StoredTab[]; active: string | null }): void {
    for (const tab of stored.tabs) if (!tab.isOpen) this.#closed.set(tabKey(tab), tab);
    this.#lastActive = stored.active;
    const suspended = stored.tabs.filter(({ isOpen }) => isOpen).map((tab) => new SuspendedTab(tab));
    this.#arrange(suspended, null);
  }

  showLastActive(): void {
    const { slots, shown } = this.state;
    const slot = slots.find(({ id }) => id === this.#lastActive) ?? slots.at(-1);
    if (slot && !shown) this.activate(slot);
  }

  /** Opens each path in its own tab. A path that fails is reported and skipped. */
  async open(paths: string[]): Promise<void> {
    for (const path of paths) await this.openMerged({ paths: [path] });
  }

  /** Opens all the paths in one tab. Returns null after reporting a failure. */
  openMerged(files: FileRequest): Promise<Tab | null> {
    const what = files.paths.length === 1 ? storableSource(files.paths[0]!) : `${files.paths.length} sources`;
    return runTask(`Opening ${what}`, ({ signal }) => this.openLog(filesOf(files), { signal }));
  }

  /** Rejects when nothing can be opened. Files that are open already keep their tab. */
  async openLog(request: LogRequest, options: CallOptions = {}): Promise<Tab> {
    const tab = await this.#obtain(request, options);
    for (const listener of onLogOpened.items) listener();
    this.activate(tab);
    void settings.reloadRecentPaths();
    return tab;
  }

  /** Also runs the tab's commands, so for a tab that needs consent, call this only from the user's click. */
  wake(tab: SuspendedTab): void {
    void tab.open((signal) => this.#obtain({ ...tab.files, commands: tab.stored.commands }, { signal }));
  }

  activate(slot: Slot): void {
    this.#arrange(this.state.slots, slot);
    if (slot instanceof SuspendedTab && !slot.needsConsent) this.wake(slot);
  }

  step(distance: 1 | -1): void {
    const { slots, shown } = this.state;
    if (slots.length > 0) this.activate(slots.at(shown ? (slots.indexOf(shown) + distance) % slots.length : 0)!);
  }

  close(slot: Slot): void {
    const { slots, shown } = this.state;
    const rest = slots.filter((other) => other !== slot);
    const neighbour = rest[slots.indexOf(slot)] ?? rest.at(-1);
    const content = slot instanceof Tab ? slot.storage.content() : slot.stored;
    this.#closed.set(tabKey(content), { ...content, isOpen: false, anchor: null });
    slot.close();
    this.#arrange(rest, shown === slot ? null : shown);
    if (shown === slot && neighbour) this.activate(neighbour);
  }

  receive(event: EngineEvent): void {
    for (const tab of this.state.list) {
      if (event.kind === 'view') for (const pane of tab.panes) pane.view.scanChanged(event.state);
      else if (event.kind === 'log' && event.state.id === tab.id) tab.logChanged(event.state);
    }
  }

  #arrange(slots: readonly Slot[], shown: Slot | null): void {
    const list = slots === this.state.slots ? this.state.list : slots.filter((slot) => slot instanceof Tab);
    this.set({ slots, shown, list, active: shown instanceof Tab ? shown : null });
  }

  /** A new tab replaces the suspended tab with the same sources, and inherits its state. */
  async #obtain(request: LogRequest, options: CallOptions): Promise<Tab> {
    const { commands = [] } = request;
    const files = filesOf(request);
    const key = tabKey({ files, commands });
    const findOpen = (): Tab | undefined =>
      commands.length > 0 ? undefined : this.state.list.find((tab) => tabKey(tab.storage.content()) === key);
    const known = findOpen();
    if (known) return known;
    const log = await engine.call('openLog', request, options);
    // A launch may have named the log that was being restored.
    const duplicate = findOpen();
    if (duplicate) return engine.call('closeLog', { log: log.id }).then(() => duplicate);

    const { slots, shown } = this.state;
    const suspended = slots.filter((slot) => slot instanceof SuspendedTab).find(({ id }) => id === key);
    const tab = new Tab(log, files, suspended?.stored ?? this.#closed.get(key));
    if (log.sets.some(({ stream }) => stream)) tab.follow.resume();
    this.#arrange(
      suspended ? slots.with(slots.indexOf(suspended), tab) : [...slots, tab],
      shown === suspended ? tab : shown,
    );
    return tab;
  }
}

export const tabs = new Tabs({ slots: [], shown: null, list: [], active: null });

tabs.subscribe(({ shown }) => {
  document.title = shown ? `${nameOfSlot(shown)} – Kerf` : 'Kerf';
});

engine.onEvent((event) => tabs.receive(event));
