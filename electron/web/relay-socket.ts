import type { WebSocket } from 'ws';
import type { ChannelToEngine, ClientMessage } from '../../shared/api/protocol.ts';
import { toClientMessage } from './client-message.ts';
import { SocketOutbox } from './socket-outbox.ts';

const POLICY_VIOLATION = 1008;
const SERVER_ERROR = 1011;

function parse(text: string): ClientMessage | null {
  try {
    return toClientMessage(JSON.parse(text));
  } catch {
    return null;
  }
}

/** Joins a window's socket to its channel until either ends. */
export function relaySocket(socket: WebSocket, channel: ChannelToEngine): void {
  const outbox = new SocketOutbox(socket);
  channel.listen(
    (message) => outbox.send(message),
    () => socket.close(SERVER_ERROR, 'The engine stopped.'),
  );
  socket.on('message', (data, binary) => {
    if (socket.readyState !== socket.OPEN) return;
    const message = binary ? null : parse(data.toString());
    if (message) channel.send(message);
    else socket.close(POLICY_VIOLATION, 'Expected a call or a cancellation, as JSON.');
  });
  socket.on('close', () => channel.close());
  // ws closes a socket that has failed; an error with no listener would end the process.
  socket.on('error', () => {});
}
