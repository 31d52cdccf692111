import { CircleAlert, X } from 'lucide-react';
import { notices, type Notice } from '../../platform/stores/notices.ts';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { Meter } from '../../ui/controls/meter.tsx';
import { useStore } from '../../ui/state/store.ts';
import { Contents } from './region.tsx';
import { pinnedNotices } from './regions.tsx';
import './notices.css';

function NoticeItem({ notice }: { notice: Notice }) {
  return (
    <div className={`notice notice-${notice.kind}`} role={notice.kind === 'error' ? 'alert' : undefined}>
      {notice.kind === 'error' && <CircleAlert size={15} />}
      <span className="notice-text">{notice.text}</span>
      {notice.kind === 'task' && (
        <>
          <Meter label={notice.text} done={notice.done} />
          <button className="button" onClick={notice.cancel}>
            Cancel
          </button>
        </>
      )}
      {notice.kind === 'error' && <IconButton icon={X} label="Dismiss" onClick={() => notices.dismiss(notice.id)} />}
    </div>
  );
}

export function NoticeList() {
  const { list } = useStore(notices);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      <Contents of={pinnedNotices} />
      {list.map((notice) => (
        <NoticeItem key={notice.id} notice={notice} />
      ))}
    </section>
  );
}
