import { basename, dirname, join } from 'node:path';
import type { Dialog, Window } from './electron-parts.ts';

/** The open and save dialogs. Electron's forget their folder, so it is kept here. */
export class FileDialogs {
  readonly #dialog: Dialog;
  #openFolder: string;
  /** Kept separately, because logs are often in folders that their reader cannot write to. */
  #saveFolder: string;

  constructor(dialog: Dialog, firstFolder: string) {
    this.#dialog = dialog;
    this.#openFolder = firstFolder;
    this.#saveFolder = firstFolder;
  }

  /** Offers every file: logs go by any name, `syslog` and `app.log.1` among them. Only macOS could offer folders too. */
  async pickPaths(window: Window, wantsFolder: boolean): Promise<string[]> {
    const { canceled, filePaths } = await this.#dialog.showOpenDialog(window, {
      title: wantsFolder ? 'Open a folder of logs' : 'Open a log',
      defaultPath: this.#openFolder,
      properties: wantsFolder ? ['openDirectory'] : ['openFile', 'multiSelections'],
    });
    if (canceled || !filePaths[0]) return [];
    this.#openFolder = dirname(filePaths[0]);
    return filePaths;
  }

  async pickSavePath(window: Window, suggestedName: string): Promise<string | null> {
    const { canceled, filePath } = await this.#dialog.showSaveDialog(window, {
      title: 'Save slice',
      defaultPath: join(this.#saveFolder, basename(suggestedName)),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return null;
    this.#saveFolder = dirname(filePath);
    return filePath;
  }
}
