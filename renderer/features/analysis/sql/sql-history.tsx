import { History } from 'lucide-react';
import { ChoiceList } from '../../../ui/controls/choice-list.tsx';
import { settings } from '../../../platform/stores/settings.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { SqlState } from './sql-state.ts';

const overlay = new Overlay();

export function SqlHistory({ sql }: { sql: SqlState }) {
  const history = useStore(settings, ({ sqlHistory }) => sqlHistory) ?? [];
  function choose(text: string | null): void {
    overlay.hide();
    sql.type(text!);
    void sql.run();
  }
  return (
    <Popover
      overlay={overlay}
      label="SQL history"
      trigger={(props) => <IconButton icon={History} label="SQL history" disabled={history.length === 0} {...props} />}
    >
      <div className="sql-history">
        <ChoiceList
          label="Earlier query"
          placeholder="Find an earlier query"
          choices={history.map((text) => ({ value: text, label: text }))}
          chosen={undefined}
          onChoose={choose}
        />
      </div>
    </Popover>
  );
}
