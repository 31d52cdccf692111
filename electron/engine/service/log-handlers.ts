import { KerfError } from '../../../shared/errors.ts';
import { readTypedTime } from '../../../shared/time/typed-time.ts';
import { inTurns } from '../bytes/in-turns.ts';
import { refuseEmptyPaths } from '../file-errors.ts';
import { loadFormats } from '../source/known-formats.ts';
import { timeContextOf } from '../source/time-context.ts';
import { resolveTyped } from '../store/dropped-copy.ts';
import { rememberPaths } from '../store/settings.ts';
import { checkWishes, rememberWishes } from '../store/wishes.ts';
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
      const checked = checkWishes(wishes);
      await log.gathering.changeWishes(set, checked);
      if (!set.stream) rememberWishes(set.key, checked);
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
      return readTypedTime(text, await inTurns(() => timeContextOf(session.log(log).sources, zone, reference), signal));
    },
    listCompletions: ({ log, field, typed }, { signal }) =>
      inTurns(() => session.log(log).fields.complete(field, typed), signal),
  } satisfies Partial<Handlers>;
}
