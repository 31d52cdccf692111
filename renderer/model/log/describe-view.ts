import type { ViewSpec, ViewState } from '../../../shared/api/model.ts';
import { countedEntries } from '../../ui/text/write-number.ts';

/** Whether the view may show other rows than the log's entries. */
export const isNarrowed = ({ query, range, hidden, grouping, bookmarked }: ViewSpec): boolean =>
  Boolean(query || range || hidden?.length || grouping || bookmarked);

/** Names the whole view, as opposed to the selection, in the save and send dialogs. */
export function describeView({ query, range, hidden = [], bookmarked }: ViewSpec): string {
  if (query || range) return 'Everything that matches';
  if (bookmarked) return 'The bookmarked entries';
  return hidden.length > 0 ? 'The enabled sources' : 'The whole log';
}

/** Formats a view's entry count, which is a lower bound until its scan is done. Empty if there is no count. */
export function writeViewCount(count: number | null | undefined, scan: ViewState | null): string {
  if (typeof count !== 'number') return '';
  return (scan && scan.scanned < 1 ? 'at least ' : '') + countedEntries(count);
}
