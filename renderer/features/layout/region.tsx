import type { ComponentType } from 'react';
import type { Tab } from '../../model/tab/tab.ts';
import { Registry } from '../../platform/registry.ts';

export interface TabProps {
  tab: Tab;
}

/** An area of the screen that features add components to. */
export class Region<Props extends object = TabProps> extends Registry<ComponentType<Props>> {}

/** Draws a region's components in order, with no element around them. Each is given the other props. */
export function Contents<Props extends object>({ of, ...props }: { of: Region<Props> } & NoInfer<Props>) {
  return of.items.map((Component, index) => <Component key={index} {...(props as Props)} />);
}
