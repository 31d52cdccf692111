import type { Micros } from '../../../shared/time/micros.ts';
import type { PlacedRow } from '../rows/row-window.ts';
import type { Placement } from '../rows/viewport.ts';
import type { Tab } from '../tab/tab.ts';

/** The first row at or after a time, if the loaded rows show which that is. */
function loadedRowAt({ feed, log }: Tab, time: Micros): PlacedRow | undefined {
  const { loaded, stale } = feed.state;
  if (stale || feed.scrollTarget || !log.state.sorted) return undefined;
  const index = loaded.rows.findIndex((row) => row.time !== null && row.time >= time);
  const hasEarlier = index > 0 && loaded.rows.slice(0, index).some((row) => row.time !== null);
  return hasEarlier || loaded.backward === 'edge' ? loaded.rows[index] : undefined;
}

/** The row that the user is looking at, or the next on screen that has a time. */
function referenceRow({ selection, viewport }: Tab) {
  const shown = selection.onScreen();
  return shown?.row.time === null
    ? viewport.state.rows.find(({ row, top }) => top > shown.top && row.time !== null)
    : shown;
}

/** Changes when `alignByTime` would give another result. */
export function alignmentOf(leader: Tab): string {
  const shown = referenceRow(leader);
  return `${shown?.row.key} ${shown?.top} ${leader.selection.state.current?.key}`;
}

/** Puts the follower's first entry at or after the leader's level with it, and selects it if the leader's is selected. */
export function alignByTime(leader: Tab, follower: Tab): void {
  const shown = referenceRow(leader);
  const time = shown?.row.time ?? null;
  if (!shown || time === null || leader.feed.state.stale) return;
  if (leader.follow.state.mode === 'on' && follower.follow.state.mode !== 'off') {
    if (follower.follow.state.mode === 'paused') follower.follow.resume();
    return;
  }
  const isCurrent = shown.row.key === leader.selection.state.current?.key;
  const onLanded = (row: PlacedRow): void => {
    if (isCurrent && !follower.selection.state.run) follower.selection.choose(row, false);
  };
  // The follower's table may be the shorter one.
  const isLow = shown.bottom > follower.viewport.state.height && shown.top > 0;
  const placement: Placement = isLow ? { kind: 'share', share: 1 } : { kind: 'pixels', top: shown.top };
  // Unlike `userMoves`, this lets a load in flight finish, so that rows keep coming while the leader scrolls.
  follower.navigation.abandon();
  follower.view.forgetOrigin();
  follower.follow.pause();
  const row = loadedRowAt(follower, time);
  if (!row) return follower.feed.show({ at: { kind: 'time', time }, placement, onLanded, keepsScrollLeft: true });
  follower.feed.scrollTo(row, placement);
  onLanded(row);
}
