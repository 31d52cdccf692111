import { Trash2 } from 'lucide-react';
import { useState, type SyntheticEvent } from 'react';
import { queryError } from '../../../model/log/query-error.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { keepFocusInDialog } from '../../../ui/controls/keep-focus.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import '../../../ui/controls/saved-list.css';

export const queriesDialog = new Overlay();

function useQueryForm(query: string) {
  const [name, setName] = useState('');
  const saved = { name: name.trim() || query, query };
  const replaces = useStore(workspace, ({ queries }) => queries.some((other) => other.name === saved.name));
  async function save(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    if (!(await workspace.change({ kind: 'putQuery', saved }))) return;
    queriesDialog.hide();
    notify(`Saved the query as ${saved.name}`);
  }
  return { name, setName, replaces, save };
}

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

export function QueriesDialog({ tab }: TabProps) {
  const { queries } = useStore(workspace);
  const typed = useStore(tab.filter, ({ text }) => text.trim());
  const canSave = typed !== '' && queryError(typed) === null;
  function apply(query: string): void {
    queriesDialog.hide();
    tab.filter.replace(query);
  }
  return (
    <Dialog overlay={queriesDialog} title="Saved queries" width={520}>
      <div className="stack">
        {canSave ? <SaveForm query={typed} /> : <p className="muted">To save a query, type it in the filter first.</p>}
        {queries.length > 0 && (
          <ul className="saved-list">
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
