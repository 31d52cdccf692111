import type { WebSocket } from 'ws';
import type { EngineMessage } from '../../shared/api/protocol.ts';

/** The high-water mark of the socket's buffer, above which messages are queued. */
const MAX_UNSENT_BYTES = 1 << 20;

/** Messages with the same subject each carry its whole state, so only the last matters. Null for one that must arrive. */
function subjectOf(message: EngineMessage): string | null {
  if (message.kind === 'progress') return `call ${message.id}`;
  if (message.kind !== 'event' || message.event.kind === 'alert') return null;
  return `${message.event.kind} ${message.event.state.id}`;
}

/**
 * Sends to a window no faster than it reads, as through a slow tunnel or to a sleeping laptop. While messages wait, no
 * more calls are taken and a newer state replaces an older one, so what waits stays bounded.
 */
export class SocketOutbox {
  readonly #socket: WebSocket;
  /** In the order of sending, by subject or else by the message itself. */
  readonly #waiting = new Map<string | EngineMessage, EngineMessage>();

  constructor(socket: WebSocket) {
    this.#socket = socket;
  }

  send(message: EngineMessage): void {
    const key = subjectOf(message) ?? message;
    this.#waiting.delete(key);
    this.#waiting.set(key, message);
    this.#sendWaiting();
  }

  readonly #sendWaiting = (): void => {
    const socket = this.#socket;
    if (socket.readyState !== socket.OPEN) this.#waiting.clear();
    for (const [key, message] of this.#waiting) {
      if (socket.bufferedAmount >= MAX_UNSENT_BYTES) return socket.pause();
      this.#waiting.delete(key);
      socket.send(JSON.stringify(message), this.#sendWaiting);
    }
    if (socket.isPaused) socket.resume();
  };
}
