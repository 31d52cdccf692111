import { isSameKind, type LogKind } from '../../../../shared/api/column-layout.ts';
import type { LogState } from '../../../../shared/api/model.ts';
import type { ColumnChoice, ColumnLayout } from '../../../../shared/api/workspace-model.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { reportStoreWarnings } from '../../../platform/stores/workspace.ts';
import { CoalescingQueue } from '../../../ui/state/coalescing-queue.ts';
import { Store } from '../../../ui/state/store.ts';

/** Rarer fields differ between two samples of one program's logs. */
const MIN_FIELD_SHARE = 0.2;

function kindOf({ sources, fields }: LogState): LogKind {
  return {
    format: [...new Set(sources.map(({ format }) => format))].sort().join(' '),
    fields: fields.filter(({ share }) => share >= MIN_FIELD_SHARE).map(({ name }) => name),
  };
}

/** The columns last chosen for each format. */
class Layouts extends Store<{ list: readonly ColumnLayout[] }> {
  /** Dragging a column's edge changes the layout at every frame. */
  readonly #queue = new CoalescingQueue(reportError);

  async load(): Promise<void> {
    await engine.call('readLayouts', null).then((list) => this.set({ list }), reportError);
  }

  columnsFor(log: LogState): readonly ColumnChoice[] {
    const kind = kindOf(log);
    return this.state.list.find((layout) => isSameKind(layout, kind))?.columns ?? [];
  }

  remember(log: LogState, columns: ColumnChoice[]): void {
    const layout = { ...kindOf(log), columns };
    this.set({ list: [layout, ...this.state.list.filter((other) => !isSameKind(other, layout))] });
    void this.#queue.run(async () => {
      await engine.call('storeLayout', layout);
      await reportStoreWarnings();
    });
  }
}

export const layouts = new Layouts({ list: [] });
