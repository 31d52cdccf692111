import { AlertDialog } from '../alerts/alert-dialog.tsx';
import { EntryPanel } from '../entry/entry-panel.tsx';
import { FindBar } from '../find/find-bar.tsx';
import { FollowPill } from '../follow/follow-pill.tsx';
import { FormatEditor } from '../formats/format-editor.tsx';
import { HighlightsDialog } from '../highlights/highlights-dialog.tsx';
import { LineDialog } from '../navigation/line-dialog.tsx';
import { ExtractDialog } from '../requests/extract-dialog.tsx';
import { GroupDialog } from '../requests/group-dialog.tsx';
import { RowMenu } from '../row-menu/row-menu.tsx';
import { ExportDialog } from '../save/export-dialog.tsx';
import { SaveDialog } from '../save/save-dialog.tsx';
import { SidePanel } from '../side-panel/side-panel.tsx';
import { SourceStrip } from '../sources/source-strip.tsx';
import { SourcesDialog } from '../sources/sources-dialog.tsx';
import { useStore } from '../state/store.ts';
import { StatusBar } from '../status/status-bar.tsx';
import { StreamStrips } from '../streams/stream-strips.tsx';
import { SendDialog } from '../syslog/send-dialog.tsx';
import { SyslogStrips } from '../syslog/syslog-strips.tsx';
import { LogTable } from '../table/log-table.tsx';
import type { Tab } from '../tabs/tab.ts';
import { TimelineStrip } from '../timeline/timeline.tsx';
import { Toolbar } from '../toolbar/toolbar.tsx';
import { ViewStrip } from '../view/view-strip.tsx';
import { QueriesDialog } from '../workspace/queries-dialog.tsx';
import { screenState } from './screen-state.ts';

/** Everything that shows one tab. Strips stack in `log-pane`; side panels sit in `log-body`. */
export function LogPane({ tab }: { tab: Tab }) {
  const { overlay, entryPanel } = useStore(screenState);
  const { name } = useStore(tab.log);
  return (
    <main className="log-pane">
      <h1 className="visually-hidden">{name}</h1>
      <Toolbar tab={tab} />
      <StreamStrips tab={tab} />
      <SyslogStrips tab={tab} />
      <SourceStrip tab={tab} />
      <TimelineStrip tab={tab} />
      <div className="log-body">
        <SidePanel tab={tab} />
        <div className="log-centre">
          <FindBar tab={tab} />
          <LogTable tab={tab} />
          <ViewStrip tab={tab} />
          <FollowPill tab={tab} />
        </div>
        {entryPanel === 'open' && <EntryPanel tab={tab} />}
      </div>
      <StatusBar tab={tab} />
      <RowMenu tab={tab} />
      {overlay === 'group' && <GroupDialog tab={tab} />}
      {overlay === 'extract' && <ExtractDialog tab={tab} />}
      {overlay === 'newAlert' && <AlertDialog tab={tab} />}
      {overlay === 'line' && <LineDialog tab={tab} />}
      {overlay === 'sendTo' && <SendDialog tab={tab} />}
      {overlay === 'sources' && <SourcesDialog tab={tab} />}
      {overlay === 'formatEditor' && <FormatEditor tab={tab} />}
      {overlay === 'save' && <SaveDialog tab={tab} />}
      {overlay === 'export' && <ExportDialog tab={tab} />}
      {overlay === 'highlights' && <HighlightsDialog tab={tab} />}
      {overlay === 'queries' && <QueriesDialog tab={tab} />}
    </main>
  );
}
