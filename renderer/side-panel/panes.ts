import type { ComponentType } from 'react';
import { BookmarksPane } from '../bookmarks/bookmarks-pane.tsx';
import { FieldsPane } from '../fields/fields-pane.tsx';
import { ChangesPane } from '../patterns/changes-pane.tsx';
import { PatternsPane } from '../patterns/patterns-pane.tsx';
import type { Tab } from '../tabs/tab.ts';
import type { PaneName } from './side-panel-state.ts';

interface Pane {
  id: PaneName;
  title: string;
  /** Mounted only while it shows. It fills a column, and scrolls what needs scrolling itself. */
  Body: ComponentType<{ tab: Tab }>;
}

/** The side panel's tabs, in order. */
export const PANES: Pane[] = [
  { id: 'fields', title: 'Fields', Body: FieldsPane },
  { id: 'patterns', title: 'Patterns', Body: PatternsPane },
  { id: 'changes', title: 'What changed', Body: ChangesPane },
  { id: 'bookmarks', title: 'Bookmarks', Body: BookmarksPane },
];
