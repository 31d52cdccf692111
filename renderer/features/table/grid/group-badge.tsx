import type { GroupFacts, GroupState } from '../../../../shared/groups/grouping.ts';
import { writeSpan } from '../../../../shared/time/write-elapsed.ts';
import { countedEntries } from '../../../ui/text/write-number.ts';

export const INCOMPLETE_STATES: Partial<Record<GroupState, { label: string; reason: string }>> = {
  unfinished: { label: 'unfinished', reason: 'The entry that ends this request has not been seen.' },
  unstarted: { label: 'no start', reason: 'The log does not contain the entry that starts this request.' },
  cut: { label: 'cut short', reason: 'This request exceeds the size limit. Its other entries are in another row.' },
};

export const writeGroup = ({ entries, span }: GroupFacts): string =>
  countedEntries(entries) + (entries > 1 && span ? ` · ${writeSpan(span)}` : '');

/** The characters that the badges take up. */
export const groupBadgeLength = (group: GroupFacts): number =>
  writeGroup(group).length + (INCOMPLETE_STATES[group.state]?.label.length ?? -3) + 5;

export function IncompleteBadge({ group }: { group: GroupFacts }) {
  const incomplete = INCOMPLETE_STATES[group.state];
  return (
    incomplete && (
      <span className="badge group-incomplete" title={incomplete.reason}>
        {incomplete.label}
      </span>
    )
  );
}
