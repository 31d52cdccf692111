import type { FormatSummary } from '../../../../shared/api/format-model.ts';
import { formatsFolder, loadFormatFile, problemsOf } from '../../core/formats/format-files.ts';
import { formatSummaries, formatWarnings, loadFormats } from '../../core/formats/known-formats.ts';
import type { Call } from '../log/call.ts';

/** The built-in formats and the user's own, and the folder that the latter are read from. */
export async function listFormats(onWarning: Call['onWarning']): Promise<{ formats: FormatSummary[]; folder: string }> {
  await loadFormats();
  formatWarnings().forEach(onWarning);
  return { formats: formatSummaries(), folder: formatsFolder() };
}

export interface FormatCheck {
  /** What `kerf formats FILE --json` prints. */
  report: { name: string | null; samples: number; mistakes: readonly object[] };
  /** Null if the file is valid and its samples pass. */
  errorMessage: string | null;
}

/** Checks a format file against its own samples. */
export async function checkFormatFile(file: string): Promise<FormatCheck> {
  const content = await loadFormatFile(file);
  const { format, errors } = content;
  return {
    report: { name: format?.name ?? null, samples: format?.samples.length ?? 0, mistakes: errors },
    errorMessage: format && errors.length === 0 ? null : problemsOf(file, content).join('\n'),
  };
}
