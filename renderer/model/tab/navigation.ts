import { positionOf, sameCursor, TOP } from '../../../shared/api/cursor.ts';
import type { Cursor, Target, TypedTime } from '../../../shared/api/model.ts';
import type { Micros } from '../../../shared/time/micros.ts';
import { engine } from '../../platform/engine/connection.ts';
import { displayZone } from '../../platform/stores/display-zone.ts';
import { reportError, tell } from '../../platform/stores/notices.ts';
import { CancellableTask } from '../../ui/state/cancellable-task.ts';
import { Store } from '../../ui/state/store.ts';
import { writeTime } from '../log/write-time.ts';
import type { Destination } from '../rows/row-feed.ts';
import type { PlacedRow } from '../rows/row-window.ts';
import type { Placement } from '../rows/viewport.ts';
import type { Tab } from './tab.ts';

/** A third of the way down, so that what led up to the entry shows too. */
export const LANDING: Placement = { kind: 'share', share: 0.33 };
const MAX_PLACES = 100;

interface State {
  /** Places left behind and places come back from; the nearest last. */
  back: readonly Destination[];
  forward: readonly Destination[];
  /** Whether the last jump still waits for the index to check it. */
  confirming: boolean;
}

/** The moves that may go anywhere in the log, and the way back from them. */
export class Navigation extends Store<State> {
  readonly #tab: Tab;
  readonly #task = new CancellableTask();

  constructor(tab: Tab) {
    super({ back: [], forward: [], confirming: false });
    this.#tab = tab;
  }

  /** The entry at a target, or after a cursor, made the current one. */
  entryAt(at: Destination['at'], placement: Placement, then?: Destination['onLanded']): Destination {
    const onLanded = (row: PlacedRow, past: boolean): void => {
      this.#tab.selection.choose(row, false);
      then?.(row, past);
    };
    return { at, placement, onLanded };
  }

  edge(kind: 'start' | 'end', extend: boolean): Destination {
    return { at: { kind }, placement: LANDING, onLanded: (row) => this.#tab.selection.choose(row, extend) };
  }

  /** The way back to what is on screen now. */
  here(): Destination {
    const shown = this.#tab.selection.onScreen();
    const row = shown?.row ?? this.#tab.selection.state.current;
    const place = this.entryAt(
      { kind: 'cursor', cursor: row?.above ?? TOP },
      shown ? { kind: 'pixels', top: shown.top } : LANDING,
    );
    if (!row || this.#tab.log.state.sources.length === 1) return place;
    // A row's cursor lags in the sources whose entries this view leaves out, so another view has to align them anew.
    return { ...place, at: { kind: 'position', position: positionOf(row) } };
  }

  /** Notes the present place for Back. */
  leave(): void {
    this.set({ back: [...this.state.back, this.here()].slice(-MAX_PLACES), forward: [] });
  }

  /** Starts a move that takes time. The signal aborts when the user moves on. */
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

  retrace(way: 'back' | 'forward'): void {
    const destination = this.state[way].at(-1);
    if (!destination) return;
    const opposite = way === 'back' ? 'forward' : 'back';
    const present = this.#tab.feed.destination ?? this.here();
    this.#tab.userMoves();
    this.set({ [way]: this.state[way].slice(0, -1), [opposite]: [...this.state[opposite], present] });
    this.#tab.feed.show(destination);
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
    this.#tab.feed.show({ at, placement: { kind: 'share', share } });
  }

  /** The time that a time of day or `+5m` counts from. */
  referenceTime(): Micros | null {
    return this.#tab.selection.onScreen()?.row.time ?? this.#tab.log.state.first;
  }

  readTime(text: string, signal?: AbortSignal): Promise<TypedTime> {
    const zone = displayZone.state.name;
    return engine.call('readTime', { log: this.#tab.id, text, reference: this.referenceTime(), zone }, { signal });
  }

  /** Lands by binary search at once; the index then confirms or corrects that, unless the user has moved on. */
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
        tell(past ? `No entry at or after ${written}. This is the last one.` : `Jumped to ${written} (${readAs})`);
      });
      if (guess.confirmed) return;
      this.set({ confirming: true });
      const { cursor } = await engine.call('locate', { ...request, confirm: true }, { signal });
      if (sameCursor(cursor, guess.cursor)) return;
      this.land(cursor, (row) => {
        if (row.key !== firstLanding) tell(`The log is out of order. This is its first entry at or after ${written}.`);
      });
    } catch (error) {
      reportError(error);
    } finally {
      if (!signal.aborted) this.set({ confirming: false });
    }
  }

  /** Shows the entry after the cursor, and makes it the current one. */
  land(cursor: Cursor, then: Destination['onLanded']): void {
    this.#tab.feed.show(this.entryAt({ kind: 'cursor', cursor }, LANDING, then));
  }
}
