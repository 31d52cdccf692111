import { engine, host } from '../app/connection.ts';
import { screenState } from '../app/screen-state.ts';
import { reportError, runTask } from '../notices/notices.ts';
import { tabs } from '../tabs/tabs.ts';
import { pathsOfDropped, type Dropped } from './copy-dropped.ts';
import { mergeOffer } from './merge-offer.ts';

export function askToOpen(): void {
  if (host.pickPaths) host.pickPaths('files').then((paths) => mergeOffer.open(paths), reportError);
  else screenState.show('open');
}

/** What was dropped, or chosen in the browser. */
export async function openDropped(dropped: Dropped[]): Promise<void> {
  if (dropped.length === 0) return;
  screenState.hide('open');
  const what = dropped[0]!.file.name + (dropped.length > 1 ? ` and ${dropped.length - 1} more` : '');
  const paths = await runTask(`Reading ${what}`, (options) => pathsOfDropped(dropped, options));
  await mergeOffer.open(paths ?? []);
}

export function openSample(): void {
  engine.call('writeSampleLog', null).then((path) => tabs.open([path]), reportError);
}
