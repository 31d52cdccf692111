import { Database, X } from 'lucide-react';
import { useEffect } from 'react';
import { SQL_EXPORT_FORMATS } from '../../../../shared/api/sql-model.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { PanelEdge } from '../../../ui/controls/panel-edge.tsx';
import { WorkFooter } from '../../../ui/controls/work-footer.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { saveResult } from './result-actions.ts';
import { ResultGrid } from './result-grid.tsx';
import type { ResultRows } from './result-rows.ts';
import { SqlHistory } from './sql-history.tsx';
import { ERROR_ID, SqlEditor } from './sql-editor.tsx';
import { sqlOf } from './sql-state.ts';
import './sql.css';

const FORMAT_TITLES = { csv: 'CSV', jsonl: 'JSON lines', parquet: 'Parquet' };

function ResultFooter({ rows, isOutdated }: { rows: ResultRows; isOutdated: boolean }) {
  const hasEntries = useStore(rows, ({ pages }) => [...pages.values()].some((page) => page[0]?.position));
  const note = isOutdated
    ? 'Of an earlier filter or range. Run the query again.'
    : hasEntries && 'Choose a row to see its entry.';
  return (
    <div className="work-footer">
      <span className="ellipsis">
        <b>{counted(rows.summary.rowCount, 'row', 'rows')}</b> <span data-outdated={isOutdated}>{note}</span>
      </span>
      Save unredacted as
      {SQL_EXPORT_FORMATS.map((format) => (
        <button
          key={format}
          aria-label={`Save as ${FORMAT_TITLES[format]}`}
          onClick={() => void saveResult(rows, format)}
        >
          {FORMAT_TITLES[format]}
        </button>
      ))}
    </div>
  );
}

function OpenPanel({ tab }: TabProps) {
  const sql = sqlOf(tab);
  const { height, done, error, rows, view } = useStore(sql);
  const shownView = useStore(tab.view, ({ scan }) => scan?.id);
  useEffect(() => {
    if (shownView !== undefined) void sql.loadColumns(shownView);
  }, [sql, shownView]);

  function close(): void {
    sql.close();
    focusOn('table');
  }
  return (
    <section className="sql-panel" aria-label="SQL" style={{ height }}>
      <PanelEdge label="Height of the SQL panel" side="top" width={height} onResize={(next) => sql.resize(next)} />
      <div className="sql-query">
        <SqlEditor sql={sql} />
        <button className="button primary" title="Run the query (Enter)" onClick={() => void sql.run()}>
          Run
        </button>
        <SqlHistory sql={sql} />
        <IconButton icon={X} label="Close the SQL panel" onClick={close} />
      </div>
      <ErrorMessage id={ERROR_ID}>{error?.message}</ErrorMessage>
      {rows?.summary.warnings.map(({ message }) => (
        <p key={message} className="sql-warning">
          {message}
        </p>
      ))}
      {rows && <ResultGrid key={rows.summary.result} tab={tab} rows={rows} />}
      {rows && <ResultFooter rows={rows} isOutdated={view !== shownView} />}
      {!rows && !error && (
        <p className="sql-hint muted">
          The table <code>log</code> holds the entries that match the filter and range. Enter runs the query,
          Shift+Enter adds a line, and Ctrl+Space lists the columns.
        </p>
      )}
      {done !== null && <WorkFooter work="Querying" done={done} isRunning action="Stop" onAction={() => sql.stop()} />}
    </section>
  );
}

export function SqlPanel({ tab }: TabProps) {
  return useStore(sqlOf(tab), ({ isOpen }) => isOpen) && <OpenPanel tab={tab} />;
}

export function SqlButton({ tab }: TabProps) {
  const isOpen = useStore(sqlOf(tab), (state) => state.isOpen);
  return <CommandButton icon={Database} command="sql" className="icon-button wide-only" aria-pressed={isOpen} />;
}
