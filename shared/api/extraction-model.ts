import type { Field, Mark } from './model.ts';

/** What an expression finds in entries from across a log. */
export interface ExtractionPreview {
  names: string[];
  sampled: number;
  matched: number;
  /** Entries with different values, each as the line that contains the first value. */
  examples: { text: string; marks: Mark[]; fields: Field[] }[];
}
