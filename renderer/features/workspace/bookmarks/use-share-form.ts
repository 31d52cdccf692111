import { useMemo, useState, type SyntheticEvent } from 'react';
import type { ReportFormat, ReportRequest } from '../../../../shared/api/export-model.ts';
import { rangeBetween } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { writeClipboard } from '../../../platform/clipboard.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { notify, reportError, runTask } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { countedEntries } from '../../../ui/text/write-number.ts';
import { exportSettings } from '../../output/save/export-settings.ts';
import { refuseLostSelection } from '../../output/save/save-slice.ts';
import { bookmarksOf } from './bookmarks.ts';

export const shareDialog = new Overlay();

export const REPORT_LABELS: Record<ReportFormat, { title: string; extension: string; text: string }> = {
  markdown: {
    title: 'Markdown',
    extension: 'md',
    text: 'The query and the entries with their notes, for a ticket or a chat.',
  },
  html: {
    title: 'HTML report',
    extension: 'html',
    text: 'One file that opens in any browser: these entries, the query, the timeline and what changed.',
  },
};

async function copyReport(request: ReportRequest): Promise<void> {
  await runTask('Copying', async (options) => {
    const { text, entries } = await engine.call('writeReport', request, options);
    await writeClipboard(text);
    notify(`Copied ${countedEntries(entries)} as ${REPORT_LABELS[request.format].title}`);
  });
}

async function saveReport(tab: Tab, request: ReportRequest): Promise<void> {
  const { name, generation } = tab.log.state;
  const fileName = `${name.replace(/(?:\.[a-z]\w*)+$/i, '')}-findings.${REPORT_LABELS[request.format].extension}`;
  const target = await host.chooseSaveTarget(fileName).catch(reportError);
  if (!target) return;
  if (request.run && tab.log.state.generation !== generation) return refuseLostSelection();
  await runTask(`Saving ${target.label}`, async (options) => {
    const { entries } = await engine.call('saveReport', { ...request, path: target.path }, options);
    await target.deliver();
    notify(`Saved ${countedEntries(entries)} as ${target.label}`);
  });
}

export function useShareForm(tab: Tab) {
  const pane = tab.activePane;
  const bookmarks = useStore(bookmarksOf(tab), ({ list }) => list.length);
  const { run, current } = useStore(pane.selection);
  const [sharesBookmarks, setSharesBookmarks] = useState(bookmarks > 0 && !run);
  const [format, setFormat] = useState<ReportFormat>('markdown');
  const redact = useStore(exportSettings, (settings) => settings.redact);
  const view = useStore((sharesBookmarks ? tab : pane).view, ({ scan }) => scan?.id);

  // Null when a reload has cleared the selection, for which the bookmarks must not stand in.
  const request = useMemo(() => {
    const selected = run ?? (current && rangeBetween(current, current));
    if (view === undefined || (!sharesBookmarks && !selected)) return null;
    return { view, run: sharesBookmarks ? undefined : selected!, redact, zone: displayZone.state.name };
  }, [view, sharesBookmarks, run, current, redact]);
  const load = useMemo(
    () =>
      request && ((signal: AbortSignal) => engine.call('writeReport', { ...request, format: 'markdown' }, { signal })),
    [request],
  );
  const preview = useAsync(load);

  function finish(share: (request: ReportRequest) => Promise<void>): void {
    shareDialog.hide();
    if (request) void share({ ...request, format });
  }

  return {
    bookmarks,
    sharesBookmarks,
    setSharesBookmarks,
    format,
    setFormat,
    redact,
    preview: preview.fresh ? preview.value : null,
    error: request ? preview.fresh && preview.error?.message : 'Bookmark or select some entries first.',
    copy: () => finish(copyReport),
    save(event: SyntheticEvent): void {
      event.preventDefault();
      finish((chosen) => saveReport(tab, chosen));
    },
  };
}
