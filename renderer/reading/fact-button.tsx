import { ArrowLeftRight } from 'lucide-react';
import type { LogState, ReadingWishes } from '../../shared/api/model.ts';
import { focusOn } from '../app/focus.ts';
import { screenState } from '../app/screen-state.ts';
import { Popover } from '../controls/popover.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { factOf, sourcesWith, wordsOf, type FactName } from './facts.ts';
import { WISH_LISTS } from './wish-lists.tsx';
import './reading.css';

const setsOf = (sources: LogState['sources']): number[] => [...new Set(sources.map(({ set }) => set))];

function FactPanel({ tab, name }: { tab: Tab; name: FactName }) {
  const log = useStore(tab.log);
  const candidates = setsOf(sourcesWith(name, log, null));
  const scope = useStore(tab.reading, (state) => (candidates.includes(state.scope ?? -1) ? state.scope : null));
  const sources = sourcesWith(name, log, scope);
  const sets = setsOf(sources);
  const [wish, ...otherWishes] = new Set(sets.map((set) => log.sets[set]!.wishes[name]?.toString() ?? null));
  const { title, List } = WISH_LISTS[name];
  function onWish(change: ReadingWishes): void {
    screenState.hide(name);
    focusOn('table');
    void tab.reading.change(sets, change);
  }
  return (
    <div className="stack">
      <div>
        <h2>{title}</h2>
        <p className="muted">{factOf(name, log, scope)?.explanation}</p>
      </div>
      {log.sets.length > 1 && (
        <select
          className="select"
          aria-label="Source to change"
          value={scope ?? ''}
          onChange={({ target }) => tab.reading.setScope(target.value === '' ? null : Number(target.value))}
        >
          <option value="">{candidates.length < log.sets.length ? 'All sources that need it' : 'All sources'}</option>
          {candidates.map((set) => (
            <option key={set} value={set}>{`${log.sets[set]!.name}: ${wordsOf(factOf(name, log, set)!)}`}</option>
          ))}
        </select>
      )}
      <List
        source={sources.find(({ zoneFixed }) => !zoneFixed) ?? sources[0]!}
        chosen={otherWishes.length > 0 ? undefined : wish}
        onWish={onWish}
      />
    </div>
  );
}

/** One thing that Kerf found out or guessed, and the way to say otherwise. */
export function FactButton({ tab, name }: { tab: Tab; name: FactName }) {
  const fact = factOf(name, useStore(tab.log), null);
  if (!fact) return null;
  const { title } = WISH_LISTS[name];
  return (
    <Popover
      name={name}
      label={title}
      trigger={(props) => (
        <button
          className="status-button"
          aria-label={`${title}: ${wordsOf(fact)}`}
          title={fact.explanation}
          data-guess={fact.isGuess || undefined}
          {...props}
        >
          <span className="ellipsis">
            {fact.text}
            {fact.isGuess && <span className="wide-only"> assumed</span>}
          </span>
        </button>
      )}
    >
      <FactPanel tab={tab} name={name} />
    </Popover>
  );
}

/** Shown while some source's day and month may be the wrong way round. */
export function DayOrderSwitch({ tab }: { tab: Tab }) {
  const unsettled = useStore(tab.log).sources.filter(({ dayOrder }) => dayOrder?.settled === false);
  const used = unsettled[0]?.dayOrder?.used;
  if (!used) return null;
  const dayOrder = used === 'day-first' ? 'month-first' : 'day-first';
  const swap = (): void => {
    focusOn('table');
    void tab.reading.change(setsOf(unsettled), { dayOrder });
  };
  return (
    <button className="status-button status-offer" onClick={swap}>
      <ArrowLeftRight size={12} />{' '}
      <span>
        Switch<span className="wide-only"> to {dayOrder.replace('-', ' ')}</span>
      </span>
    </button>
  );
}
