import { isTimed } from '../../../model/log/log-state.ts';
import { focusOn } from '../../../platform/focus.ts';
import { displayZone, LOCAL_ZONE } from '../../../platform/stores/display-zone.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ZoneList } from './zone-list.tsx';

export const displayZonePopover = new Overlay();

const EXPLANATION = 'All timestamps are shown in this time zone, and the times you type are interpreted in it.';

function choose(zone: string | null): void {
  displayZonePopover.hide();
  focusOn('table');
  settings.change({ displayZone: zone });
}

export function DisplayZoneButton({ tab }: TabProps) {
  const { name } = useStore(displayZone);
  const chosen = useStore(settings, (state) => state.displayZone);
  const timed = useStore(tab.log, isTimed);
  if (!timed) return null;
  return (
    <Popover
      overlay={displayZonePopover}
      label="Display zone"
      placement="top-start"
      trigger={(props) => (
        <button className="status-button" title={EXPLANATION} {...props}>
          <span className="ellipsis">Shown in {name}</span>
        </button>
      )}
    >
      <div className="stack">
        <div>
          <h2>Display zone</h2>
          <p className="muted">{EXPLANATION}</p>
        </div>
        <ZoneList
          label="Display zone"
          automatic={{ value: null, label: 'Local', note: LOCAL_ZONE.name }}
          chosen={chosen}
          onChoose={choose}
        />
      </div>
    </Popover>
  );
}
