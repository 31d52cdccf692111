// Electron as far as the shell uses it. Beyond the types, it enforces Electron's rules on what may happen before the
// app is ready, and its ports are real ones that copy their messages.
import type * as Electron from 'electron';
import { EventEmitter } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type * as Parts from '../../electron/main/electron-parts.ts';

type PermissionHandlers = {
  request?: Parameters<Parts.Session['setPermissionRequestHandler']>[0];
  check?: Parameters<Parts.Session['setPermissionCheckHandler']>[0];
};

class Port extends EventEmitter implements Parts.Port {
  readonly inner: MessagePort;

  constructor(inner: MessagePort) {
    super();
    this.inner = inner;
  }

  postMessage = (message: unknown): void => this.inner.postMessage(message);
  close = (): void => this.inner.close();

  start(): void {
    this.inner.on('message', (data) => this.emit('message', { data })).on('close', () => this.emit('close'));
  }
}

class Contents extends EventEmitter implements Parts.Contents {
  /** Where the page's `ipcRenderer` listens. As in Electron, a message that nobody listens for is lost. */
  readonly toPage = new EventEmitter();
  openHandler: (() => Electron.WindowOpenHandlerResponse) | null = null;
  ignoresMenuShortcuts = false;
  reloads = 0;

  setWindowOpenHandler = (handler: () => Electron.WindowOpenHandlerResponse): void => void (this.openHandler = handler);
  setIgnoreMenuShortcuts = (ignore: boolean): void => void (this.ignoresMenuShortcuts = ignore);
  send = (channel: string, message: unknown): void => this.postMessage(channel, message);
  reload = (): void => void this.reloads++;

  postMessage(channel: string, message: unknown, transfer: Port[] = []): void {
    this.toPage.emit(channel, { ports: transfer.map((port) => port.inner) }, structuredClone(message));
  }
}

class Window extends EventEmitter implements Parts.Window {
  readonly webContents = new Contents();
  readonly options: Electron.BrowserWindowConstructorOptions;
  url = '';
  shown = false;
  focused = false;
  minimized = false;

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    super();
    this.options = options;
  }

  loadURL = async (url: string): Promise<void> => void (this.url = url);
  show = (): void => void (this.shown = true);
  focus = (): void => void (this.focused = true);
  isMinimized = (): boolean => this.minimized;
  restore = (): void => void (this.minimized = false);

  close(): void {
    this.emit('closed');
  }
}

export function electronStandIn({ firstInstance = true } = {}) {
  let becomeReady = (): void => {};
  const readiness = new Promise<void>((resolve) => (becomeReady = resolve));
  const state = {
    ready: false,
    quit: false,
    checksSpelling: true,
    paths: {} as Record<string, string>,
    lockData: undefined as unknown,
    schemes: [] as Electron.CustomScheme[],
    protocols: new Map<string, (request: Request) => Response | Promise<Response>>(),
    handlers: new Map<string, (event: Parts.IpcEvent, argument: unknown) => Promise<unknown>>(),
    permissions: {} as PermissionHandlers,
    menu: [] as Electron.MenuItemConstructorOptions[],
    windows: [] as Window[],
    /** The options of each dialog shown, and what the user does with the next. */
    dialogs: [] as unknown[],
    choice: { paths: [] as string[], button: 0 },
  };

  function requireReady(what: string, ready = true): void {
    if (state.ready !== ready) throw new Error(`${what} is allowed only ${ready ? 'after' : 'before'} ready`);
  }

  const app = Object.assign(new EventEmitter(), {
    whenReady: () => readiness,
    quit: () => void (state.quit = true),
    setPath: (name: string, path: string) => void (state.paths[name] = path),
    requestSingleInstanceLock(data?: unknown) {
      state.lockData = data;
      return firstInstance;
    },
  });

  class AppWindow extends Window {
    constructor(options: Electron.BrowserWindowConstructorOptions) {
      super(options);
      requireReady('A window');
      state.windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    override close(): void {
      state.windows.splice(state.windows.indexOf(this), 1);
      super.close();
      if (state.windows.length === 0) app.emit('window-all-closed');
    }
  }

  function ask(options: unknown): typeof state.choice & { canceled: boolean } {
    state.dialogs.push(options);
    return { ...state.choice, canceled: state.choice.paths.length === 0 };
  }

  const electron: Parts.ElectronParts = {
    app,
    BrowserWindow: AppWindow,
    MessageChannelMain: class {
      readonly #channel = new MessageChannel();
      readonly port1 = new Port(this.#channel.port1);
      readonly port2 = new Port(this.#channel.port2);
    },
    Menu: {
      buildFromTemplate: (template) => template,
      setApplicationMenu: (menu: Electron.MenuItemConstructorOptions[]) => void (state.menu = menu),
    },
    dialog: {
      async showOpenDialog(_window, options) {
        const { canceled, paths } = ask(options);
        return { canceled, filePaths: paths };
      },
      async showSaveDialog(_window, options) {
        const { canceled, paths } = ask(options);
        return { canceled, filePath: paths[0] ?? '' };
      },
      showMessageBox: async (_window, options) => ({ response: ask(options).button, checkboxChecked: false }),
      showErrorBox: (title, content) => void ask({ title, content }),
    },
    ipcMain: Object.assign(new EventEmitter(), {
      handle: (...[channel, listener]: Parameters<Parts.IpcMain['handle']>) =>
        void state.handlers.set(channel, listener),
    }),
    protocol: {
      registerSchemesAsPrivileged(schemes) {
        requireReady('Registering a scheme', false);
        state.schemes = schemes;
      },
      handle(scheme, handler) {
        requireReady('Handling a scheme');
        state.protocols.set(scheme, handler);
      },
    },
    session: {
      get defaultSession(): Parts.Session {
        requireReady('The session');
        return {
          setPermissionRequestHandler: (handler) => void (state.permissions.request = handler),
          setSpellCheckerEnabled: (enabled) => void (state.checksSpelling = enabled),
          setPermissionCheckHandler: (handler) => void (state.permissions.check = handler),
        };
      },
    },
  };

  function makeReady(): void {
    state.ready = true;
    becomeReady();
  }

  return { electron, state, makeReady };
}
