import { GROUP_LIMITS, type GroupState } from '../../../../shared/groups/grouping.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { followGroups, type GroupSelection } from '../../query/groups/select-groups.ts';
import { selectWithContext } from '../../query/groups/select-with-context.ts';
import type { Batches } from '../../query/select/batch.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Call } from './call.ts';
import { groupingOf, type SliceOptions } from './options.ts';

const INCOMPLETE_STATES: [GroupState, string][] = [
  ['unfinished', 'without an end'],
  ['unstarted', 'without a start'],
  [
    'cut',
    `cut short, at ${describeCount(GROUP_LIMITS.entries)} entries or ${GROUP_LIMITS.bytes / 2 ** 20} MB, or ` +
      `${describeCount(GROUP_LIMITS.maxDistance)} entries of the log after their start`,
  ],
];

/**
 * The entries of a slice with `context` or `groupBy`, following `live` unless it is null. Raw output cannot mark an
 * incomplete request, so those are counted in warnings.
 */
export async function* relatedEntries(
  selection: Selection,
  options: SliceOptions,
  live: SourceSet | null,
  call: Call,
): Batches {
  const grouping = groupingOf(options);
  const seen = { entries: false, requests: false };
  const groupSelection: GroupSelection = {
    ...selection,
    head: options.head,
    context: options.context,
    grouping,
    onGroups(groups) {
      seen.entries ||= groups.length > 0;
      seen.requests ||= groups.some(({ state }) => state !== null);
    },
  };
  const counts = new Map<GroupState | null, number>();
  for await (const batch of live ? followGroups(live, groupSelection) : selectWithContext(groupSelection)) {
    for (const { state } of batch.groups ?? []) counts.set(state, (counts.get(state) ?? 0) + 1);
    yield batch;
  }
  if (grouping && seen.entries && !seen.requests && options.head === undefined) {
    const message = `No entry has ${grouping.by.join(' and ')}, so nothing was grouped. -o jsonl shows the fields; --extract makes more.`;
    call.onWarning(createWarning('nothing-grouped', message, { fields: grouping.by }));
  }
  for (const [state, description] of INCOMPLETE_STATES) {
    const count = counts.get(state);
    if (!count) continue;
    const message = `Requests ${description}: ${describeCount(count)}. -q group.state=${state} finds them.`;
    call.onWarning(createWarning('groups-incomplete', message, { state, count }));
  }
}
