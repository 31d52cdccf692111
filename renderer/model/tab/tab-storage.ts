import { positionOf } from '../../../shared/api/cursor.ts';
import type { Target } from '../../../shared/api/model.ts';
import type { EntryAnchor, StoredTab, TabContent } from '../../../shared/api/workspace-model.ts';
import { isCancelled } from '../../../shared/errors.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError, notify } from '../../platform/stores/notices.ts';
import { reportStoreWarnings } from '../../platform/stores/workspace.ts';
import type { Tab } from './tab.ts';

/** The delay before saving, and so the most that a crash can lose. */
const PAUSE_MILLISECONDS = 400;

/** Report only the first failure: a read-only configuration folder would fail at every scroll. */
let hasReportedFailure = false;

function reportFailureOnce(error: unknown): void {
  if (!hasReportedFailure) reportError(error);
  hasReportedFailure ||= !isCancelled(error);
}

/** The keys of a stored tab that features fill in. The tab itself fills in the rest. */
type FeatureKey = Exclude<
  keyof TabContent,
  'name' | 'files' | 'commands' | 'hasStreams' | 'view' | 'hidden' | 'follows' | 'top'
>;

/** A feature's state that is stored with its tab, and outlasts the tab's closing. */
interface StoredState<Value> {
  save(): Value;
  /** Called before the tab's first view is opened. */
  restore(value: Value): void;
  subscribe(onChange: () => void): unknown;
}

const storedStates = new Map<FeatureKey, (tab: Tab) => StoredState<TabContent[FeatureKey]>>();

export function registerStoredState<Key extends FeatureKey>(
  key: Key,
  stateOf: (tab: Tab) => StoredState<TabContent[Key]>,
): void {
  storedStates.set(key, stateOf);
}

function saveFeatureStates(tab: Tab): Pick<TabContent, FeatureKey> {
  const saved = [...storedStates].map(([key, stateOf]) => [key, stateOf(tab).save()]);
  return Object.fromEntries(saved);
}

/** Saves a tab's state as it changes, and restores it. */
export class TabStorage {
  readonly #tab: Tab;
  #timer: number | undefined;
  #lastStored = '';
  #isActive = false;
  /** Set while the stored position is being located, so that the temporary position does not overwrite it. */
  #isReturning = false;
  #isClosed = false;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  /** Call before the first view is opened. */
  start(stored: StoredTab | undefined): void {
    const { view, follow, selection, viewport } = this.#tab;
    for (const [key, stateOf] of storedStates) {
      if (stored) stateOf(this.#tab).restore(stored[key]);
      stateOf(this.#tab).subscribe(() => this.#storeSoon());
    }
    if (stored?.isOpen) this.#restore(stored);
    for (const store of [view, follow, selection, viewport]) store.subscribe(() => this.#storeSoon());
  }

  content(): TabContent {
    const { log, files, view, follow, selection } = this.#tab;
    const { name, sets } = log.state;
    const { hidden = [], ...spec } = view.requested;
    const follows = follow.state.mode === 'on';
    return {
      name,
      files,
      commands: sets.flatMap(({ stream }) => stream?.command ?? []),
      hasStreams: sets.some(({ stream }) => stream),
      view: spec,
      hidden: hidden.flatMap((set) => sets[set]?.name ?? []),
      ...saveFeatureStates(this.#tab),
      follows,
      top: follows ? 0 : Math.round(selection.onScreen()?.top ?? 0),
    };
  }

  setActive(isActive: boolean): void {
    if (isActive === this.#isActive) return;
    this.#isActive = isActive;
    if (isActive) this.#lastStored = '';
    this.store();
  }

  store(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#isClosed) return;
    const { id: log, selection, feed } = this.#tab;
    const tab = this.content();
    const row = this.#isReturning || tab.follows || feed.state.stale ? undefined : selection.onScreen()?.row;
    const position = row && positionOf(row);
    const text = JSON.stringify([tab, position]);
    if (text === this.#lastStored) return;
    this.#lastStored = text;
    engine
      .call('storeTab', { log, tab, position, active: this.#isActive })
      .then(reportStoreWarnings)
      .catch(reportFailureOnce);
  }

  close(): void {
    this.store();
    this.#isClosed = true;
    storeClosed(this.content());
  }

  #storeSoon(): void {
    this.#timer ??= setTimeout(() => this.store(), PAUSE_MILLISECONDS);
  }

  #restore({ view: spec, hidden, follows, anchor, top }: StoredTab): void {
    const { log, view, filter, follow } = this.#tab;
    const off = log.state.sets.flatMap(({ name }, set) => (hidden.includes(name) ? [set] : []));
    view.startWith({ ...spec, ...(off.length > 0 ? { hidden: off } : null) });
    filter.restore(spec.query);
    if (follows) return follow.resume();
    if (!anchor) return;
    this.#isReturning = true;
    void this.#returnTo(anchor, top)
      .catch(reportError)
      .finally(() => (this.#isReturning = false));
  }

  async #returnTo(anchor: EntryAnchor, top: number): Promise<void> {
    const { id, log, view, navigation, feed, follow } = this.#tab;
    // The first view opens just after this is called, and opening a view cancels any pending jump.
    await Promise.resolve();
    await view.settled();
    if (follow.state.mode !== 'off') return;
    const position = await engine.call('findAnchor', { log: id, anchor }, { signal: navigation.begin() });
    let at: Target = { kind: 'start' };
    if (position) at = { kind: 'position', position };
    else if (anchor.time !== null && log.state.first !== null) at = { kind: 'time', time: anchor.time };
    if (!position) notify(`The entry you were at is no longer in ${log.state.name}.`);
    feed.show(navigation.entryAt(at, { kind: 'pixels', top }));
  }
}

export function storeClosed({ files, commands }: TabContent): void {
  engine.call('storeTabClosed', { files, commands }).catch(reportFailureOnce);
}
