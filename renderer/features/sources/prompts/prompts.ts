import type { Prompt } from '../../../../shared/api/prompt-model.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { Store } from '../../../ui/state/store.ts';

/** The questions of ssh that await an answer, the oldest first. */
class Prompts extends Store<{ waiting: readonly Prompt[] }> {
  watch(): void {
    engine.onEvent((event) => {
      if (event.kind !== 'prompt') return;
      const others = this.state.waiting.filter(({ id }) => id !== event.state.id);
      this.set({ waiting: event.state.isOpen ? [...others, event.state] : others });
    });
    engine.call('watchPrompts', null).catch(reportError);
  }
}

export const prompts = new Prompts({ waiting: [] });
