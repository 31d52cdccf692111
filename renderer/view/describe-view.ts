import type { Tab } from '../tabs/tab.ts';

/** What is saved when it is not the selection. */
export const describeView = ({ view: { state } }: Tab): string =>
  state.query || state.range ? 'Everything that matches' : 'The whole log';
