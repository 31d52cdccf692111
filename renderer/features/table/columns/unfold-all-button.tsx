import { ChevronsDownUp, ChevronsUpDown } from 'lucide-react';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';

/** In the header, above the rows' fold buttons. */
export function UnfoldAllButton({ tab }: TabProps) {
  const all = useStore(tab.folds, (state) => state.all);
  const isUseful = useStore(tab.feed, ({ loaded }) => loaded.rows.some(({ lineCount }) => lineCount > 1));
  if (!all && !isUseful) return null;
  const label = all ? 'Fold all' : 'Unfold all';
  function toggle(): void {
    tab.folds.unfoldAll(!all);
    focusOn('table');
  }
  return (
    <button className="fold" tabIndex={-1} aria-label={label} title={`${label} (U)`} onClick={toggle}>
      {all ? <ChevronsDownUp size={13} /> : <ChevronsUpDown size={13} />}
    </button>
  );
}
