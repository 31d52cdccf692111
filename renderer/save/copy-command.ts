import type { ExportWishes } from '../../shared/api/export-model.ts';
import { engine } from '../app/connection.ts';
import { reportError, tell } from '../notices/notices.ts';
import { writeClipboard } from '../selection/clipboard.ts';
import type { Tab } from '../tabs/tab.ts';

/** Copies the `kerf slice` line that prints the tab's view. */
export async function copyCommand(tab: Tab, wishes: ExportWishes & { out?: string } = {}): Promise<void> {
  if (!tab.filter.confirm()) return;
  await tab.view.settled();
  const { scan } = tab.view.state;
  if (!scan) return;
  try {
    const { text, caveats } = await engine.call('writeCommand', {
      view: scan.id,
      files: tab.files,
      context: tab.context.widestReach,
      ...wishes,
    });
    await writeClipboard(text);
    tell(['Copied the command.', ...caveats].join(' '));
  } catch (error) {
    reportError(error);
  }
}
