import { positionOf } from '../../../shared/api/cursor.ts';
import type { ParseOverrides, SourceState } from '../../../shared/api/model.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError } from '../../platform/stores/notices.ts';
import type { ScreenRow } from '../rows/viewport.ts';
import { LANDING } from './navigation.ts';
import type { Tab } from './tab.ts';

/** What the reader was looking at, and what its source was then. */
type Place = ScreenRow & Pick<SourceState, 'bytes' | 'encoding'>;

/** Changes how a tab's sources are parsed, and keeps the user's place through that. */
export class ParseSettings {
  readonly #tab: Tab;
  #changesUnderWay = 0;
  #place: Place | null = null;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  /** Whether rows that turn void now do so because the user asked for it. */
  get isChanging(): boolean {
    return this.#changesUnderWay > 0;
  }

  /** An undefined wish goes back to automatic. Returns whether all went well; a failure has been reported. */
  async change(sets: readonly number[], change: ParseOverrides): Promise<boolean> {
    const { id, log, selection } = this.#tab;
    const shown = selection.onScreen();
    if (!this.isChanging) this.#place = shown ? { ...log.state.sources[shown.row.source]!, ...shown } : null;
    this.#changesUnderWay++;
    try {
      for (const set of sets) {
        const wishes = { ...log.state.sets[set]!.wishes, ...change };
        this.#tab.logChanged(await engine.call('changeReading', { log: id, set, wishes }));
      }
      return true;
    } catch (error) {
      reportError(error);
      return false;
    } finally {
      this.#changesUnderWay--;
    }
  }

  /** Offsets stand unless the text had to be converted; then the line's number is the way back. */
  returnToPlace(): void {
    const { feed, log, navigation } = this.#tab;
    const place = this.#place;
    const source = place && log.state.sources[place.row.source];
    if (place && source && (source.bytes === place.bytes || source.encoding === place.encoding)) {
      feed.show(
        navigation.entryAt({ kind: 'position', position: positionOf(place.row) }, { kind: 'pixels', top: place.top }),
      );
      return;
    }
    feed.show(navigation.edge('start', false));
    if (place?.row.line) void this.#returnToLine(place.row.source, place.row.line);
  }

  async #returnToLine(source: number, line: number): Promise<void> {
    const { feed, navigation, view } = this.#tab;
    if (!view.state.scan) return;
    const request = { view: view.state.scan.id, target: { kind: 'line', line, source } } as const;
    // In another encoding there may be no such line, and the top is as good a place as any.
    const landing = await engine.call('locate', request, { signal: navigation.begin() }).catch(() => null);
    if (landing) feed.show(navigation.entryAt({ kind: 'cursor', cursor: landing.cursor }, LANDING));
  }
}
