import { positionOf, sameCursor, TOP } from '../../../shared/api/cursor.ts';
import type { Cursor, Target, TypedTime } from '../../../shared/api/model.ts';
import type { Micros } from '../../../shared/time/micros.ts';
import { engine } from '../../platform/engine/connection.ts';
import { displayZone } from '../../platform/stores/display-zone.ts';
import { reportError, notify } from '../../platform/stores/notices.ts';
import { CancellableTask } from '../../ui/state/cancellable-task.ts';
import { Store } from '../../ui/state/store.ts';
import { writeTime } from '../log/write-time.ts';
import type { ScrollTarget } from '../rows/row-feed.ts';
import type { PlacedRow } from '../rows/row-window.ts';
import type { Placement } from '../rows/viewport.ts';
import type { FilterState } from './filter-history.ts';
import type { Tab } from './tab.ts';

/** A third of the way down, so that what led up to the entry shows too. */
export const LANDING: Placement = { kind: 'share', share: 0.33 };
const MAX_HISTORY = 100;

/** A position, and the filter that it was seen with. */
interface Visit {
  position: ScrollTarget;
  filter: FilterState;
}

interface State {
  /** The Back and Forward history, most recent last. */
  back: readonly Visit[];
  forward: readonly Visit[];
  /** Whether the last jump is still waiting to be verified against the index. */
  confirming: boolean;
}

/** Jumps within the log, and the Back and Forward history of jumps and filter changes. */
export class Navigation extends Store<State> {
  readonly #tab: Tab;
  readonly #task = new CancellableTask();

  constructor(tab: Tab) {
    super({ back: [], forward: [], confirming: false });
    this.#tab = tab;
  }

  /** A scroll target that also makes the entry there the current one. */
  entryAt(at: ScrollTarget['at'], placement: Placement, then?: ScrollTarget['onLanded']): ScrollTarget {
    const onLanded = (row: PlacedRow, past: boolean): void => {
      this.#tab.selection.choose(row, false);
      then?.(row, past);
    };
    return { at, placement, onLanded };
  }

  edge(kind: 'start' | 'end', extend: boolean): ScrollTarget {
    return { at: { kind }, placement: LANDING, onLanded: (row) => this.#tab.selection.choose(row, extend) };
  }

  /** A scroll target that returns to what is on screen now. */
  here(): ScrollTarget {
    const shown = this.#tab.selection.onScreen();
    const row = shown?.row ?? this.#tab.selection.state.current;
    const target = this.entryAt(
      { kind: 'cursor', cursor: row?.above ?? TOP },
      shown ? { kind: 'pixels', top: shown.top } : LANDING,
    );
    if (!row || this.#tab.log.state.sources.length === 1) return target;
    // A row's cursor lags in sources whose entries this view filters out, so another view needs the position instead.
    return { ...target, at: { kind: 'position', position: positionOf(row) } };
  }

  /** Adds the current position to the Back history. */
  leave(): void {
    const visit = { position: this.here(), filter: this.#tab.filter.history.current };
    this.set({ back: [...this.state.back, visit].slice(-MAX_HISTORY), forward: [] });
  }

  /** Starts an asynchronous jump. The signal aborts when the user moves elsewhere. */
  begin(): AbortSignal {
    this.#tab.userMoves();
    return this.#task.start();
  }

  abandon(): void {
    this.#task.cancel();
    this.set({ confirming: false });
  }

  clear(): void {
    this.abandon();
    this.set({ back: [], forward: [] });
  }

  goThroughHistory(way: 'back' | 'forward'): void {
    const { filter, feed, owner } = this.#tab;
    const visit = this.state[way].at(-1);
    if (!visit) return;
    const opposite = way === 'back' ? 'forward' : 'back';
    const present = { position: feed.scrollTarget ?? this.here(), filter: filter.history.current };
    this.#tab.userMoves();
    this.set({ [way]: this.state[way].slice(0, -1), [opposite]: [...this.state[opposite], present] });
    // The whole log of a split view has no filter to return to.
    if (owner === this.#tab) filter.history.returnTo(visit.filter, visit.position);
    else feed.show(visit.position);
  }

  goToEdge(kind: 'start' | 'end', extend: boolean): void {
    if (kind === 'end' && !extend && this.#tab.follow.state.mode !== 'off') return this.#tab.follow.resume();
    this.#tab.userMoves();
    this.leave();
    this.#tab.feed.show(this.edge(kind, extend));
  }

  /** A step of a scrollbar drag. The request before it is left to finish, so rows keep coming during the drag. */
  scrub(share: number): void {
    this.abandon();
    this.#tab.view.forgetOrigin();
    this.#tab.follow.pause();
    let at: Target = { kind: 'fraction', fraction: share };
    if (share === 0 || share === 1) at = { kind: share === 0 ? 'start' : 'end' };
    this.#tab.feed.show({ at, placement: { kind: 'share', share }, keepsScrollLeft: true });
  }

  /** The time that a time of day or `+5m` counts from. */
  referenceTime(): Micros | null {
    return this.#tab.selection.onScreen()?.row.time ?? this.#tab.log.state.first;
  }

  readTime(text: string, signal?: AbortSignal): Promise<TypedTime> {
    const zone = displayZone.state.name;
    return engine.call('readTime', { log: this.#tab.id, text, reference: this.referenceTime(), zone }, { signal });
  }

  /** Jumps at once by binary search, then verifies or corrects that with the index, unless the user has moved. */
  async jumpToTime({ time, readAs }: TypedTime): Promise<void> {
    await this.#tab.view.settled();
    const { scan } = this.#tab.view.state;
    if (!scan) return;
    const signal = this.begin();
    const request = { view: scan.id, target: { kind: 'time', time } } as const;
    const written = writeTime(time, displayZone.state);
    let firstLanding: string | undefined;
    try {
      const guess = await engine.call('locate', request, { signal });
      this.leave();
      this.land(guess.cursor, (row, past) => {
        firstLanding = row.key;
        notify(past ? `No entry at or after ${written}. This is the last one.` : `Jumped to ${written} (${readAs})`);
      });
      if (guess.confirmed || guess.isAssumed) return;
      this.set({ confirming: true });
      const { cursor } = await engine.call('locate', { ...request, confirm: true }, { signal });
      if (sameCursor(cursor, guess.cursor)) return;
      this.land(cursor, (row) => {
        if (row.key !== firstLanding)
          notify(`The log is out of order. This is its first entry at or after ${written}.`);
      });
    } catch (error) {
      reportError(error);
    } finally {
      if (!signal.aborted) this.set({ confirming: false });
    }
  }

  /** Shows the entry after the cursor, and makes it the current one. */
  land(cursor: Cursor, then: ScrollTarget['onLanded']): void {
    this.#tab.feed.show(this.entryAt({ kind: 'cursor', cursor }, LANDING, then));
  }
}
