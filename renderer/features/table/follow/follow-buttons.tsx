import { ArrowDown, Radio } from 'lucide-react';
import { runCommand } from '../../../platform/commands/commands.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import './follow.css';

export function FollowPill({ tab }: TabProps) {
  const { mode, unseen } = useStore(tab.follow);
  if (mode !== 'paused') return null;
  const resume = (): void => {
    tab.follow.resume();
    focusOn('table');
  };
  return (
    <button
      className={`button follow-pill ${unseen > 0 ? 'primary' : ''}`}
      title="Back to the end (End)"
      onClick={resume}
    >
      <ArrowDown size={14} />
      {unseen > 0 ? counted(unseen, 'new entry', 'new entries') : 'Paused: back to the end'}
    </button>
  );
}

export function FollowButton({ tab }: TabProps) {
  const following = useStore(tab.follow, ({ mode }) => mode !== 'off');
  return (
    <button
      className="button"
      aria-label="Follow"
      aria-pressed={following}
      title={tooltipOf('follow')}
      onClick={() => runCommand('follow')}
    >
      <Radio size={14} />
      <span className="wide-only">Follow</span>
    </button>
  );
}
