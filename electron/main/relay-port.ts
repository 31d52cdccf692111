import type { ChannelToEngine } from '../../shared/api/protocol.ts';
import { toClientMessage } from '../web/client-message.ts';
import type { Port } from './electron-parts.ts';

/**
 * Joins a page's port to its channel, which a worker's port cannot do by itself: the two are of different kinds.
 * Returns a function that disconnects them, as does the closing of the page's end.
 */
export function relayPort(port: Port, channel: ChannelToEngine, onDisconnected: () => void): () => void {
  let joined = true;
  const tellPage = (message: unknown): void => {
    if (joined) port.postMessage(message);
  };
  const disconnect = (): void => {
    if (!joined) return;
    joined = false;
    channel.close();
    port.close();
    onDisconnected();
  };
  // Null tells the page that the engine is gone. The port stays open, so that the message is sure to arrive.
  channel.listen(tellPage, () => tellPage(null));
  port.on('message', ({ data }) => {
    const message = toClientMessage(data);
    if (message) channel.send(message);
  });
  port.on('close', disconnect);
  port.start();
  return disconnect;
}
