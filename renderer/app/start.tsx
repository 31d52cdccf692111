import type { Root } from 'react-dom/client';
import { AppWindow } from '../features/layout/window.tsx';
import { bindKeys } from '../platform/commands/bind-keys.ts';
import { runCommand } from '../platform/commands/commands.ts';
import { host } from '../platform/engine/connection.ts';
import { onLoad, onReady } from '../platform/startup.ts';
import { reportError } from '../platform/stores/notices.ts';
import { settings } from '../platform/stores/settings.ts';
import './features.ts';

export async function start(root: Root): Promise<void> {
  window.addEventListener('unhandledrejection', (event) => reportError(event.reason));
  await Promise.all([settings.load(), ...onLoad.items.map((load) => load())]);
  for (const step of onReady.items) step();
  host.onCommand(runCommand);
  bindKeys();
  root.render(<AppWindow />);
}
