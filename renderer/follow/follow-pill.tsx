import { ArrowDown } from 'lucide-react';
import { focusOn } from '../app/focus.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { counted } from '../text/write-number.ts';
import './follow.css';

export function FollowPill({ tab }: { tab: Tab }) {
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
