import { ArrowDown, ArrowUp, Columns3, Pin, Search } from 'lucide-react';
import { useState } from 'react';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import type { Column } from './column.ts';
import { columnDragProps, columnDropProps } from './column-drag.ts';
import { columnsOf, MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH } from './columns.ts';
import { FontSizeControl } from './font-size.tsx';
import './columns.css';

export const columnsPopover = new Overlay();

type ItemProps = TabProps & { column: Column };

function ShownColumnControls({ tab, column }: ItemProps) {
  const { id, title, width, pinned } = column;
  const columns = columnsOf(tab);
  const { shown } = useStore(columns);
  const [before, after] = [shown[shown.indexOf(column) - 1], shown[shown.indexOf(column) + 1]];
  // A disabled button would lose the focus when its column reached an end.
  return (
    <>
      <input
        type="range"
        aria-label={`Width of ${title}`}
        min={MIN_COLUMN_WIDTH}
        max={MAX_COLUMN_WIDTH}
        step={8}
        value={width}
        onChange={(event) => columns.resize(id, event.target.valueAsNumber)}
      />
      <IconButton
        icon={ArrowUp}
        label={`Move ${title} left`}
        aria-disabled={!before}
        onClick={() => before && columns.move(id, before.id)}
      />
      <IconButton
        icon={ArrowDown}
        label={`Move ${title} right`}
        aria-disabled={!after}
        onClick={() => after && columns.move(id, after.id)}
      />
      <IconButton
        icon={Pin}
        label={`Pin ${title}`}
        aria-pressed={pinned}
        onClick={() => columns.choose(id, { visible: true, pinned: !pinned })}
      />
    </>
  );
}

function ColumnItem({ tab, column }: ItemProps) {
  const { id, title, visible } = column;
  return (
    <li data-shown={visible} {...(visible && columnDropProps(tab, id))}>
      <label title={title} {...columnDragProps(id)}>
        <input type="checkbox" checked={visible} onChange={() => columnsOf(tab).choose(id, { visible: !visible })} />
        <span className="ellipsis">{title}</span>
      </label>
      {visible && <ShownColumnControls tab={tab} column={column} />}
    </li>
  );
}

/** The shown columns in their order, then the others by how much they tell. */
function ColumnList({ tab }: TabProps) {
  const { all, shown, fieldLayout } = useStore(columnsOf(tab));
  const [typed, setTyped] = useState('');
  const scoreOf = ({ kind, title }: Column): number => (kind === 'field' ? (fieldLayout.scores.get(title) ?? 0) : 2);
  const others = all.filter(({ visible }) => !visible).sort((a, b) => scoreOf(b) - scoreOf(a));
  const listed = [...shown, ...others].filter(({ title }) => includesIgnoringCase(title, typed.trim()));
  const [first] = listed;
  return (
    <div className="column-menu">
      <div className="text-box">
        <Search size={14} />
        <TextInput
          aria-label="Search columns"
          placeholder="Search columns"
          value={typed}
          onText={setTyped}
          onKeyDown={({ key }) => {
            if (key === 'Enter' && typed && first) columnsOf(tab).choose(first.id, { visible: !first.visible });
          }}
        />
      </div>
      <ul className="column-list">
        {listed.map((column) => (
          <ColumnItem key={column.id} tab={tab} column={column} />
        ))}
        {!first && <li className="muted">No column has that in its name.</li>}
      </ul>
      <div className="button-row">
        <FontSizeControl />
        <button className="button" onClick={() => columnsOf(tab).reset()}>
          Reset columns
        </button>
      </div>
    </div>
  );
}

export function ColumnsMenu({ tab }: TabProps) {
  return (
    <Popover
      overlay={columnsPopover}
      label="Columns"
      trigger={(props) => <IconButton icon={Columns3} label="Columns" {...props} />}
    >
      <ColumnList tab={tab} />
    </Popover>
  );
}
