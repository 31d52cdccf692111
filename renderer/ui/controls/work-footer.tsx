import type { ReactNode } from 'react';
import { writePercent } from '../text/write-number.ts';
import { Meter } from './meter.tsx';
import './work-footer.css';

interface Props {
  /** The name of the work, such as "Folding". */
  work: string;
  done: number;
  isRunning: boolean;
  action: string;
  onAction(): void;
  /** Shown instead of the percentage. */
  children?: ReactNode;
}

/** Says why a pane's results are incomplete, with a button to stop or resume the work. */
export function WorkFooter({ work, done, isRunning, action, onAction, children }: Props) {
  return (
    <div className="work-footer" data-running={isRunning}>
      {children || <span>{`${isRunning ? work : 'Stopped at'} ${writePercent(done)}`}</span>}
      {isRunning && <Meter label={work} done={done} />}
      <button onClick={onAction}>{action}</button>
    </div>
  );
}
