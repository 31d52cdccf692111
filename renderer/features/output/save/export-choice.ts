import type { ExportOptions, OutputFormat } from '../../../../shared/api/export-model.ts';
import { Store } from '../../../ui/state/store.ts';

export interface ExportChoice {
  form: OutputFormat;
  gzip: boolean;
  redact: boolean;
}

export const PLAIN_SLICE: ExportChoice = { form: 'raw', gzip: false, redact: false };

export const FORMS: Record<OutputFormat, { title: string; text: string }> = {
  raw: { title: 'Log', text: 'The original lines, unchanged.' },
  jsonl: { title: 'JSON lines', text: 'An object for each entry, with its time, level, message, fields and raw text.' },
  csv: { title: 'CSV', text: 'A row for each entry and a column for each field, safe to open in a spreadsheet.' },
  sqlite: { title: 'SQLite', text: 'A database with full-text search. Saving to it again adds only what is new.' },
};

/** CSV from the window is likely to be opened in Excel, which needs a byte-order mark to read it as UTF-8. */
export function exportOptions({ form, redact }: ExportChoice): ExportOptions {
  return { form, redact, bom: form === 'csv' };
}

const ENDINGS = { raw: '', jsonl: '.jsonl', csv: '.csv', sqlite: '.db' };

export function sliceName(logName: string, { form, gzip, redact }: ExportChoice): string {
  const name = logName
    .replace(/\.(?:gz|bz2|xz|zst|zip|tar|tgz)$/i, '')
    .replace(/(\.[a-z]\w*)?$/i, (own) => `-${redact ? 'redacted' : 'slice'}${ENDINGS[form] || own || '.log'}`);
  return gzip && form !== 'sqlite' ? `${name}.gz` : name;
}

/** What the export dialog was last set to. */
class LastChoice extends Store<ExportChoice> {
  change(change: Partial<ExportChoice>): void {
    this.set(change);
  }
}

export const exportChoice = new LastChoice(PLAIN_SLICE);
