import { positionOf } from '../../../shared/api/cursor.ts';
import type { StoredSplit } from '../../../shared/api/workspace-model.ts';
import { Store, useStore } from '../../ui/state/store.ts';
import type { PlacedRow } from '../rows/row-window.ts';
import type { Placement } from '../rows/viewport.ts';
import type { Tab } from './tab.ts';

const DEFAULT_SHARE = 0.4;
const MIN_SHARE = 0.15;
const MAX_SHARE = 0.85;
const CENTRED: Placement = { kind: 'share', share: 0.5 };

interface State {
  /** The upper pane. Null while the view is not split. */
  wholeLog: Tab | null;
  /** The pane that commands on entries apply to. */
  activePane: Tab;
  /** The share of the height that the matches take. */
  share: number;
}

/** The split view. The tab's own rows become the matches, and a second pane shows the whole log around the chosen one. */
export class Split extends Store<State> {
  readonly #tab: Tab;
  readonly #createPane: () => Tab;
  #subscriptions: (() => void)[] = [];

  constructor(tab: Tab, createPane: () => Tab) {
    super({ wholeLog: null, activePane: tab, share: DEFAULT_SHARE });
    this.#tab = tab;
    this.#createPane = createPane;
  }

  save(): StoredSplit | undefined {
    const { wholeLog, share } = this.state;
    return wholeLog || share !== DEFAULT_SHARE ? { isOpen: wholeLog !== null, share } : undefined;
  }

  restore(stored: StoredSplit | undefined): void {
    if (!stored) return;
    this.resize(stored.share);
    if (stored.isOpen) this.open();
  }

  open(): void {
    if (this.state.wholeLog) return;
    const { view, feed, follow, selection, viewport } = this.#tab;
    const wholeLog = this.#createPane();
    const shown = selection.onScreen();
    this.set({ wholeLog });
    this.#subscriptions = [
      view.subscribe(({ scan }, before) => scan?.id !== before.scan?.id && this.#viewChanged(wholeLog)),
      feed.marking.subscribe(() => this.#copyMarking(wholeLog)),
      selection.subscribe(({ current }, before) => current !== before.current && this.reveal(current)),
      follow.subscribe(({ mode }, before) => mode !== before.mode && this.#copyFollowing(wholeLog)),
    ];
    this.#copyMarking(wholeLog);
    this.#copyFollowing(wholeLog);
    if (shown && follow.state.mode !== 'on') {
      this.reveal(shown.row);
      // The matches lose most of their height, and that row must stay in sight.
      if (viewport.find(selection.state.current)) feed.scrollTo(shown.row, CENTRED);
    }
    void wholeLog.view.mirror(view.requested);
  }

  close(): void {
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe();
    this.state.wholeLog?.closePane();
    this.set({ wholeLog: null, activePane: this.#tab });
  }

  activate(pane: Tab): void {
    if (pane === this.state.activePane || !this.#tab.panes.includes(pane)) return;
    this.#tab.view.forgetOrigin();
    this.set({ activePane: pane });
  }

  resize(share: number): void {
    this.set({ share: Math.max(MIN_SHARE, Math.min(share, MAX_SHARE)) });
  }

  /** Shows a match in the whole log. It does not scroll if the match is already on screen. */
  reveal(match: PlacedRow | null): void {
    const { wholeLog } = this.state;
    if (!match || !wholeLog || this.#tab.follow.state.mode === 'on') return;
    const { viewport, feed, selection, navigation } = wholeLog;
    // Not `userMoves`, which would make a filter that is being typed lose its starting point.
    navigation.abandon();
    wholeLog.view.forgetOrigin();
    wholeLog.follow.pause();
    feed.stay();
    const shown = feed.state.stale ? undefined : viewport.find(match);
    if (shown && shown.top >= 0 && shown.bottom <= viewport.state.height) selection.choose(shown.row, false);
    else feed.show(navigation.entryAt({ kind: 'position', position: positionOf(match) }, CENTRED));
  }

  #viewChanged(wholeLog: Tab): void {
    void wholeLog.view.mirror(this.#tab.view.state);
    this.#copyMarking(wholeLog);
    // The view also reopens when the entries have gained fields.
    wholeLog.feed.refresh();
  }

  /** The whole log marks what the filter matches, besides what the matches mark. */
  #copyMarking({ feed }: Tab): void {
    const { highlight, rules } = this.#tab.feed.marking.state;
    const { query } = this.#tab.view.state;
    feed.setHighlight([query, highlight].filter((each) => each !== '').join(' OR '));
    feed.setRules(rules);
  }

  /** Each pane pauses by itself, so one can be read while the other keeps up. */
  #copyFollowing({ follow }: Tab): void {
    const { mode } = this.#tab.follow.state;
    if (mode === 'on') follow.resume();
    else if (mode === 'off' && follow.state.mode !== 'off') follow.toggle();
  }
}

export const useActivePane = (tab: Tab): Tab => useStore(tab.split, (state) => state.activePane);
