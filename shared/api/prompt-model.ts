/** A question of ssh's, which the window asks in place of a terminal. */
export interface Prompt {
  id: string;
  /** The host that is being connected to. The question may be about a jump host on the way. */
  host: string;
  /** In ssh's words, or the server's. */
  text: string;
  /** A `secret` is typed, and the others are answered with `yes`. */
  kind: 'secret' | 'host-key' | 'confirm';
}

export interface PromptMethods {
  /** From now on ssh asks this window, with `prompt` events. Until a window calls this, ssh has nobody to ask. */
  watchPrompts(params: null): null;
  /** Null cancels the login. The answer goes to ssh alone, and is not kept. */
  answerPrompt(params: { prompt: string; answer: string | null }): null;
}
