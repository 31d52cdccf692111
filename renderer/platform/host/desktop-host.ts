import type { Command } from '../../../shared/api/commands.ts';
import { ENGINE_PORT_MESSAGE, type DesktopBridge } from '../../../shared/api/desktop-bridge.ts';
import type { Launch } from '../../../shared/api/launch.ts';
import type { ChannelToEngine, EngineMessage } from '../../../shared/api/protocol.ts';
import { KerfError } from '../../../shared/errors.ts';
import type { Host } from './host.ts';
import { createMailbox } from './mailbox.ts';
import { webNotifier } from './web-notifier.ts';

/** Some Linux desktops read a notification's body as markup and others don't, so no escape suits them all. */
const withoutMarkup = (body: string): string =>
  navigator.userAgent.includes('Linux') ? body.replaceAll('<', '‹').replaceAll('&', '＆') : body;

function requestPort(bridge: DesktopBridge<File>): Promise<MessagePort> {
  return new Promise((resolve) => {
    window.addEventListener('message', function receive({ source, data, ports: [port] }) {
      if (source !== window || data !== ENGINE_PORT_MESSAGE || !port) return;
      window.removeEventListener('message', receive);
      resolve(port);
    });
    bridge.connect();
  });
}

/** The shell sends null when the engine is gone, because a page's port need not report its closing. */
function portChannel(port: MessagePort): ChannelToEngine {
  return {
    send: (message) => port.postMessage(message),
    listen(onMessage, onClose) {
      port.addEventListener('message', ({ data }: MessageEvent<EngineMessage | null>) =>
        data === null ? onClose() : onMessage(data),
      );
      port.start();
    },
    close: () => port.close(),
  };
}

export async function connectDesktopHost(bridge: DesktopBridge<File>): Promise<Host> {
  const launches = createMailbox<Launch>();
  const commands = createMailbox<Command>();
  bridge.onLaunch(launches.post);
  bridge.onCommand(commands.post);
  return {
    channel: portChannel(await requestPort(bridge)),
    notifier: webNotifier(() => bridge.raise(), withoutMarkup),
    pickPaths: (kind) => bridge.pickPaths(kind),
    async pathOfFile(file) {
      const path = bridge.pathOfFile(file);
      if (!path) throw new KerfError('failure', `${file.name} is not a file on a disk. Save it, then open it.`);
      return path;
    },
    async chooseSaveTarget(suggestedName) {
      const path = await bridge.pickSavePath(suggestedName);
      // The engine writes directly to the chosen path, so there is nothing to deliver.
      return path === null ? null : { path, label: path, deliver: () => Promise.resolve() };
    },
    onLaunch: launches.listen,
    onCommand: commands.listen,
  };
}
