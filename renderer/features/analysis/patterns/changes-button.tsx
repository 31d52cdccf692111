import { ScanSearch } from 'lucide-react';
import { runCommand } from '../../../platform/commands/commands.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { sidePanel } from '../../layout/side-panel-state.ts';
import { changesPane } from './changes-pane.tsx';
import './changes.css';

/** A button that appears while a range is selected and the "What changed" pane is closed. */
export function ChangesButton({ tab }: TabProps) {
  const hasRange = useStore(tab.view, ({ range }) => range !== null);
  const isShowing = useStore(sidePanel, ({ open, pane }) => open && pane === changesPane);
  if (!hasRange || isShowing) return null;
  return (
    <button
      className="button primary changes-button"
      title={tooltipOf('whatChanged')}
      onClick={() => runCommand('whatChanged')}
    >
      <ScanSearch size={13} />
      What changed?
    </button>
  );
}
