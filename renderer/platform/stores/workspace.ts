import type { Workspace, WorkspaceChange } from '../../../shared/api/workspace-model.ts';
import { KerfError } from '../../../shared/errors.ts';
import { Store } from '../../ui/state/store.ts';
import { engine } from '../engine/connection.ts';
import { reportError } from './notices.ts';

/** Call after anything that reads a stored file. Each warning stays on screen until it is dismissed. */
export async function reportStoreWarnings(): Promise<void> {
  for (const warning of await engine.call('takeStoreWarnings', null)) reportError(new KerfError('failure', warning));
}

/** The highlight rules and saved queries, which apply to every log. */
class WorkspaceStore extends Store<Workspace> {
  /** Also brings in what another window has changed. */
  load(): Promise<boolean> {
    return this.#take(engine.call('readWorkspace', null));
  }

  /** Returns whether it was stored; a failure has been reported. */
  change(change: WorkspaceChange): Promise<boolean> {
    return this.#take(engine.call('changeWorkspace', change));
  }

  async #take(answer: Promise<Workspace>): Promise<boolean> {
    try {
      const stored = await answer;
      // Skip identical state, since new rules make every tab reload its rows.
      if (JSON.stringify(stored) !== JSON.stringify(this.state)) this.set(stored);
      await reportStoreWarnings();
      return true;
    } catch (error) {
      reportError(error);
      return false;
    }
  }
}

export const workspace = new WorkspaceStore({ highlights: [], queries: [] });
