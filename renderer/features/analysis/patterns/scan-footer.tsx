import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { WorkFooter } from '../../../ui/controls/work-footer.tsx';
import type { ScanView } from './use-pattern-scan.ts';

/** Shows for as long as a list is partial, behind the log, or failed. */
export function ScanFooter({ scan, work }: { scan: ScanView<unknown>; work: string }) {
  const { done, isStopped, isBehind, error, stop, askAgain } = scan;
  if (done === 1 && !isBehind && !error) return null;
  const isRunning = done < 1 && !isStopped;
  const action = isRunning ? 'Stop' : isBehind ? 'Update' : 'Start again';
  return (
    <WorkFooter work={work} done={done} isRunning={isRunning} action={action} onAction={isRunning ? stop : askAgain}>
      {error ? <ErrorMessage>{error.message}</ErrorMessage> : isBehind && <span>The log has new entries</span>}
    </WorkFooter>
  );
}
