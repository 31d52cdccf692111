import { useState, type SyntheticEvent } from 'react';
import { fileLabels } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { goToLine } from './go-to-line.ts';
import './jump.css';

export const lineDialog = new Overlay();

/** Chooses one file of a log that has several. */
function FileChoice({ tab, source, onChange }: { tab: Tab; source: number; onChange(source: number): void }) {
  const labels = fileLabels(useStore(tab.log));
  if (labels.length < 2) return null;
  return (
    <label className="file-choice">
      In the file
      <select className="select" value={source} onChange={(event) => onChange(Number(event.target.value))}>
        {labels.map((label, slot) => (
          <option key={slot} value={slot}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

function useLineForm(tab: Tab) {
  const [text, setText] = useState('');
  const [source, setSource] = useState(() => tab.selection.onScreen()?.row.source ?? 0);
  const digits = text.replace(/[\s,_]/g, '');
  const valid = /^\d{1,15}$/.test(digits) && Number(digits) > 0;

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    if (!valid) return;
    lineDialog.hide();
    void goToLine(tab, Number(digits), source);
  }

  return { text, setText, source, setSource, valid, isInvalid: !valid && text !== '', submit };
}

export function LineDialog({ tab }: TabProps) {
  const { lines, indexed, sources } = useStore(tab.log);
  const { text, setText, source, setSource, valid, isInvalid, submit } = useLineForm(tab.activePane);
  return (
    <Dialog overlay={lineDialog} title="Go to line" width={340}>
      <form className="stack" onSubmit={submit}>
        <div className="text-box">
          <TextInput
            aria-label="Line number"
            placeholder="A line number"
            aria-invalid={isInvalid}
            inputMode="numeric"
            data-autofocus
            value={text}
            onText={setText}
          />
        </div>
        <FileChoice tab={tab} source={source} onChange={setSource} />
        {isInvalid ? (
          <ErrorMessage>Type a whole number, from 1.</ErrorMessage>
        ) : sources.length > 1 ? (
          <p className="muted">Each file numbers its own lines.</p>
        ) : (
          <p className="muted">
            The log has {indexed < 1 && 'at least '}
            {counted(lines, 'line', 'lines')}.
          </p>
        )}
        <div className="button-row">
          <button className="button primary" disabled={!valid}>
            Go
          </button>
        </div>
      </form>
    </Dialog>
  );
}
