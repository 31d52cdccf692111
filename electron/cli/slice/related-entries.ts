import { GROUP_LIMITS, type GroupState } from '../../../shared/groups/grouping.ts';
import { describeCount } from '../../../shared/text/describe-count.ts';
import { selectWithContext } from '../../engine/query/groups/select-with-context.ts';
import type { SourceSet } from '../../engine/sources/source-set/source-set.ts';
import { followGroups, type GroupSelection } from '../../engine/query/groups/select-groups.ts';
import type { Batches } from '../../engine/query/select/batch.ts';
import type { Selection } from '../../engine/query/select/select-entries.ts';
import { groupingOf, type GroupFlags } from '../group-options.ts';
import { warn } from '../terminal/terminal.ts';

const REMARKS: [GroupState, string][] = [
  ['unfinished', 'without an end'],
  ['unstarted', 'without a start'],
  [
    'cut',
    `cut short, at ${describeCount(GROUP_LIMITS.entries)} entries or ${GROUP_LIMITS.bytes / 2 ** 20} MB, or ` +
      `${describeCount(GROUP_LIMITS.maxDistance)} entries of the log after their start`,
  ],
];

/**
 * The entries of a slice with `--context` or `--group-by`, following `live` if it is given. Raw output has no place
 * for a mark, so the requests that are not whole are counted on standard error.
 */
export async function* relatedEntries(
  selection: Selection,
  flags: GroupFlags & { head?: number; context?: number },
  live: SourceSet | null,
): Batches {
  const grouping = groupingOf(flags);
  const seen = { entries: false, requests: false };
  const asked: GroupSelection = {
    ...selection,
    head: flags.head,
    context: flags.context,
    grouping,
    onGroups(groups) {
      seen.entries ||= groups.length > 0;
      seen.requests ||= groups.some(({ state }) => state !== null);
    },
  };
  const counts = new Map<GroupState | null, number>();
  for await (const batch of live ? followGroups(live, asked) : selectWithContext(asked)) {
    for (const { state } of batch.groups ?? []) counts.set(state, (counts.get(state) ?? 0) + 1);
    yield batch;
  }
  if (grouping && seen.entries && !seen.requests && flags.head === undefined)
    warn(
      `No entry has ${grouping.by.join(' and ')}, so nothing was grouped. -o jsonl shows the fields; --extract makes more.`,
    );
  for (const [state, remark] of REMARKS) {
    const count = counts.get(state);
    if (count) warn(`Requests ${remark}: ${describeCount(count)}. -q group.state=${state} finds them.`);
  }
}
