// Where the hosts find the parts of this copy of Kerf.
import { basename, join } from 'node:path';
import { cacheFolder } from '../../io/system/config-folder.ts';
import { builtFile } from '../../io/system/installation.ts';

/** The folder of package.json, which Electron takes as the app. */
export const packageFolder = (): string => builtFile('..');

export const windowFolder = (): string => builtFile('renderer');

export const preloadScript = (): string => builtFile('node/preload.cjs');

/** The install script, which builds the addon. */
export const setupScript = (): string => builtFile('../build/fit-to-machine.mjs');

/** Whether this is the desktop app, whose command runs on the app's own Electron. */
export const isPackaged = (): boolean => basename(packageFolder()) === 'app.asar.unpacked';

/** Where Electron is downloaded to when its own package folder is read-only. */
export const electronCacheFolder = (version: string): string => join(cacheFolder(), `electron-${version}`);
