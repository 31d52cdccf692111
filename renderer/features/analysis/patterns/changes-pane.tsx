import type { ChangeKind, ChangeReport } from '../../../../shared/api/pattern-model.ts';
import { writeRates, writeRatio } from '../../../../shared/api/describe-change.ts';
import type { Range } from '../../../../shared/time/micros.ts';
import { isTimed } from '../../../model/log/log-state.ts';
import { writeRange } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { countedEntries } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import type { Pane } from '../../layout/side-panel-state.ts';
import { ChangeRow } from './change-row.tsx';
import { ChangeSections } from './change-sections.tsx';
import { patternSelectionOf } from './pattern-selection.ts';
import { RunComparison } from './run-comparison.tsx';
import { ScanFooter } from './scan-footer.tsx';
import { BookmarksCaveat, WithinQuery } from './scan-scope.tsx';
import { usePatternScan } from './use-pattern-scan.ts';
import './patterns.css';
import './changes.css';

const SECTIONS: [title: string, kinds: ChangeKind[]][] = [
  ['New or more frequent', ['new', 'more']],
  ['Rare, and only here', ['rare']],
  ['Stopped or less frequent', ['stopped', 'fewer']],
];

/** The overall rate is reported as usual unless it differs by at least this factor. */
const NOTABLE_RATIO = 1.5;

function describeVolume(report: ChangeReport): string {
  const { inside, outside } = report;
  const count = countedEntries(inside.entries);
  if (inside.length === 0 || outside.length === 0) return count;
  if (outside.entries === 0) return `${count}, and none elsewhere`;
  const usual = writeRates({ inside: inside.entries, outside: outside.entries }, report).outside;
  if (inside.entries === 0) return `No entries, against ${usual} elsewhere`;
  const ratio = inside.entries / inside.length / (outside.entries / outside.length);
  if (ratio < NOTABLE_RATIO && ratio > 1 / NOTABLE_RATIO) return `${count}, at about the usual rate`;
  return `${count}, ${writeRatio(ratio)}${ratio < 1 ? ' of' : ''} the usual rate`;
}

function NoChanges({ report }: { report: ChangeReport }) {
  if (report.inside.length === 0)
    return <Placeholder title="Nothing to compare">The range lies outside the log.</Placeholder>;
  if (report.outside.length === 0)
    return <Placeholder title="Nothing to compare">The range covers the whole log. Choose a part of it.</Placeholder>;
  return (
    <Placeholder title="Nothing stands out">
      No pattern or field value here differs from the rest of the log by more than normal variation.
    </Placeholder>
  );
}

function Changes({ tab, range }: { tab: Tab; range: Range }) {
  const selection = patternSelectionOf(tab);
  const query = useStore(selection, (state) => state.query);
  const hidden = useStore(tab.view, (view) => view.hidden);
  const grouping = useStore(tab.view, (view) => view.grouping);
  const zone = useStore(displayZone);
  const scan = usePatternScan(tab, selection.changes, { log: tab.id, query, range, hidden, grouping });
  const { value: report, done, isStopped } = scan;
  return (
    <>
      <div className="change-summary">
        <p>
          <b>{writeRange(range, zone)}</b> against the rest
        </p>
        <WithinQuery query={query} />
        <p>{report ? describeVolume(report) : '\u00a0'}</p>
      </div>
      <BookmarksCaveat tab={tab} />
      <div className="pattern-list" aria-busy={done < 1 && !isStopped}>
        {report?.changes.length === 0 && done === 1 && <NoChanges report={report} />}
        {report && (
          <ChangeSections
            sections={SECTIONS}
            changes={report.changes}
            keyOf={({ term }) => term}
            drawRow={(change, tabIndex) => <ChangeRow {...{ selection, report, range, change, tabIndex }} />}
          />
        )}
      </div>
      <ScanFooter scan={scan} work={report && done < 1 ? 'Comparing fields' : 'Comparing'} />
    </>
  );
}

function CompareButton() {
  return (
    <button className="button" onClick={() => runCommand('compareWith')}>
      Compare with…
    </button>
  );
}

function ChangesPane({ tab }: TabProps) {
  const range = useStore(patternSelectionOf(tab), (state) => state.range);
  const timed = useStore(tab.log, isTimed);
  const hasBaselines = useStore(patternSelectionOf(tab), ({ baselines }) => baselines.length > 0);
  if (hasBaselines) return <RunComparison tab={tab} />;
  if (range) return <Changes tab={tab} range={range} />;
  if (!timed)
    return (
      <Placeholder title="No timestamps">
        This log has no ranges to compare, but you can compare it with the log of a good run.
        <CompareButton />
      </Placeholder>
    );
  return (
    <Placeholder title="When did it go wrong?">
      Drag over that time on the timeline. Kerf then ranks what is new, more frequent or missing there.
      <button className="button" onClick={() => runCommand('chooseRange')}>
        Choose a range
      </button>
      Or compare this log with that of a good run.
      <CompareButton />
    </Placeholder>
  );
}

export const changesPane: Pane = { id: 'changes', title: 'What changed', Body: ChangesPane, isWide: true };
