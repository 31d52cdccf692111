import type { ViewSpec, ViewState } from '../../../shared/api/model.ts';
import { countedEntries } from '../../ui/text/write-number.ts';

/** What is saved or sent when it is not the selection. */
export function describeView({ query, range, hidden = [] }: ViewSpec): string {
  if (query || range) return 'Everything that matches';
  return hidden.length > 0 ? 'The enabled sources' : 'The whole log';
}

/** A count of a view's entries may rise until its scan is done. Empty while there is none. */
export function writeViewCount(count: number | null | undefined, scan: ViewState | null): string {
  if (typeof count !== 'number') return '';
  return (scan && scan.scanned < 1 ? 'at least ' : '') + countedEntries(count);
}
