import { timeSliced } from '../../io/async/time-slicing.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function countHandlers(session: Session) {
  return {
    countEntries: ({ view, from, until }, { signal }) =>
      timeSliced(() => session.view(view).count(from, until), signal),
    countTimeline: async (request, context) =>
      (await import('../../analysis/timeline/count-timeline.ts')).countTimeline(
        session.view(request.view),
        request,
        context,
      ),
    countFields: async ({ view, fields }, context) =>
      (await import('../../analysis/stats/count-fields.ts')).countFields(session.view(view), fields, context),
    listPatterns: async (request, context) =>
      (await import('../../analysis/analyse-log.ts')).patternsOfLog(session.log(request.log), request, context),
    findChanges: async (request, context) =>
      (await import('../../analysis/analyse-log.ts')).changesInLog(session.log(request.log), request, context),
  } satisfies Partial<Handlers>;
}
