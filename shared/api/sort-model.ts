// A view's entries in the order of a field. Everything here is JSON-serialisable.
import type { Row } from './model.ts';
import type { Highlight } from './workspace-model.ts';

/**
 * Numbers come first, with their units converted, then text by code point, then the entries that lack the field.
 * `descending` reverses the first two, each within itself. Ties keep the log's order. Levels sort by severity.
 */
export interface Sort {
  field: string;
  descending: boolean;
}

export interface SortedRequest {
  sort: Sort;
  /** The rank of the first row, from 0. */
  from: number;
  count: number;
  /** A sort is a snapshot, so that ranks hold while the log grows. Another number here takes a new one. */
  snapshot: number;
  rules?: readonly Highlight[];
}

export interface SortedPage {
  /** Fewer than requested at the end, and where entries are huge. */
  rows: Row[];
  /** All the sorted entries; those whose value is a number; those that lack the field. */
  total: number;
  numbers: number;
  missing: number;
}

export const MAX_SORTED_ROWS = 500;
