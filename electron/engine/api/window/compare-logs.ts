import type { Params, Result } from '../../../../shared/api/methods.ts';
import type { LogId } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { compareWithLogs } from '../../analysis/analyse-log.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { refuseEmptyPaths } from '../../io/system/file-errors.ts';
import { resolveTypedPath } from '../../io/system/window-paths.ts';
import { warningsOf } from '../../sources/source-set/warnings.ts';
import type { Session } from './session.ts';

/** The baselines are opened as a tab would open them, with their remembered parse settings. */
export async function compareLogs(
  session: Session,
  { log, against, ...view }: Params<'compareLogs'>,
  context: CallContext,
): Promise<Result<'compareLogs'>> {
  if (against.length === 0 || against.some(({ paths }) => paths.length === 0))
    throw new KerfError('usage', 'Name a log to compare with.');
  const opened: LogId[] = [];
  try {
    for (const files of against) {
      refuseEmptyPaths(files.paths);
      opened.push((await session.openLog({ ...files, paths: files.paths.map(resolveTypedPath) }, context)).id);
    }
    const baselines = opened.map((id) => session.fileLog(id));
    const report = await compareWithLogs(session.fileLog(log), baselines, view, context);
    // A baseline has no tab to show its warnings in.
    const warnings = baselines.flatMap(({ name, sourceSet }) =>
      warningsOf(sourceSet).map((warning) => ({
        ...warning,
        message: `${name}: ${warning.messageWithoutFlag ?? warning.message}`,
      })),
    );
    return { ...report, warnings: [...report.warnings, ...warnings] };
  } finally {
    for (const id of opened) session.closeLog(id);
  }
}
