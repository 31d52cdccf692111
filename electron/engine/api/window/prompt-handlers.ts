import { KerfError } from '../../../../shared/errors.ts';
import { enablePrompts, openPromptChannel, type PromptChannel } from '../../io/remote/prompts/prompt-channel.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

/** ssh reads no more than this of an answer. */
const MAX_ANSWER_BYTES = 1022;

export function promptHandlers(session: Session) {
  let channel: PromptChannel | null = null;
  return {
    watchPrompts() {
      if (channel) return null;
      enablePrompts();
      channel = openPromptChannel((message) => {
        if (message.kind !== 'answer')
          session.send({ kind: 'prompt', state: { ...message.prompt, isOpen: message.kind === 'ask' } });
      });
      session.closed.addEventListener('abort', () => channel?.close());
      return null;
    },
    answerPrompt({ prompt, answer }) {
      // What follows a line break would be taken as the answer to the next question.
      if (answer !== null && (/[\r\n\0]/.test(answer) || Buffer.byteLength(answer) > MAX_ANSWER_BYTES))
        throw new KerfError(
          'usage',
          `ssh takes an answer of one line and at most ${MAX_ANSWER_BYTES} bytes. Type it again.`,
        );
      channel?.send({ kind: 'answer', id: prompt, answer });
      return null;
    },
  } satisfies Partial<Handlers>;
}
