import type { KeyboardEvent } from 'react';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { FormatText } from './format-text.tsx';
import { PreviewTable } from './preview-table.tsx';
import { formatDialog, useFormatEditor } from './use-format-editor.ts';
import './format-editor.css';

const HINTS = [
  ['(?<name>…)', 'A field, or the time, level or message'],
  ['(?<time>) (?<level>)', 'Left empty: a timestamp, a level’s name'],
  ["time: { format: '%d.%m.%Y %T' }", 'As in strptime; zone: is optional'],
  ['types: { took: duration }', 'Or integer, float, boolean, size'],
  ['multiline: { mode: indented }', 'Or start, none, while, until'],
] as const;

export function FormatEditor({ tab }: TabProps) {
  const {
    sourceName,
    draft,
    lines,
    mistakes: errors,
    error,
    isOutdated,
    isEdited,
    saving,
    type,
    startOver,
    save,
  } = useFormatEditor(tab);
  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || !['Enter', 's'].includes(event.key)) return;
    event.preventDefault();
    void save();
  }
  return (
    <Dialog overlay={formatDialog} title={draft?.file ? 'Edit the format' : 'New custom format'} width={1120}>
      <div className="format-editor" onKeyDown={onKeyDown}>
        <div className="format-source">
          {draft ? <FormatText text={draft.text} errors={errors} onType={type} /> : <div className="format-text" />}
          <dl className="format-hints wide-only">
            {HINTS.map(([example, meaning]) => (
              <div key={example}>
                <dt className="mono">{example}</dt>
                <dd className="muted">{meaning}</dd>
              </div>
            ))}
          </dl>
        </div>
        <p id="format-errors" className="error-text" aria-live="polite">
          {errors[0] ? `Line ${errors[0].line}: ${errors[0].message}` : error}
        </p>
        {lines ? (
          <PreviewTable lines={lines} name={sourceName} isOutdated={isOutdated} />
        ) : (
          <div className="format-preview">
            {!error && errors.length === 0 && <Placeholder title="Reading sample lines…" />}
          </div>
        )}
        <div className="button-row">
          <p className="muted ellipsis">
            {draft?.file ??
              'It is saved with a sample line from this log, and is also used for other logs that match it.'}
          </p>
          <button className="button" disabled={!isEdited} onClick={startOver}>
            Start over
          </button>
          <button
            className="button primary"
            disabled={!draft || saving || errors.length > 0}
            onClick={() => void save()}
          >
            Save and use
          </button>
        </div>
      </div>
    </Dialog>
  );
}
