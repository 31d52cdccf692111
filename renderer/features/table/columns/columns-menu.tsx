import { Columns3 } from 'lucide-react';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { columnsOf, MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH } from './columns.ts';
import './columns.css';

export const columnsPopover = new Overlay();

export function ColumnsMenu({ tab }: TabProps) {
  const { all } = useStore(columnsOf(tab));
  return (
    <Popover
      overlay={columnsPopover}
      label="Columns"
      trigger={(props) => <IconButton icon={Columns3} label="Columns" {...props} />}
    >
      <ul className="column-list">
        {all.map(({ id, title, visible, width }) => (
          <li key={id}>
            <label>
              <input type="checkbox" checked={visible} onChange={() => columnsOf(tab).show(id, !visible)} />
              <span className="ellipsis">{title}</span>
            </label>
            {visible && (
              <input
                type="range"
                aria-label={`Width of ${title}`}
                min={MIN_COLUMN_WIDTH}
                max={MAX_COLUMN_WIDTH}
                step={8}
                value={width}
                onChange={(event) => columnsOf(tab).resize(id, event.target.valueAsNumber)}
              />
            )}
          </li>
        ))}
      </ul>
      <div className="button-row">
        <button className="button" onClick={() => columnsOf(tab).reset()}>
          Reset columns
        </button>
      </div>
    </Popover>
  );
}
