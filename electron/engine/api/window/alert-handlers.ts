import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function alertHandlers(session: Session) {
  return {
    startAlert: async (spec, { signal }) => (await session.startAlert(spec, signal)).state,
    async testAlert(spec, { signal }) {
      const { openChannels } = await import('../../features/alerts/log-alert.ts');
      await (await openChannels(session.fileLog(spec.log), spec))?.test(signal);
      return null;
    },
    stopAlert({ alert }) {
      session.stopAlert(alert);
      return null;
    },
    draftRules: async ({ rules }) => (await import('../../features/alerts/draft-rules.ts')).draftRules(session, rules),
    saveRules: async ({ rules, path }) =>
      (await import('../../features/alerts/draft-rules.ts')).saveRules(session, rules, path),
  } satisfies Partial<Handlers>;
}
