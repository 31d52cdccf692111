import type { FileRequest } from '../../../../shared/api/launch.ts';
import type { ViewSpec } from '../../../../shared/api/model.ts';
import type { Change, PatternOrder } from '../../../../shared/api/pattern-model.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { andAlso, fieldTerm } from '../../../../shared/query/write-query.ts';
import type { Range } from '../../../../shared/time/micros.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Store } from '../../../ui/state/store.ts';
import { PatternScan } from './pattern-scan.ts';

interface State {
  /** The query and range that the lists cover: those of the view, without the changes made by clicking in the lists. */
  query: string;
  range: Range | null;
  /** The term that the table is currently filtered to. */
  shown: string | null;
  hiddenPatterns: readonly string[];
  order: PatternOrder;
  /** The logs that this one is compared with. Without any, its range is compared with the rest of it. */
  baselines: readonly FileRequest[];
}

const isSame = (a: Range | null, b: Range | null): boolean => a?.from === b?.from && a?.until === b?.until;

/**
 * What the user has clicked in the pattern and change lists. A click filters the table but not the lists, so rows can
 * be tried in turn.
 */
export class PatternSelection extends Store<State> {
  readonly patterns = new PatternScan('listPatterns');
  readonly changes = new PatternScan('findChanges');
  readonly comparison = new PatternScan('compareLogs');

  readonly #tab: Tab;
  /** The query and range that the last click applied. If the view differs from them, the user changed it directly. */
  #applied: Pick<ViewSpec, 'query' | 'range'>;

  constructor(tab: Tab) {
    const { query, range } = tab.view.state;
    super({ query, range, shown: null, hiddenPatterns: [], order: 'most', baselines: [] });
    this.#tab = tab;
    this.#applied = { query, range };
    tab.view.subscribe(() => this.#viewChanged());
  }

  sort(order: PatternOrder): void {
    this.set({ order });
  }

  addBaseline(files: FileRequest): void {
    const { baselines } = this.state;
    if (!baselines.some(({ paths }) => paths.join('\n') === files.paths.join('\n')))
      this.#setBaselines([...baselines, files]);
  }

  removeBaseline(files: FileRequest): void {
    this.#setBaselines(this.state.baselines.filter((other) => other !== files));
  }

  /** Filters the table to the term, or removes that filter if it is already applied. */
  toggleShown(term: string): void {
    this.set({ shown: term === this.state.shown ? null : term });
    void this.#apply(this.state.range);
  }

  toggleHidden(pattern: string): void {
    const others = this.state.hiddenPatterns.filter((hidden) => hidden !== pattern);
    const wasHidden = others.length < this.state.hiddenPatterns.length;
    this.set({ shown: null, hiddenPatterns: wasHidden ? others : [...others, pattern] });
    void this.#apply(this.state.range);
  }

  /**
   * Goes to a change's first entry. A pattern that stopped has none in the range, so the range is removed to show its
   * last entry.
   */
  async toggleChange({ term, inside }: Pick<Change, 'term' | 'inside'>): Promise<void> {
    if (term === this.state.shown) return this.toggleShown(term);
    const { range } = this.state;
    const { navigation } = this.#tab;
    this.set({ shown: term });
    await this.#apply(inside > 0 ? range : null);
    if (this.state.shown !== term) return;
    if (inside > 0 || !range?.from) navigation.goToEdge('start', false);
    else await navigation.jumpToTime({ time: range.from, readAs: 'start of the range' });
  }

  /** What the table was filtered to came from the list that is now replaced. */
  #setBaselines(baselines: readonly FileRequest[]): void {
    if (this.state.shown !== null) this.toggleShown(this.state.shown);
    this.set({ baselines });
  }

  #apply(range: Range | null): Promise<void> {
    const { query: own, shown, hiddenPatterns } = this.state;
    const terms = shown === null ? hiddenPatterns.map((pattern) => fieldTerm(PATTERN_FIELD, pattern, true)) : [shown];
    const query = terms.reduce((sum, term) => andAlso(sum, term), own);
    this.#applied = { query, range };
    const changed = this.#tab.view.change(this.#applied);
    this.#tab.filter.replace(query);
    return changed;
  }

  #viewChanged(): void {
    const { query, range } = this.#tab.view.requested;
    const isOwnQuery = query !== this.#applied.query;
    if (isOwnQuery) this.set({ query, shown: null, hiddenPatterns: [] });
    if ((isOwnQuery && !isSame(range, this.state.range)) || !isSame(range, this.#applied.range)) this.set({ range });
    this.#applied = { query, range };
  }
}

export const patternSelectionOf = perTab((tab) => new PatternSelection(tab));
