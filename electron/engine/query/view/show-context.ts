import type { Cursor, Direction, Position } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { isEntryInRange } from '../../core/blocks/inherited-time.ts';
import type { Hit } from '../select/batch.ts';
import { cursorAt } from '../log/align.ts';
import { mergeHits } from '../log/merge-hits.ts';
import type { View } from './view.ts';
import { Neighbours } from '../select/neighbours.ts';
import { directionIn, offsetIn } from '../log/offset-cursor.ts';

const MAX_CONTEXT_ENTRIES = 20_000;

/** The next entries of the whole log, as it is merged, with their sources. */
function entriesFrom(view: View, cursor: Cursor, direction: Direction, count: number): [number, Hit][] {
  const streams = view.sources.map(({ source, isHidden }, index) => {
    const offset = offsetIn(view.log.sources, cursor, index);
    const own = directionIn(view.log.sources, index, direction);
    const [from, until] = isHidden ? [0, 0] : own === 'forward' ? [offset, Infinity] : [0, offset];
    return new Neighbours(source.spec).between(from, until, own);
  });
  const found: [number, Hit][] = [];
  if (count > 0) for (const next of mergeHits(view.sources, streams, direction)) if (found.push(next) >= count) break;
  return found;
}

/** Makes a view show the `count` entries on either side of one, as far as they lie in its range. */
export function showContext(view: View, position: Position, count: number): void {
  if (view.grouping)
    throw new KerfError(
      'usage',
      'A request already holds the entries that belong to it. Ungroup to see what lies between.',
    );
  if (!view.sources[position.source]) throw new KerfError('usage', 'The log has no such source.');
  const shown = view.sources.reduce((sum, source) => sum + source.contextEntries.count, 0);
  if (!(shown + 2 * count <= MAX_CONTEXT_ENTRIES))
    throw new KerfError('usage', 'That is all the context that a view can hold. Hide it, or remove the filter.');
  const cursor = cursorAt(view.log.sources, position);
  const found = [...entriesFrom(view, cursor, 'backward', count), ...entriesFrom(view, cursor, 'forward', count + 1)];
  for (const [index, source] of view.sources.entries()) {
    const own = found.filter(
      ([from, hit]) => from === index && isEntryInRange(source.source.spec, hit, view.filter.range),
    );
    source.contextEntries.add(own.map(([, hit]) => hit));
  }
}
