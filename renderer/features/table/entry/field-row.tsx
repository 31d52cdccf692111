import { CircleMinus, CirclePlus, Columns3 } from 'lucide-react';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { columnsOf } from '../columns/columns.ts';

export interface FieldProps extends TabProps {
  name: string;
  value: FieldValue;
}

/** Beside each field's value, before the buttons that filter by it. */
export const fieldButtons = new Region<FieldProps>();

export function FieldRow({ tab, name, value }: FieldProps) {
  const column = useStore(columnsOf(tab), ({ all }) =>
    all.find(({ kind, title }) => kind === 'field' && title === name),
  );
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
              onClick={() => columnsOf(tab).show(column.id, !column.visible)}
            />
          )}
          <Contents of={fieldButtons} tab={tab} name={name} value={value} />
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
