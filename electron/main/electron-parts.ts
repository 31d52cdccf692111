// The parts of Electron that the shell uses. main.ts passes the real ones, so the compiler checks this file against
// electron.d.ts; the tests pass a stand-in that it checks against this file.
import type * as Electron from 'electron';

export interface Preventable {
  preventDefault(): void;
}

export type Navigation = Preventable & { url: string };

export type KeyInput = Pick<Electron.Input, 'key' | 'control' | 'meta' | 'alt' | 'shift'>;

export interface Port {
  on(event: 'message', listener: (event: { data: unknown }) => void): unknown;
  on(event: 'close', listener: () => void): unknown;
  postMessage(message: unknown): void;
  start(): void;
  close(): void;
}

export interface Frame {
  readonly url: string;
  readonly parent: unknown;
}

export interface Contents {
  on(event: 'will-navigate', listener: (event: Navigation) => void): unknown;
  on(event: 'will-frame-navigate', listener: (event: Navigation) => void): unknown;
  on(event: 'will-redirect', listener: (event: Navigation) => void): unknown;
  on(event: 'did-finish-load', listener: () => void): unknown;
  on(event: 'will-attach-webview', listener: (event: Preventable) => void): unknown;
  on(event: 'before-input-event', listener: (event: Preventable, input: KeyInput) => void): unknown;
  on(event: 'render-process-gone', listener: (event: unknown, details: { reason: string }) => void): unknown;
  setWindowOpenHandler(handler: () => Electron.WindowOpenHandlerResponse): void;
  setIgnoreMenuShortcuts(ignore: boolean): void;
  postMessage(channel: string, message: unknown, transfer?: Port[]): void;
  send(channel: string, message: unknown): void;
  reload(): void;
}

export interface Window extends Pick<
  Electron.BrowserWindow,
  'loadURL' | 'show' | 'focus' | 'close' | 'isMinimized' | 'restore'
> {
  readonly webContents: Contents;
  on(event: 'ready-to-show', listener: () => void): unknown;
  on(event: 'closed', listener: () => void): unknown;
}

export interface App extends Pick<Electron.App, 'whenReady' | 'quit' | 'requestSingleInstanceLock' | 'setPath'> {
  on(
    event: 'second-instance',
    listener: (event: unknown, argv: string[], folder: string, additionalData: unknown) => void,
  ): unknown;
  on(event: 'open-file', listener: (event: Preventable, path: string) => void): unknown;
  on(event: 'web-contents-created', listener: (event: unknown, contents: Contents) => void): unknown;
  on(event: 'activate', listener: () => void): unknown;
  on(event: 'window-all-closed', listener: () => void): unknown;
  on(event: 'will-quit', listener: () => void): unknown;
}

export interface IpcEvent {
  readonly sender: unknown;
  readonly senderFrame: Frame | null;
}

export interface IpcMain {
  on(channel: string, listener: (event: IpcEvent) => void): unknown;
  handle(channel: string, listener: (event: IpcEvent, argument: unknown) => Promise<unknown>): void;
}

export interface Dialog<Parent = Window> extends Pick<Electron.Dialog, 'showErrorBox'> {
  showOpenDialog(window: Parent, options: Electron.OpenDialogOptions): Promise<Electron.OpenDialogReturnValue>;
  showSaveDialog(window: Parent, options: Electron.SaveDialogOptions): Promise<Electron.SaveDialogReturnValue>;
  showMessageBox(window: Parent, options: Electron.MessageBoxOptions): Promise<Electron.MessageBoxReturnValue>;
}

export interface Session extends Pick<Electron.Session, 'setSpellCheckerEnabled'> {
  setPermissionRequestHandler(
    handler: (
      contents: unknown,
      permission: string,
      answer: (granted: boolean) => void,
      details: { requestingUrl: string },
    ) => void,
  ): void;
  setPermissionCheckHandler(handler: (contents: unknown, permission: string, origin: string) => boolean): void;
}

export interface ElectronParts<OwnWindow extends Window = Window> {
  app: App;
  BrowserWindow: new (options: Electron.BrowserWindowConstructorOptions) => OwnWindow;
  MessageChannelMain: new () => { port1: Port; port2: Port };
  Menu: {
    buildFromTemplate(template: Electron.MenuItemConstructorOptions[]): unknown;
    setApplicationMenu(menu: unknown): void;
  };
  dialog: Dialog<OwnWindow>;
  ipcMain: IpcMain;
  protocol: Pick<Electron.Protocol, 'registerSchemesAsPrivileged' | 'handle'>;
  /** Electron's `defaultSession` may be read only once the app is ready. */
  session: { readonly defaultSession: Session };
}
