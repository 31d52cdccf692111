import { perTab } from '../../../model/tab/per-tab.ts';
import { Store } from '../../../ui/state/store.ts';

/** The set of sources whose parse settings the status bar changes, or null for all. */
class SettingsScope extends Store<{ scope: number | null }> {
  choose(scope: number | null): void {
    this.set({ scope });
  }
}

export const settingsScopeOf = perTab(() => new SettingsScope({ scope: null }));
