import type { ExportOptions, OutputFormat } from '../../../../shared/api/export-model.ts';
import { Store } from '../../../ui/state/store.ts';

export interface ExportSettings {
  form: OutputFormat;
  gzip: boolean;
  redact: boolean;
  withSource: boolean;
  toS3: boolean;
  s3Address: string;
  /** Whether an object that is at the address is replaced. */
  replaces: boolean;
}

export const PLAIN_SLICE: ExportSettings = {
  form: 'raw',
  gzip: false,
  redact: false,
  withSource: false,
  toS3: false,
  s3Address: '',
  replaces: false,
};

export const OUTPUT_FORMAT_LABELS: Record<OutputFormat, { title: string; text: string }> = {
  raw: { title: 'Log', text: 'The original lines, unchanged.' },
  jsonl: { title: 'JSON lines', text: 'An object for each entry, with its time, level, message, fields and raw text.' },
  csv: { title: 'CSV', text: 'A row for each entry and a column for each field, safe to open in a spreadsheet.' },
  sqlite: { title: 'SQLite', text: 'A database with full-text search. Saving to it again adds only what is new.' },
  parquet: { title: 'Parquet', text: 'A compressed table with a typed column for each field: the one that SQL sees.' },
};

/** CSV from the window is likely to be opened in Excel, which needs a byte-order mark to read it as UTF-8. */
export function exportOptions({ form: format, redact, withSource }: ExportSettings): ExportOptions {
  return { form: format, redact, bom: format === 'csv', withSource: withSource && format === 'raw' };
}

/** The readers of the others cannot open a compressed file. */
export const takesGzip = (format: OutputFormat): boolean => format !== 'sqlite' && format !== 'parquet';

const EXTENSIONS = { raw: '', jsonl: '.jsonl', csv: '.csv', sqlite: '.db', parquet: '.parquet' };

export function sliceName(logName: string, { form: format, gzip, redact }: ExportSettings): string {
  const name = logName
    .replace(/\.(?:gz|bz2|xz|zst|lz4|br|zip|tar|tgz)$/i, '')
    // A slice of a binary log is its text.
    .replace(/\.journal~?$/i, '.jsonl')
    .replace(/\.evtx$/i, '.xml')
    .replace(/(\.[a-z]\w*)?$/i, (own) => `-${redact ? 'redacted' : 'slice'}${EXTENSIONS[format] || own || '.log'}`);
  return gzip && takesGzip(format) ? `${name}.gz` : name;
}

/** What the export dialog was last set to. */
class ExportSettingsStore extends Store<ExportSettings> {
  change(change: Partial<ExportSettings>): void {
    this.set(change);
  }
}

export const exportSettings = new ExportSettingsStore(PLAIN_SLICE);
