import type { MessagePort } from 'node:worker_threads';
import type { Channel } from '../../../../shared/api/protocol.ts';

export function portChannel<Sent, Received>(port: MessagePort): Channel<Sent, Received> {
  return {
    send: (message) => port.postMessage(message),
    listen: (onMessage, onClose) => void port.on('message', onMessage).on('close', onClose),
    close: () => port.close(),
  };
}
