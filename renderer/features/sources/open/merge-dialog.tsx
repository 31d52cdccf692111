import { Dialog } from '../../../ui/controls/dialog.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { splitPath } from '../../../ui/text/split-path.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import { mergeDialog, mergePrompt } from './merge-prompt.ts';

const MAX_NAMES = 6;

export function MergeDialog() {
  const { paths } = useStore(mergePrompt);
  return (
    <Dialog overlay={mergeDialog} title={`Merge ${writeCount(paths.length)} logs?`} width={420}>
      <div className="stack">
        <p className="muted">Merged, their entries make one timeline. The files stay as they are.</p>
        <ul className="mono">
          {paths.slice(0, MAX_NAMES).map((path) => (
            <li key={path} className="ellipsis" title={path}>
              {splitPath(path).name}
            </li>
          ))}
          {paths.length > MAX_NAMES && <li className="muted">and {writeCount(paths.length - MAX_NAMES)} more</li>}
        </ul>
        <div className="button-row">
          <button className="button" onClick={() => mergePrompt.answer(false)}>
            A tab for each
          </button>
          <button className="button primary" data-autofocus onClick={() => mergePrompt.answer(true)}>
            Merge by time
          </button>
        </div>
      </div>
    </Dialog>
  );
}
