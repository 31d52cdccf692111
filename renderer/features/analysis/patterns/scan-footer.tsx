import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { WorkFooter } from '../../../ui/controls/work-footer.tsx';
import type { ScanView } from './use-pattern-scan.ts';

/** Shown while a list is partial, out of date or failed. */
export function ScanFooter({ scan, work }: { scan: ScanView<unknown>; work: string }) {
  const { done, isStopped, isOutdated, error, stop, refresh } = scan;
  if (done === 1 && !isOutdated && !error) return null;
  const isRunning = done < 1 && !isStopped;
  const action = isRunning ? 'Stop' : isOutdated ? 'Update' : 'Start again';
  return (
    <WorkFooter work={work} done={done} isRunning={isRunning} action={action} onAction={isRunning ? stop : refresh}>
      {error ? <ErrorMessage>{error.message}</ErrorMessage> : isOutdated && <span>The log has new entries</span>}
    </WorkFooter>
  );
}
