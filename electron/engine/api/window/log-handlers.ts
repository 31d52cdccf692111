import { KerfError } from '../../../../shared/errors.ts';
import { readTypedTime } from '../../../../shared/time/typed-time.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { refuseEmptyPaths } from '../../io/system/file-errors.ts';
import { loadFormats } from '../../core/formats/known-formats.ts';
import { timeContextOf } from '../../core/source/time-context.ts';
import { resolveTyped } from '../../io/system/window-paths.ts';
import { rememberPaths } from '../../features/workspace/settings.ts';
import { checkOverrides, rememberOverrides } from '../../features/workspace/stored-overrides.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function logHandlers(session: Session) {
  return {
    async openLog(request, { signal }) {
      refuseEmptyPaths(request.paths);
      const paths = [...new Set(request.paths.map(resolveTyped))];
      await loadFormats();
      const log = await session.openLog({ ...request, paths }, signal);
      rememberPaths(paths);
      return log.state();
    },
    async changeReading({ log: id, set: number, wishes }) {
      const log = session.log(id);
      const set = log.set(number);
      await loadFormats();
      const checked = checkOverrides(wishes);
      await log.sourceSet.changeOverrides(set, checked);
      if (!set.stream) rememberOverrides(set.key, checked);
      return log.state();
    },
    controlStream({ log, set, action }) {
      const { stream } = session.log(log).set(set);
      if (!stream?.state.command) throw new KerfError('usage', 'Only a command can be stopped or started again.');
      if (action === 'stop') stream.stop();
      else stream.start();
      return null;
    },
    closeLog({ log }) {
      session.closeLog(log);
      return null;
    },
    async readTime({ log, text, reference, zone = null }, { signal }) {
      // Someone who types a time is about to jump.
      session.pool.makeWay();
      return readTypedTime(
        text,
        await timeSliced(() => timeContextOf(session.log(log).sources, zone, reference), signal),
      );
    },
    listCompletions: ({ log, field, typed }, { signal }) =>
      timeSliced(() => session.log(log).fields.complete(field, typed), signal),
  } satisfies Partial<Handlers>;
}
