import { Trash2 } from 'lucide-react';
import { screenState } from '../app/screen-state.ts';
import { Dialog } from '../controls/dialog.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { keepFocusInDialog } from '../controls/keep-focus.ts';
import { TextInput } from '../controls/text-input.tsx';
import { queryError } from '../filter/query-error.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { useQueryForm } from './use-query-form.ts';
import { workspace } from './workspace.ts';
import '../controls/kept-list.css';

function SaveForm({ query }: { query: string }) {
  const { name, setName, replaces, save } = useQueryForm(query);
  return (
    <form className="stack" onSubmit={(event) => void save(event)}>
      <code className="ellipsis" title={query}>
        {query}
      </code>
      <div className="add-row">
        <div className="text-box">
          <TextInput
            aria-label="Name"
            placeholder="A name for this query"
            data-autofocus
            value={name}
            onText={setName}
          />
        </div>
        <button className="button primary">{replaces ? 'Replace' : 'Save'}</button>
      </div>
    </form>
  );
}

export function QueriesDialog({ tab }: { tab: Tab }) {
  const { queries } = useStore(workspace);
  const typed = useStore(tab.filter, ({ text }) => text.trim());
  const canSave = typed !== '' && queryError(typed) === null;
  function apply(query: string): void {
    screenState.hide('queries');
    tab.filter.replace(query);
  }
  return (
    <Dialog name="queries" title="Saved queries" width={520}>
      <div className="stack">
        {canSave ? <SaveForm query={typed} /> : <p className="muted">To save a query, type it in the filter first.</p>}
        {queries.length > 0 && (
          <ul className="kept-list">
            {queries.map(({ name, query }) => (
              <li key={name}>
                <button className="list-button" title={query} data-autofocus onClick={() => apply(query)}>
                  <span className="ellipsis">{name}</span>
                  {name !== query && <code className="ellipsis muted">{query}</code>}
                </button>
                <IconButton
                  icon={Trash2}
                  label={`Remove ${name}`}
                  onClick={(event) => {
                    keepFocusInDialog(event);
                    void workspace.change({ kind: 'removeQuery', name });
                  }}
                />
              </li>
            ))}
          </ul>
        )}
      </div>
    </Dialog>
  );
}
