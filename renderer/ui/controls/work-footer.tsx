import type { ReactNode } from 'react';
import { writePercent } from '../text/write-number.ts';
import { Meter } from './meter.tsx';
import './work-footer.css';

interface Props {
  /** The work, as in "Folding". */
  work: string;
  done: number;
  isRunning: boolean;
  action: string;
  onAction(): void;
  /** Said in place of how far the work has come. */
  children?: ReactNode;
}

/** Says why a pane is not the whole truth, and offers to stop its work or to go on with it. */
export function WorkFooter({ work, done, isRunning, action, onAction, children }: Props) {
  return (
    <div className="work-footer" data-running={isRunning}>
      {children || <span>{`${isRunning ? work : 'Stopped at'} ${writePercent(done)}`}</span>}
      {isRunning && <Meter label={work} done={done} />}
      <button onClick={onAction}>{action}</button>
    </div>
  );
}
