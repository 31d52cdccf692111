import { FileText } from 'lucide-react';
import { screenState } from '../app/screen-state.ts';
import { settings } from '../settings/settings.ts';
import { useStore } from '../state/store.ts';
import { tabs } from '../tabs/tabs.ts';
import { splitPath } from './split-path.ts';

export function RecentList({ most }: { most: number }) {
  const paths = useStore(settings, (state) => state.recentPaths);
  if (paths.length === 0) return null;
  const open = (path: string): void => {
    screenState.hide('open');
    void tabs.open([path]);
  };
  return (
    <section className="recent" aria-label="Recent">
      <h2>Recent</h2>
      {paths.slice(0, most).map((path) => (
        <button key={path} className="list-button" title={path} onClick={() => open(path)}>
          <FileText size={14} />
          <span className="ellipsis">{splitPath(path).name}</span>
          <span className="ellipsis muted">{splitPath(path).folder}</span>
        </button>
      ))}
    </section>
  );
}
