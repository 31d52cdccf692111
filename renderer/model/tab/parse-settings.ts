import { positionOf } from '../../../shared/api/cursor.ts';
import type { ParseOverrides, SourceState } from '../../../shared/api/model.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError } from '../../platform/stores/notices.ts';
import type { ScreenRow } from '../rows/viewport.ts';
import { LANDING } from './navigation.ts';
import type { Tab } from './tab.ts';

/** The row that the user was looking at, and its source's size and encoding at the time. */
type SavedPosition = ScreenRow & Pick<SourceState, 'bytes' | 'encoding'>;

/** Changes how a tab's sources are parsed, and preserves the scroll position. */
export class ParseSettings {
  readonly #tab: Tab;
  #changesUnderWay = 0;
  #saved: SavedPosition | null = null;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  /** Whether a change is in progress, in which case invalidated rows do not mean that the log was replaced. */
  get isChanging(): boolean {
    return this.#changesUnderWay > 0;
  }

  /** An undefined override restores automatic detection. Returns whether it succeeded; a failure is reported here. */
  async change(sets: readonly number[], change: ParseOverrides): Promise<boolean> {
    const { id, log, selection } = this.#tab;
    const shown = selection.onScreen();
    if (!this.isChanging) this.#saved = shown ? { ...log.state.sources[shown.row.source]!, ...shown } : null;
    this.#changesUnderWay++;
    try {
      for (const set of sets) {
        const overrides = { ...log.state.sets[set]!.wishes, ...change };
        this.#tab.logChanged(await engine.call('changeReading', { log: id, set, wishes: overrides }));
      }
      return true;
    } catch (error) {
      reportError(error);
      return false;
    } finally {
      this.#changesUnderWay--;
    }
  }

  /** Offsets stay valid unless the text was transcoded; in that case the line number is used. */
  restorePosition(): void {
    const { feed, log, navigation } = this.#tab;
    const saved = this.#saved;
    const source = saved && log.state.sources[saved.row.source];
    if (saved && source && (source.bytes === saved.bytes || source.encoding === saved.encoding)) {
      feed.show(
        navigation.entryAt({ kind: 'position', position: positionOf(saved.row) }, { kind: 'pixels', top: saved.top }),
      );
      return;
    }
    feed.show(navigation.edge('start', false));
    if (saved?.row.line) void this.#returnToLine(saved.row.source, saved.row.line);
  }

  async #returnToLine(source: number, line: number): Promise<void> {
    const { feed, navigation, view } = this.#tab;
    if (!view.state.scan) return;
    const request = { view: view.state.scan.id, target: { kind: 'line', line, source } } as const;
    // In another encoding that line may not exist; the view then stays at the top.
    const landing = await engine.call('locate', request, { signal: navigation.begin() }).catch(() => null);
    if (landing) feed.show(navigation.entryAt({ kind: 'cursor', cursor: landing.cursor }, LANDING));
  }
}
