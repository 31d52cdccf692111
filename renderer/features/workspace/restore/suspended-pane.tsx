import type { SuspendedTab } from '../../../model/tabs/suspended-tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { useStore } from '../../../ui/state/store.ts';
import './suspended-pane.css';

function promptFor(tab: SuspendedTab, error: string | null): { title: string; text: string; action: string } {
  const { name, commands } = tab.stored;
  const action = commands.length > 0 ? 'Run it again' : tab.isRemote ? 'Connect' : 'Read it again';
  if (error !== null) {
    const text = `${error} The tab’s filter and bookmarks are kept.`;
    return { title: `${name} cannot be opened`, text, action: tab.needsConsent ? action : 'Try again' };
  }
  if (commands.length === 0 && tab.isRemote)
    return { title: 'This tab read another machine', text: 'Kerf does not connect automatically.', action };
  return commands.length > 0
    ? { title: 'This tab ran a command', text: 'Kerf does not rerun commands automatically.', action }
    : {
        title: 'This tab read a pipe',
        text: 'Reading it consumes data that another program may be waiting for.',
        action,
      };
}

/** Shown for a restored tab until its log is open, or to explain why it is not. */
export function SuspendedPane({ tab }: { tab: SuspendedTab }) {
  const { opening, error } = useStore(tab);
  const { name, files, commands } = tab.stored;
  const { title, text, action } = promptFor(tab, error);
  return (
    <main className="suspended-pane" data-opening={opening}>
      <h1 className="visually-hidden">{name}</h1>
      {opening ? (
        <Placeholder title={`Opening ${name}…`} />
      ) : (
        <Placeholder title={title} alert={error !== null}>
          {tab.needsConsent && <pre>{[...files.paths, ...commands].join('\n')}</pre>}
          <p>{text}</p>
          <div className="button-row">
            <button className="button primary" onClick={() => tabs.wake(tab)}>
              {action}
            </button>
            <button className="button" onClick={() => tabs.close(tab)}>
              Close the tab
            </button>
          </div>
        </Placeholder>
      )}
    </main>
  );
}
