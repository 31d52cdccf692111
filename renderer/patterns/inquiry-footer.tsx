import { ErrorMessage } from '../controls/error-message.tsx';
import { WorkFooter } from '../side-panel/work-footer.tsx';
import type { InquiryView } from './use-inquiry.ts';

/** Shows for as long as a list is partial, behind the log, or failed. */
export function InquiryFooter({ inquiry, work }: { inquiry: InquiryView<unknown>; work: string }) {
  const { done, isStopped, isBehind, error, stop, askAgain } = inquiry;
  if (done === 1 && !isBehind && !error) return null;
  const isRunning = done < 1 && !isStopped;
  const action = isRunning ? 'Stop' : isBehind ? 'Update' : 'Start again';
  return (
    <WorkFooter work={work} done={done} isRunning={isRunning} action={action} onAction={isRunning ? stop : askAgain}>
      {error ? <ErrorMessage>{error.message}</ErrorMessage> : isBehind && <span>The log has grown since</span>}
    </WorkFooter>
  );
}
