import { samePosition } from '../../../../shared/api/cursor.ts';
import type { Position } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { boundaryQuery, splitQuery } from '../../../../shared/query/group-query.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { isEntryInRange } from '../../core/blocks/inherited-time.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { factsOf, type Group } from '../select/group.ts';
import type { MarkedGroup } from './grouper.ts';
import type { MarksWork } from './marks-task.ts';

/** A filter as it applies to groups. A group's time is that of its first entry. */
export interface GroupFilter {
  work: MarksWork;
  isInRange(group: Group): boolean;
  passes(group: MarkedGroup): boolean;
}

/** An invalid query or grouping throws a `usage` error. */
export function compileGroupFilter({ query, range }: Filter, grouping: Grouping | null): GroupFilter {
  if (grouping && (grouping.by.length === 0 || grouping.by.includes('')))
    throw new KerfError('usage', 'Name the fields that the entries of a request share, as in host,pid.');
  for (const written of [grouping?.start, grouping?.end]) if (written) boundaryQuery(written);
  const { passes } = splitQuery(parseQuery(query), grouping !== null);
  const isInside = ({ entries }: Group): boolean => isEntryInRange(entries[0]!.spec, entries[0]!, range);
  return {
    work: { kind: 'marks', query, grouping },
    isInRange: isInside,
    passes: (group) => isInside(group) && passes(group.terms, () => factsOf(group)),
  };
}

/** Narrows a filter to the groups that hold one of some entries. */
export function holdingAny(filter: GroupFilter, positions: readonly Position[] | undefined): GroupFilter {
  if (!positions) return filter;
  const offsets = new Set(positions.map(({ offset }) => offset));
  const isListed = (entry: Position): boolean =>
    offsets.has(entry.offset) && positions.some((position) => samePosition(position, entry));
  return { ...filter, passes: (group) => filter.passes(group) && group.entries.some(isListed) };
}
