// The state that features keep for each tab. A `Tab` does not know what it is.
import { Registry } from '../../platform/registry.ts';
import type { Tab } from './tab.ts';

const accessors = new Registry<(tab: Tab) => unknown>();

/**
 * Gives every tab its own instance of a state, and returns its accessor. The state is created with the tab, before its
 * first view opens, so it can subscribe to the tab's stores without missing an update. Both panes of a
 * split view share it.
 */
export function perTab<State extends object>(create: (tab: Tab) => State): (tab: Tab) => State {
  const states = new WeakMap<Tab, State>();
  function stateOf({ owner: tab }: Tab): State {
    if (!states.has(tab)) states.set(tab, create(tab));
    return states.get(tab)!;
  }
  accessors.add(stateOf);
  return stateOf;
}

export function createFeatureStates(tab: Tab): void {
  for (const stateOf of accessors.items) stateOf(tab);
}
