import { resolveTypedPath } from '../../io/system/window-paths.ts';
import { copyView, previewView, saveView } from '../../output/files/save-view.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function sliceHandlers(session: Session) {
  return {
    copyText: ({ view, run }, context) => copyView(session.fileView(view), run, context),
    async saveSlice({ view, path, keepsObject, ...options }, context) {
      if (keepsObject && path.startsWith('s3://'))
        await (await import('../../output/files/save-object.ts')).refuseExistingObject(path, context.signal);
      return saveView(session.fileView(view), { ...options, path: resolveTypedPath(path) }, session.sources, context);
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
    previewRedaction: ({ view, run }, context) => previewView(session.fileView(view), run, context),
    readRedactionRules: async () => (await import('../../output/redaction/redaction-rules.ts')).readRulesFile(),
    saveRedactionRules: async ({ text }) => {
      await (await import('../../output/redaction/redaction-rules.ts')).saveRulesFile(text);
      return null;
    },
  } satisfies Partial<Handlers>;
}
