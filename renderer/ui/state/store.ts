import { createStore, useStore as useZustand, type StoreApi } from 'zustand';

/** State with the actions that change it: a feature extends this, and its components read it with `useStore`. */
export class Store<State extends object> {
  readonly api: StoreApi<State>;

  constructor(initial: State) {
    this.api = createStore(() => initial);
  }

  get state(): State {
    return this.api.getState();
  }

  subscribe(listener: (state: State, before: State) => void): () => void {
    return this.api.subscribe(listener);
  }

  /** Notifies subscribers only if a value changed, so that setting the same state causes no render. */
  protected set(change: Partial<State>): void {
    const names = Object.keys(change) as (keyof State)[];
    if (names.some((name) => !Object.is(change[name], this.state[name]))) this.api.setState(change);
  }
}

export function useStore<State extends object>(store: Store<State>): State;
export function useStore<State extends object, Part>(store: Store<State>, select: (state: State) => Part): Part;
export function useStore<State extends object>(store: Store<State>, select = (state: State): unknown => state) {
  return useZustand(store.api, select);
}
