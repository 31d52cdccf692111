import { DEFAULT_FONT_SIZE } from '../../../shared/api/font-size.ts';
import type { Settings } from '../../../shared/api/model.ts';
import { Store } from '../../ui/state/store.ts';
import { engine } from '../engine/connection.ts';
import { reportError } from './notices.ts';

const NEXT_THEME = { system: 'light', light: 'dark', dark: 'system' } as const;

/** The stored settings. A change applies at once and is saved in the background. */
class SettingsStore extends Store<Settings> {
  async load(): Promise<void> {
    await engine.call('readSettings', null).then((stored) => this.set(stored), reportError);
  }

  /** The engine keeps this list; call after opening a log. */
  async reloadRecentPaths(): Promise<void> {
    await engine.call('readSettings', null).then(({ recentPaths }) => this.set({ recentPaths }), reportError);
  }

  change(change: Partial<Settings>): void {
    this.set(change);
    engine.call('changeSettings', change).catch(reportError);
  }

  nextTheme(): void {
    this.change({ theme: NEXT_THEME[this.state.theme] });
  }

  /** The engine bounds what is stored. */
  rememberQuery(query: string): void {
    const { queryHistory } = this.state;
    if (query === '' || queryHistory[0] === query) return;
    this.change({ queryHistory: [query, ...queryHistory.filter((old) => old !== query)] });
  }
}

export const settings = new SettingsStore({
  theme: 'system',
  wrap: false,
  fontSize: DEFAULT_FONT_SIZE,
  entryDock: 'right',
  displayZone: null,
  recentPaths: [],
  queryHistory: [],
  recentCommands: [],
});

settings.subscribe(({ theme }) => {
  document.documentElement.dataset.theme = theme;
});
