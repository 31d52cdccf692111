import type { Sort } from './sort-model.ts';
import type { SensitiveKind } from '../redact/span.ts';
import type { CursorRange, ViewId } from './model.ts';

export const OUTPUT_FORMATS = ['raw', 'jsonl', 'csv', 'sqlite', 'parquet'] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** How a slice is saved. A name that ends in `.gz` has it compressed too. */
export interface ExportOptions {
  /** By default `raw`. */
  form?: OutputFormat;
  /** Starts CSV with a byte-order mark. */
  bom?: boolean;
  redact?: boolean;
  /** By default, the log's order. */
  sort?: Sort;
  /** Starts each line of raw output with the name of its source. */
  withSource?: boolean;
}

export const REPORT_FORMATS = ['markdown', 'html'] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const MAX_FINDINGS = 1000;

/** A report of entries with their notes. As HTML it also has the timeline and what changed. */
export interface ReportRequest {
  view: ViewId;
  /** The selected entries of the view. Without it, all of the log's bookmarks. */
  run?: CursorRange;
  format: ReportFormat;
  redact?: boolean;
  /** The zone in which times are written. */
  zone: string;
}

/** A part of an entry's raw text. */
export type PreviewPart = { text: string } | { text: string; placeholder: string; kind: SensitiveKind };

export interface RedactionPreview {
  /** How many entries were sampled, from the first on. */
  sampled: number;
  /** The distinct values masked in those. */
  found: Partial<Record<SensitiveKind, number>>;
  /** Some that show each kind; the first entries if nothing was masked. Long ones are cut. */
  entries: PreviewPart[][];
}
