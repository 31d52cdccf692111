import { KerfError } from '../../../../shared/errors.ts';
import { formatSummaries, loadFormats } from '../../core/formats/known-formats.ts';
import type { Source } from '../../core/source/source.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function formatHandlers(session: Session) {
  function sourceOf({ log, source }: { log: number; source: number }): Source {
    const found = session.fileLog(log).sources[source];
    if (!found) throw new KerfError('usage', 'The log has no such source.');
    return found;
  }

  return {
    async listFormats() {
      await loadFormats();
      return formatSummaries();
    },
    draftFormat: async (params) =>
      (await import('../../features/format-editor/edit-format.ts')).draftFormat(sourceOf(params)),
    previewFormat: async (params) =>
      (await import('../../features/format-editor/preview-format.ts')).previewFormat(
        sourceOf(params),
        params.text,
        params,
      ),
    saveFormat: async (params) =>
      (await import('../../features/format-editor/edit-format.ts')).saveFormat(sourceOf(params), params.draft),

    previewExtraction: async ({ log, expression, first }, { signal }) =>
      (await import('../../features/format-editor/edit-extraction.ts')).previewExtraction(
        session.fileLog(log),
        expression,
        first,
        signal,
      ),
    async changeExtraction({ log, extract }) {
      (await import('../../features/format-editor/edit-extraction.ts')).changeExtraction(session.fileLog(log), extract);
      return session.fileLog(log).state();
    },
  } satisfies Partial<Handlers>;
}
