import { ListFilter, Plus, X } from 'lucide-react';
import type { ComparisonReport, RunChange } from '../../../../shared/api/comparison-model.ts';
import type { FileRequest } from '../../../../shared/api/launch.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import { writeRange } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { splitPath } from '../../../ui/text/split-path.ts';
import { countedEntries, writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ChangeSections } from './change-sections.tsx';
import { patternSelectionOf } from './pattern-selection.ts';
import { RunChangeRow } from './run-change-row.tsx';
import { ScanFooter } from './scan-footer.tsx';
import { BookmarksCaveat, WithinQuery } from './scan-scope.tsx';
import { usePatternScan } from './use-pattern-scan.ts';
import './comparison.css';

const SECTIONS: [title: string, kinds: RunChange['kind'][]][] = [
  ['New or more frequent', ['new', 'more']],
  ['Changed values', ['changed']],
  ['Missing or less frequent', ['stopped', 'fewer']],
];

function nameOf({ paths }: FileRequest): string {
  const first = storableSource(paths[0]!);
  return (splitPath(first).name || first) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
}

/** One pattern can have several changes. */
const keyOf = ({ kind, term, values }: RunChange): string => JSON.stringify([kind, term, values]);

/** What is missing has no entries here, but has some in every baseline. */
async function showInBaseline(files: FileRequest, query: string): Promise<void> {
  const baseline = await tabs.openMerged(files);
  void baseline?.view.change({ query, range: null });
  baseline?.filter.replace(query);
}

function Sections({ tab, report }: { tab: Tab; report: ComparisonReport }) {
  const selection = patternSelectionOf(tab);
  const { shown, baselines } = useStore(selection);
  const where = baselines.length === 1 ? `in ${nameOf(baselines[0]!)}` : `in ${baselines.length} baselines`;
  const show = (change: RunChange): void =>
    void (change.inside > 0 ? selection.toggleChange(change) : showInBaseline(baselines[0]!, change.term));
  return (
    <ChangeSections
      sections={SECTIONS}
      changes={report.changes}
      keyOf={keyOf}
      drawRow={(change, tabIndex) => (
        <RunChangeRow
          rowKey={keyOf(change)}
          {...{ change, where, tabIndex }}
          isShown={shown === change.term}
          onClick={() => show(change)}
        />
      )}
    />
  );
}

function Baselines({ tab }: TabProps) {
  const selection = patternSelectionOf(tab);
  const baselines = useStore(selection, (state) => state.baselines);
  return (
    <div className="baselines">
      Against
      {baselines.map((files) => (
        <span key={files.paths.join()} className="baseline" title={files.paths.map(storableSource).join('\n')}>
          <b className="ellipsis">{nameOf(files)}</b>
          <IconButton
            icon={X}
            label={`Stop comparing with ${nameOf(files)}`}
            onClick={() => {
              selection.removeBaseline(files);
              document.getElementById('side-tab-changes')?.focus();
            }}
          />
        </span>
      ))}
      <IconButton icon={Plus} label="Add a baseline" onClick={() => runCommand('compareWith')} />
    </div>
  );
}

/** The "What changed" pane of a tab that has baselines. */
export function RunComparison({ tab }: TabProps) {
  const selection = patternSelectionOf(tab);
  const { query, range, baselines, shown } = useStore(selection);
  const hidden = useStore(tab.view, (view) => view.hidden);
  const zone = useStore(displayZone);
  const scan = usePatternScan(tab, selection.comparison, {
    log: tab.id,
    query,
    range,
    hidden,
    against: [...baselines],
  });
  const { value: report, done, isStopped } = scan;
  // In brackets, since it is joined to the user's own query.
  const newTerm = report?.newQuery ? `(${report.newQuery})` : null;
  return (
    <>
      <div className="change-summary">
        <Baselines tab={tab} />
        {range && <p>Of this log, only {writeRange(range, zone)}</p>}
        <WithinQuery query={query} />
        <div className="comparison-totals">
          <p>{report && `${countedEntries(report.inside.entries)} against ${writeCount(report.outside.entries)}`}</p>
          {newTerm && (
            <button
              className="button"
              aria-pressed={shown === newTerm}
              title="Filter the table to the entries that say what no baseline says"
              onClick={() => void selection.toggleChange({ term: newTerm, inside: report!.inside.entries })}
            >
              <ListFilter size={13} />
              Only what is new
            </button>
          )}
        </div>
      </div>
      <BookmarksCaveat tab={tab} />
      <div className="pattern-list" aria-busy={done < 1 && !isStopped}>
        {report?.warnings.map(({ message }) => (
          <p key={message} className="pattern-note comparison-warning" data-level="warn">
            {message}
          </p>
        ))}
        {report?.changes.length === 0 && (
          <Placeholder title="Nothing stands out">
            No pattern or value differs by more than what varies between any two runs.
          </Placeholder>
        )}
        {report && <Sections tab={tab} report={report} />}
        {report && report.omitted > 0 && (
          <p className="pattern-note">And {writeCount(report.omitted)} more. A filter narrows the comparison.</p>
        )}
      </div>
      <ScanFooter scan={scan} work="Comparing" />
    </>
  );
}
