import type { JobId, JobState, ListenRequest, SendRequest } from '../../../../shared/api/syslog-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { Store } from '../../../ui/state/store.ts';

export interface ShownJob {
  tab: Tab;
  state: JobState;
  /** For a listener, so that it can be started again. */
  request?: ListenRequest;
  /** For a sender: what it sends. */
  subject?: string;
  isStopping?: boolean;
}

/** The listeners and senders that the user has started. They are not stored, so none restarts automatically. */
class SyslogJobs extends Store<{ list: readonly ShownJob[] }> {
  /** Starts a listener, then opens and follows its folder. Rejects if either step fails. */
  async listen(request: ListenRequest): Promise<void> {
    const state = await engine.call('startListening', request);
    try {
      const tab = await tabs.openLog({ paths: [state.folder] });
      for (const job of this.state.list) if (job.tab === tab && job.request) this.dismiss(job.state.id);
      this.#show({ tab, state, request });
      tab.follow.resume();
    } catch (error) {
      this.stop(state.id);
      throw error;
    }
  }

  /** Rejects if the sender cannot start. */
  async send(tab: Tab, request: Omit<SendRequest, 'view'>, subject: string): Promise<void> {
    const { view } = request.run ? tab.activePane : tab;
    await view.settled();
    const { scan } = view.state;
    if (scan) this.#show({ tab, subject, state: await engine.call('startSending', { ...request, view: scan.id }) });
  }

  stop(job: JobId): void {
    this.#change(job, { isStopping: true });
    engine.call('stopSyslogJob', { job }).catch(reportError);
  }

  stopAll(tab: Tab): void {
    const running = this.state.list.filter((job) => job.tab === tab && job.state.isRunning);
    if (running.length === 0) notify('This tab has no running syslog listener or sender.');
    for (const { state } of running) this.stop(state.id);
  }

  listenAgain(tab: Tab): void {
    const listener = this.state.list.find((job) => job.tab === tab && job.request);
    if (!listener?.request || listener.state.isRunning) notify('This tab has no stopped listener.');
    else this.listen(listener.request).catch(reportError);
  }

  dismiss(id: JobId): void {
    if (this.state.list.some(({ state }) => state.id === id && state.isRunning)) this.stop(id);
    this.set({ list: this.state.list.filter(({ state }) => state.id !== id) });
  }

  #change(id: JobId, change: Partial<ShownJob>): void {
    this.set({ list: this.state.list.map((job) => (job.state.id === id ? { ...job, ...change } : job)) });
  }

  #show(job: ShownJob): void {
    this.set({ list: [...this.state.list, job] });
    void this.#watch(job.state);
  }

  async #watch(first: JobState): Promise<void> {
    for (let state = first; state.isRunning; this.#change(state.id, { state })) {
      state = await engine
        .call('awaitSyslogJob', { job: state.id, revision: state.revision })
        // The engine has gone, and its jobs with it. The window already shows a banner for that.
        .catch(() => ({ ...state, isRunning: false, trouble: 'The connection to the engine is lost.' }));
    }
  }
}

export const syslogJobs = new SyslogJobs({ list: [] });

tabs.subscribe(({ list }) => {
  for (const { tab, state } of syslogJobs.state.list) if (!list.includes(tab)) syslogJobs.dismiss(state.id);
});
