import { describeAlert } from '../../../../shared/alerts/rule.ts';
import type { AlertId, AlertSpec, AlertState } from '../../../../shared/api/alert-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { focusOn } from '../../../platform/focus.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Store } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';

export const alertDialog = new Overlay();

export const alertsPopover = new Overlay();

export interface ActiveAlert extends AlertState {
  tab: Tab;
  spec: AlertSpec;
  /** How many of its firings the user has seen or dismissed. The rest keep its notice on screen. */
  seen: number;
}

interface State {
  list: readonly ActiveAlert[];
  /** Whether system notifications were denied, which leaves only the notice in the window. */
  isMuted: boolean;
}

export const titleOf = ({ query }: AlertSpec): string => query || 'Every entry';

/** The alerts of all tabs. One lasts until it is stopped, or its tab is closed. */
class Alerts extends Store<State> {
  /** Does nothing if an identical alert is running. */
  async start(tab: Tab, spec: AlertSpec, signal?: AbortSignal): Promise<void> {
    void host.notifier.allow().then((isAllowed) => this.set({ isMuted: !isAllowed }));
    if (this.state.list.some((other) => JSON.stringify(other.spec) === JSON.stringify(spec))) return;
    const state = await engine.call('startAlert', spec, { signal });
    this.set({ list: [...this.state.list, { ...state, tab, spec, seen: 0 }] });
  }

  stop(id: AlertId): void {
    this.#keep((alert) => alert.id !== id);
    engine.call('stopAlert', { alert: id }).catch(reportError);
  }

  dismiss({ id, firings }: ActiveAlert): void {
    this.#change(id, { seen: firings });
  }

  /** Activates the alert's tab, applies its filter and goes to the latest entries. */
  async show(id: AlertId): Promise<void> {
    const alert = this.#find(id);
    if (!alert) return;
    const { tab, spec } = alert;
    this.dismiss(alert);
    alertsPopover.hide();
    tabs.activate(tab);
    tab.filter.replace(spec.query);
    await tab.view.change({ range: null, hidden: spec.hidden });
    tab.follow.resume();
    focusOn('table');
  }

  receive(state: AlertState): void {
    const before = this.#find(state.id);
    if (!before) return;
    const { id, last, firings, fault: alertError } = state;
    const { tab, spec } = before;
    this.#change(id, state);
    if (alertError && alertError !== before.fault) reportError(`Alert on ${titleOf(spec)}: ${alertError}`);
    // Each retry changes the message, which the list of alerts keeps showing.
    if (state.deliveryError && !before.deliveryError) reportError(`Alert on ${titleOf(spec)}: ${state.deliveryError}`);
    if (!last || firings === before.firings) return;
    host.notifier.show({
      title: `${tab.log.state.name}: ${describeAlert(last, spec.when)}`,
      body: [spec.query, last.preview].filter(Boolean).join('\n'),
      tag: `kerf-alert-${id}`,
      onClick: () => void this.show(id),
    });
  }

  /** The engine stops a log's alerts when it closes the log. */
  keepTabs(open: readonly Tab[]): void {
    const ended = this.#keep(({ tab }) => open.includes(tab));
    if (ended > 0) notify(`Closing the tab stopped ${counted(ended, 'alert', 'alerts')}.`);
  }

  /** Sends a system notification, since the user may be relying on the alerts while looking elsewhere. */
  disconnect(): void {
    if (this.#keep(() => false) === 0) return;
    const body = 'The connection to the engine is lost.';
    host.notifier.show({ title: 'Kerf’s alerts have stopped', body, tag: 'kerf-alerts-lost', onClick: () => {} });
  }

  #find(id: AlertId): ActiveAlert | undefined {
    return this.state.list.find((alert) => alert.id === id);
  }

  #change(id: AlertId, change: Partial<ActiveAlert>): void {
    this.set({ list: this.state.list.map((alert) => (alert.id === id ? { ...alert, ...change } : alert)) });
  }

  /** Returns how many were removed. */
  #keep(isKept: (alert: ActiveAlert) => boolean): number {
    const list = this.state.list.filter(isKept);
    const removed = this.state.list.length - list.length;
    if (removed > 0) this.set({ list });
    if (list.length === 0) alertsPopover.hide();
    return removed;
  }
}

export const alerts = new Alerts({ list: [], isMuted: false });

export function connectAlerts(): void {
  engine.onEvent((event) => event.kind === 'alert' && alerts.receive(event.state));
  engine.onClose(() => alerts.disconnect());
  tabs.subscribe(({ list }) => alerts.keepTabs(list));
}

export async function askToAlert(tab: Tab): Promise<void> {
  if (!tab.filter.confirm()) return;
  await tab.view.settled();
  if (tab.view.state.grouping) return notify('An alert tests single entries, not whole requests. Ungroup first.');
  alertDialog.show();
}

export function listAlerts(): void {
  if (alerts.state.list.length > 0) alertsPopover.show();
  else notify('No alert is active. Type a filter, then press the bell beside it.');
}
