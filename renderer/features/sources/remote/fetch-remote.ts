import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';

/** Lets the work that is waiting fetch what it needs. With `whole`, all remote files are fetched and indexed. */
export function fetchRemote({ id }: Tab, whole: boolean): void {
  engine.call('fetchRemote', { log: id, whole }).catch(reportError);
}
