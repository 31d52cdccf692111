import { tmpdir } from 'node:os';
import type { FileRequest, Launch } from '../../../shared/api/launch.ts';
import { windowFolder } from '../../engine/api/host/installation.ts';
import { launchEngine } from '../../engine/api/window/launch-engine.ts';
import { startServer } from '../../web/start-server.ts';
import { withLaunch } from '../desktop/with-launch.ts';
import { stopSignal } from '../terminal/stop-signal.ts';
import { printMessage } from '../terminal/terminal.ts';

function explain(url: string): void {
  const { port } = new URL(url);
  process.stderr.write(
    'Open that address in a browser, and keep it secret: whoever has it can read and write your files.\n' +
      `From another machine, first run: ssh -L ${port}:127.0.0.1:${port} THIS-MACHINE\n` +
      'Ctrl+C stops Kerf.\n',
  );
}

/** Prints the window's address, and resolves once a signal has stopped the server. */
export async function serveLaunch(launch: Launch, port: number): Promise<void> {
  const engine = launchEngine(printMessage);
  try {
    const server = await startServer({
      port,
      launch,
      connectEngine: () => engine.connect(),
      windowFolder: windowFolder(),
      temporaryFolder: tmpdir(),
    });
    const stopped = stopSignal();
    process.once('exit', server.close);
    process.stdout.write(`${server.url}\n`);
    if (process.stderr.isTTY) explain(server.url);
    await stopped;
    server.close();
  } finally {
    await engine.stop();
  }
}

/** `kerf serve [SOURCE…]` */
export function serve(
  paths: string[],
  { port, ...patterns }: { port: number } & Omit<FileRequest, 'paths'>,
): Promise<void> {
  return withLaunch({ ...patterns, paths }, false, (launch) => serveLaunch(launch, port));
}
