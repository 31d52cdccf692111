import { CircleMinus, CirclePlus, Columns3, Fingerprint } from 'lucide-react';
import type { FieldValue } from '../../shared/entry/entry.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { showHidden } from '../text/show-hidden.ts';

export function FieldRow({ tab, name, value }: { tab: Tab; name: string; value: FieldValue }) {
  const column = useStore(tab.columns, ({ all }) => all.find(({ kind, title }) => kind === 'field' && title === name));
  return (
    <div className="entry-field">
      <dt>{name}</dt>
      <dd>
        <span className="entry-value" data-level={name === 'level' ? value : undefined}>
          {showHidden(String(value))}
        </span>
        <span className="entry-actions">
          {column && (
            <IconButton
              icon={Columns3}
              label={`${column.visible ? 'Hide' : 'Show'} the column ${name}`}
              onClick={() => tab.columns.show(column.id, !column.visible)}
            />
          )}
          {name !== 'level' && (
            <IconButton
              icon={Fingerprint}
              label={`Show everything with this ${name}`}
              onClick={() => tab.requests.showEverythingWith({ value, field: name })}
            />
          )}
          <IconButton
            icon={CirclePlus}
            label={`Filter for this ${name}`}
            onClick={() => tab.filter.narrow(name, value, false)}
          />
          <IconButton
            icon={CircleMinus}
            label={`Filter out this ${name}`}
            onClick={() => tab.filter.narrow(name, value, true)}
          />
        </span>
      </dd>
    </div>
  );
}
