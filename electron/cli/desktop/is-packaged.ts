import { basename } from 'node:path';
import { builtFile } from '../../engine/io/system/installation.ts';

/** Whether this is the command of the desktop app, where Node is the app's own Electron. */
export const isPackaged = (): boolean => basename(builtFile('..')) === 'app.asar.unpacked';
