import { positionOf, TOP } from '../../../../shared/api/cursor.ts';
import type { ScrollMark, ViewId } from '../../../../shared/api/model.ts';
import { isFullyLoaded } from '../../../model/rows/row-window.ts';
import { LANDING } from '../../../model/tab/navigation.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { focusOn } from '../../../platform/focus.ts';
import { reportError } from '../../../platform/stores/notices.ts';

/** Goes to the first entry of the view `matches` that a mark on the scrollbar stands for. */
export async function goToMarkedMatch(tab: Tab, matches: ViewId, [fraction]: ScrollMark): Promise<void> {
  const { view, feed, navigation } = tab;
  const { scan } = view.state;
  if (!scan) return;
  focusOn('table');
  const signal = navigation.begin();
  const { loaded } = feed.state;
  const entries = loaded.rows.filter(({ context }) => !context);
  try {
    const from = isFullyLoaded(loaded)
      ? (entries[Math.round(fraction * entries.length)]?.above ?? TOP)
      : (await engine.call('locate', { view: scan.id, target: { kind: 'fraction', fraction } }, { signal })).cursor;
    const { rows } = await engine.call('readRows', { view: matches, from, direction: 'forward', count: 1 }, { signal });
    if (!rows[0]) return;
    navigation.leave();
    feed.show(navigation.entryAt({ kind: 'position', position: positionOf(rows[0]) }, LANDING));
  } catch (error) {
    reportError(error);
  }
}
