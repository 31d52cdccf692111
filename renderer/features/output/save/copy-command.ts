import type { ExportOptions } from '../../../../shared/api/export-model.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { writeClipboard } from '../../../platform/clipboard.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { contextOf } from '../../table/context/context.ts';

/** Copies the `kerf slice` line that prints the tab's view. */
export async function copyCommand(tab: Tab, overrides: ExportOptions & { out?: string } = {}): Promise<void> {
  if (!tab.filter.confirm()) return;
  await tab.view.settled();
  const { scan } = tab.view.state;
  if (!scan) return;
  try {
    const { text, caveats } = await engine.call('writeCommand', {
      view: scan.id,
      files: tab.files,
      context: contextOf(tab).maxContextSize,
      sort: sortingOf(tab).shown,
      ...overrides,
    });
    await writeClipboard(text);
    notify(['Copied the command.', ...caveats].join(' '));
  } catch (error) {
    reportError(error);
  }
}
