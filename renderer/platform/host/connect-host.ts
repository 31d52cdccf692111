import { BRIDGE_NAME, type DesktopBridge } from '../../../shared/api/desktop-bridge.ts';
import { connectBrowserHost } from './browser-host.ts';
import { connectDesktopHost } from './desktop-host.ts';
import type { Host } from './host.ts';

declare global {
  interface Window {
    [BRIDGE_NAME]?: DesktopBridge<File>;
  }
}

/** Connects to whichever host shows this page. Called once; rejects with a `KerfError`. */
export function connectHost(): Promise<Host> {
  const bridge = window[BRIDGE_NAME];
  return bridge ? connectDesktopHost(bridge) : connectBrowserHost();
}
