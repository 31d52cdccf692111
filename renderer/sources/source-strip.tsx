import { Layers } from 'lucide-react';
import { screenState } from '../app/screen-state.ts';
import { tooltipOf } from '../shortcuts/keys.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { counted, writeCount } from '../text/write-number.ts';
import { colourOf, showOnly, switchSets } from './sources.ts';
import { writeShift } from './write-shift.ts';
import './sources.css';

/** The rest are in the list of sources. */
const MOST_CHIPS = 8;

/** The legend and switches of a merged log. A log of one source has none, unless its clock is shifted. */
export function SourceStrip({ tab }: { tab: Tab }) {
  const { sets } = useStore(tab.log);
  const { hidden = [] } = useStore(tab.view);
  if (sets.length < 2 && !sets[0]?.wishes.shift) return null;
  const all = counted(sets.length, 'source', 'sources');
  const showList = (): void => screenState.show('sources');
  return (
    <section className="source-strip" aria-label="Merged sources">
      <button className="chip" title={tooltipOf('sources')} aria-haspopup="dialog" onClick={showList}>
        <Layers size={13} /> {hidden.length > 0 ? `${writeCount(sets.length - hidden.length)} of ${all}` : all}
      </button>
      {sets.slice(0, MOST_CHIPS).map(({ name, wishes }, set) => {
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
            {Boolean(wishes.shift) && <span className="muted">{writeShift(wishes.shift)}</span>}
          </button>
        );
      })}
      {sets.length > MOST_CHIPS && (
        <button className="chip" aria-haspopup="dialog" onClick={showList}>
          and {writeCount(sets.length - MOST_CHIPS)} more
        </button>
      )}
    </section>
  );
}
