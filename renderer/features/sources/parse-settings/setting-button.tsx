import { ArrowLeftRight } from 'lucide-react';
import type { LogState, ParseOverrides } from '../../../../shared/api/model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { describeSetting, sourcesWith, wordsOf, type SettingName } from './describe-settings.ts';
import { OVERRIDE_LISTS } from './override-lists.tsx';
import { settingsScopeOf } from './settings-scope.ts';
import './parse-settings.css';

export const SETTING_POPOVERS: Record<SettingName, Overlay> = {
  format: new Overlay(),
  encoding: new Overlay(),
  zone: new Overlay(),
  year: new Overlay(),
  dayOrder: new Overlay(),
};

const setsOf = (sources: LogState['sources']): number[] => [...new Set(sources.map(({ set }) => set))];

function SettingPanel({ tab, name }: { tab: Tab; name: SettingName }) {
  const log = useStore(tab.log);
  const candidates = setsOf(sourcesWith(name, log, null));
  const scope = useStore(settingsScopeOf(tab), (state) =>
    candidates.includes(state.scope ?? -1) ? state.scope : null,
  );
  const sources = sourcesWith(name, log, scope);
  const sets = setsOf(sources);
  const [override, ...otherOverrides] = new Set(sets.map((set) => log.sets[set]!.wishes[name]?.toString() ?? null));
  const { title, List } = OVERRIDE_LISTS[name];
  function onOverride(change: ParseOverrides): void {
    SETTING_POPOVERS[name].hide();
    focusOn('table');
    void tab.parseSettings.change(sets, change);
  }
  return (
    <div className="stack">
      <div>
        <h2>{title}</h2>
        <p className="muted">{describeSetting(name, log, scope)?.explanation}</p>
      </div>
      {log.sets.length > 1 && (
        <select
          className="select"
          aria-label="Source to change"
          value={scope ?? ''}
          onChange={({ target }) => settingsScopeOf(tab).choose(target.value === '' ? null : Number(target.value))}
        >
          <option value="">{candidates.length < log.sets.length ? 'All sources that need it' : 'All sources'}</option>
          {candidates.map((set) => (
            <option
              key={set}
              value={set}
            >{`${log.sets[set]!.name}: ${wordsOf(describeSetting(name, log, set)!)}`}</option>
          ))}
        </select>
      )}
      <List
        source={sources.find(({ zoneFixed }) => !zoneFixed) ?? sources[0]!}
        chosen={otherOverrides.length > 0 ? undefined : override}
        onOverride={onOverride}
      />
    </div>
  );
}

/** Shows one detected or assumed parse setting, and opens the list that overrides it. */
function SettingButton({ tab, name }: { tab: Tab; name: SettingName }) {
  const summary = describeSetting(name, useStore(tab.log), null);
  if (!summary) return null;
  const { title } = OVERRIDE_LISTS[name];
  return (
    <Popover
      overlay={SETTING_POPOVERS[name]}
      placement="top-start"
      label={title}
      trigger={(props) => (
        <button
          className="status-button"
          aria-label={`${title}: ${wordsOf(summary)}`}
          title={summary.explanation}
          data-guess={summary.isGuess || undefined}
          {...props}
        >
          <span className="ellipsis">
            {summary.text}
            {summary.isGuess && <span className="wide-only"> assumed</span>}
          </span>
        </button>
      )}
    >
      <SettingPanel tab={tab} name={name} />
    </Popover>
  );
}

/** Shown while some source's day and month may be the wrong way round. */
function DayOrderSwitch({ tab }: TabProps) {
  const unsettled = useStore(tab.log).sources.filter(({ dayOrder }) => dayOrder?.settled === false);
  const used = unsettled[0]?.dayOrder?.used;
  if (!used) return null;
  const dayOrder = used === 'day-first' ? 'month-first' : 'day-first';
  const swap = (): void => {
    focusOn('table');
    void tab.parseSettings.change(setsOf(unsettled), { dayOrder });
  };
  return (
    <button className="status-button status-action" onClick={swap}>
      <ArrowLeftRight size={12} />{' '}
      <span>
        Switch<span className="wide-only"> to {dayOrder.replace('-', ' ')}</span>
      </span>
    </button>
  );
}

/** One button for each parse setting that applies to the log. */
export function SettingButtons({ tab }: TabProps) {
  const { isTable, sources } = tab.log.state;
  if (isTable) return <span title={sources[0]!.path}>{sources[0]!.formatTitle}</span>;
  return (
    <>
      {(['format', 'encoding', 'zone', 'year', 'dayOrder'] as const).map((name) => (
        <SettingButton key={name} tab={tab} name={name} />
      ))}
      <DayOrderSwitch tab={tab} />
    </>
  );
}
