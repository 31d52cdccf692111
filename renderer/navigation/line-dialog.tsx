import { Dialog } from '../controls/dialog.tsx';
import { ErrorMessage } from '../controls/error-message.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { FileChoice } from '../sources/file-choice.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { counted } from '../text/write-number.ts';
import { useLineForm } from './use-line-form.ts';

export function LineDialog({ tab }: { tab: Tab }) {
  const { lines, indexed, sources } = useStore(tab.log);
  const { text, setText, source, setSource, valid, mistaken, submit } = useLineForm(tab);
  return (
    <Dialog name="line" title="Go to line" width={340}>
      <form className="stack" onSubmit={submit}>
        <div className="text-box">
          <TextInput
            aria-label="Line number"
            placeholder="A line number"
            aria-invalid={mistaken}
            inputMode="numeric"
            data-autofocus
            value={text}
            onText={setText}
          />
        </div>
        <FileChoice tab={tab} source={source} onChange={setSource} />
        {mistaken ? (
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
