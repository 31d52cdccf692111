import type { Command } from '../../../../shared/api/commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { Registry } from '../../../platform/registry.ts';
import { reportError, runTask } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { mergePrompt } from './merge-prompt.ts';
import { pathsOfDropped, type Dropped } from './upload-dropped.ts';

class OpenOverlay extends Overlay {
  /** The text that the dialog starts with. Null for the folder of the active tab. */
  start: string | null = null;

  override show(start: string | null = null): void {
    this.start = start;
    super.show();
  }
}

export const openDialog = new OpenOverlay();

/** Sources other than files. The welcome screen and the Open dialog have a button for each, titled as its command. */
export const sourceKinds = new Registry<{ command: Command; dialog: Overlay }>();

export function askToOpen(): void {
  if (host.pickPaths) host.pickPaths('files').then((paths) => mergePrompt.open(paths), reportError);
  else openDialog.show();
}

/** Opens files that were dropped, or chosen in the browser's file picker. */
export async function openDropped(dropped: Dropped[]): Promise<void> {
  if (dropped.length === 0) return;
  openDialog.hide();
  const what = dropped[0]!.file.name + (dropped.length > 1 ? ` and ${dropped.length - 1} more` : '');
  const paths = await runTask(`Reading ${what}`, (options) => pathsOfDropped(dropped, options));
  await mergePrompt.open(paths ?? []);
}

export function openSample(): void {
  engine.call('writeSampleLog', null).then((path) => tabs.open([path]), reportError);
}
