import { resolveTypedPath } from '../../io/system/window-paths.ts';
import { copyView, previewView, saveView } from '../../output/files/save-view.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

/** Of a table, for the clipboard and for a preview of redaction. */
const MAX_COPIED_ROWS = 200_000;
const PREVIEWED_ROWS = 2000;

export function sliceHandlers(session: Session) {
  return {
    copyText: ({ view, run }, context) =>
      session.withFileView(view, { run, max: MAX_COPIED_ROWS }, context, (files, part) =>
        copyView(files, part, context),
      ),
    async saveSlice({ view, path, keepsObject, ...options }, context) {
      if (keepsObject && path.startsWith('s3://'))
        await (await import('../../output/files/save-object.ts')).refuseExistingObject(path, context.signal);
      return session.withFileView(view, { run: options.run }, context, (files, run) =>
        saveView(files, { ...options, run, path: resolveTypedPath(path) }, session.sources, context),
      );
    },
    writeReport: async (request, context) =>
      (await import('../../features/report/share-report.ts')).writeReport(
        session.fileView(request.view),
        request,
        context,
      ),
    async saveReport(request, context) {
      const { saveReport } = await import('../../features/report/share-report.ts');
      const resolved = { ...request, path: resolveTypedPath(request.path) };
      return saveReport(session.fileView(request.view), resolved, session.sources, context);
    },
    previewRedaction: ({ view, run }, context) =>
      session.withFileView(view, { run, head: PREVIEWED_ROWS }, context, (files, part) =>
        previewView(files, part, context),
      ),
    readRedactionRules: async () => (await import('../../output/redaction/redaction-rules.ts')).readRulesFile(),
    saveRedactionRules: async ({ text }) => {
      await (await import('../../output/redaction/redaction-rules.ts')).saveRulesFile(text);
      return null;
    },
  } satisfies Partial<Handlers>;
}
