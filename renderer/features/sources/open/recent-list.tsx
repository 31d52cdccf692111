import { FileText } from 'lucide-react';
import { tabs } from '../../../model/tabs/tabs.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { useStore } from '../../../ui/state/store.ts';
import { openDialog } from './open-logs.ts';
import { describePath } from './places.ts';

export function RecentList({ limit }: { limit: number }) {
  const paths = useStore(settings, (state) => state.recentPaths);
  if (paths.length === 0) return null;
  const open = (path: string): void => {
    openDialog.hide();
    void tabs.open([path]);
  };
  return (
    <section className="recent" aria-label="Recent">
      <h2>Recent</h2>
      {paths.slice(0, limit).map((path) => (
        <button key={path} className="list-button" title={path} onClick={() => open(path)}>
          <FileText size={14} />
          <span className="ellipsis">{describePath(path).name}</span>
          <span className="ellipsis muted">{describePath(path).folder}</span>
        </button>
      ))}
    </section>
  );
}
