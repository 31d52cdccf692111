// The regions of the window that features add components to, from top to bottom.
import type { ComponentType } from 'react';
import { Overlay, useIsOpen } from '../../ui/controls/overlay.ts';
import { Region, type TabProps } from './region.tsx';

/** At the right end of the tab bar. */
export const tabBarItems = new Region<object>();

export const toolbarItems = new Region();

/** The icons at the right end of the toolbar. */
export const toolbarIcons = new Region();

/** Between the toolbar and the table, each across the whole window. */
export const strips = new Region();

/** The table, and what lies right above and below it. */
export const centre = new Region();

/** What floats above each table. In a split view it is given the table's own pane. */
export const paneLayers = new Region();

/** Under the table: a `ViewNote` for each way in which it differs from the plain filtered log. */
export const viewNotes = new Region();

/** In an empty table: why the filter may have matched nothing. */
export const noMatchNotes = new Region();

export const rightPanels = new Region();

/** The left half of the status bar: how the log is read. */
export const statusSettings = new Region();

/** The right half of the status bar, before the counts. */
export const statusItems = new Region();

/** What floats above a tab, such as a menu. */
export const tabLayers = new Region();

/** Components that need no open log: the welcome and restore screens, and window-level dialogs. */
export const windowLayers = new Region<object>();

/** Persistent notices, above the temporary ones in the window's corner. */
export const pinnedNotices = new Region<object>();

function whileOpen<Props extends object>(overlay: Overlay, Component: ComponentType<Props>): ComponentType<Props> {
  return function WhileOpen(props: Props) {
    return useIsOpen(overlay) && <Component {...props} />;
  };
}

/** The dialog is mounted only while its overlay is open, so each opening starts afresh. */
export function registerDialog(overlay: Overlay, Dialog: ComponentType): void {
  windowLayers.add(whileOpen(overlay, Dialog));
}

/** The same for a dialog about the active tab. */
export function registerTabDialog(overlay: Overlay, Dialog: ComponentType<TabProps>): void {
  tabLayers.add(whileOpen(overlay, Dialog));
}
