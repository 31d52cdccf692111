import { Dialog } from '../controls/dialog.tsx';
import { useStore } from '../state/store.ts';
import { writeCount } from '../text/write-number.ts';
import { mergeOffer } from './merge-offer.ts';
import { splitPath } from './split-path.ts';

const MOST_NAMES = 6;

export function MergeDialog() {
  const { paths } = useStore(mergeOffer);
  return (
    <Dialog name="merge" title={`Merge ${writeCount(paths.length)} logs?`} width={420}>
      <div className="stack">
        <p className="muted">Merged, their entries make one timeline. The files stay as they are.</p>
        <ul className="mono">
          {paths.slice(0, MOST_NAMES).map((path) => (
            <li key={path} className="ellipsis" title={path}>
              {splitPath(path).name}
            </li>
          ))}
          {paths.length > MOST_NAMES && <li className="muted">and {writeCount(paths.length - MOST_NAMES)} more</li>}
        </ul>
        <div className="button-row">
          <button className="button" onClick={() => mergeOffer.answer(false)}>
            A tab for each
          </button>
          <button className="button primary" data-autofocus onClick={() => mergeOffer.answer(true)}>
            Merge by time
          </button>
        </div>
      </div>
    </Dialog>
  );
}
