import type { Sort } from './sort-model.ts';
import type { SensitiveKind } from '../redact/span.ts';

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
