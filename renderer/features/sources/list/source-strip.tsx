import { Layers } from 'lucide-react';
import { colourOf } from '../../../model/log/log-state.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { counted, writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { showOnly, switchSets } from './sources.ts';
import { sourcesDialog } from './sources-dialog.tsx';
import { writeShift } from './write-shift.ts';
import './sources.css';

/** The rest are in the list of sources. */
const MAX_CHIPS = 8;

/** The legend and switches of a merged log. A log of one source has none, unless its clock is shifted. */
export function SourceStrip({ tab }: TabProps) {
  const { sets } = useStore(tab.log);
  const { hidden = [] } = useStore(tab.view);
  if (sets.length < 2 && !sets[0]?.wishes.shift) return null;
  const all = counted(sets.length, 'source', 'sources');
  const showList = (): void => sourcesDialog.show();
  return (
    <section className="source-strip" aria-label="Merged sources">
      <button className="chip" title={tooltipOf('sources')} aria-haspopup="dialog" onClick={showList}>
        <Layers size={13} /> {hidden.length > 0 ? `${writeCount(sets.length - hidden.length)} of ${all}` : all}
      </button>
      {sets.slice(0, MAX_CHIPS).map(({ name, wishes: overrides }, set) => {
        const on = !hidden.includes(set);
        return (
          <button
            key={set}
            className="chip source-chip"
            role="switch"
            aria-checked={on}
            data-colour={colourOf(set)}
            title={`${name}\nClick to switch it ${on ? 'off' : 'on'}; Alt+click to show it alone`}
            onClick={({ altKey }) => (altKey ? showOnly(tab, set) : switchSets(tab, [set], !on))}
          >
            <span className="swatch" />
            <span className="ellipsis">{name}</span>
            {Boolean(overrides.shift) && <span className="muted">{writeShift(overrides.shift)}</span>}
          </button>
        );
      })}
      {sets.length > MAX_CHIPS && (
        <button className="chip" aria-haspopup="dialog" onClick={showList}>
          and {writeCount(sets.length - MAX_CHIPS)} more
        </button>
      )}
    </section>
  );
}
