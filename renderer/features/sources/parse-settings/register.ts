import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { statusSettings } from '../../layout/regions.tsx';
import { describeSetting, type SettingName } from './describe-settings.ts';
import { SETTING_POPOVERS, SettingButtons } from './setting-button.tsx';

/** `otherwise` is shown when the setting does not apply to the log. */
function choose(name: SettingName, otherwise = ''): (tab: Tab) => void {
  return ({ log }) => {
    if (log.state.isTable) notify('A table has no parse settings to change.');
    else if (describeSetting(name, log.state, null)) SETTING_POPOVERS[name].show();
    else notify(otherwise);
  };
}

function toggleSalvage({ log, parseSettings }: Tab): void {
  const { sets } = log.state;
  const salvage = sets.some(({ wishes: overrides }) => overrides.salvage) ? undefined : true;
  void parseSettings.change([...sets.keys()], { salvage });
}

registerTabCommands({
  chooseFormat: choose('format'),
  chooseEncoding: choose('encoding'),
  chooseZone: choose('zone', 'All timestamps include a time zone.'),
  chooseYear: choose('year', 'All timestamps include a year.'),
  chooseDayOrder: choose('dayOrder', 'No dates have an ambiguous day and month order.'),
  salvage: toggleSalvage,
});

statusSettings.add(SettingButtons, { order: 10 });
