import { inTurns } from '../bytes/in-turns.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function countHandlers(session: Session) {
  return {
    countEntries: ({ view, from, until }, { signal }) => inTurns(() => session.view(view).count(from, until), signal),
    countTimeline: async (request, context) =>
      (await import('../timeline/count-timeline.ts')).countTimeline(session.view(request.view), request, context),
    countFields: async ({ view, fields }, context) =>
      (await import('../stats/count-fields.ts')).countFields(session.view(view), fields, context),
    listPatterns: async (request, context) =>
      (await import('../patterns/answer-window.ts')).patternsOfLog(session.log(request.log), request, context),
    findChanges: async (request, context) =>
      (await import('../patterns/answer-window.ts')).changesInLog(session.log(request.log), request, context),
  } satisfies Partial<Handlers>;
}
