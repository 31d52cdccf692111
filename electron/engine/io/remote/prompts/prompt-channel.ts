// How ssh's questions pass between the remote thread and the thread that serves the windows.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel, getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import type { Prompt } from '../../../../../shared/api/prompt-model.ts';

export type PromptMessage =
  | { kind: 'ask'; prompt: Prompt }
  | { kind: 'withdraw'; prompt: Prompt }
  | { kind: 'answer'; id: string; answer: string | null };

export interface PromptChannel {
  send(message: PromptMessage): void;
  close(): void;
}

const NAME_KEY = 'prompt channel';

/** Holds for the remote thread if that is started afterwards. */
export function enablePrompts(): void {
  if (!getEnvironmentData(NAME_KEY)) setEnvironmentData(NAME_KEY, `prompts ${randomUUID()}`);
}

/** Null unless prompts are enabled. A message reaches every other end, and not the one that sent it. */
export function openPromptChannel(onMessage: (message: PromptMessage) => void): PromptChannel | null {
  const name = getEnvironmentData(NAME_KEY);
  if (typeof name !== 'string') return null;
  const channel = new BroadcastChannel(name);
  channel.addEventListener('message', (event) => onMessage((event as MessageEvent).data as PromptMessage));
  channel.unref();
  return { send: (message) => channel.postMessage(message), close: () => channel.close() };
}
