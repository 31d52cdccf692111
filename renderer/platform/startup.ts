import { Registry } from './registry.ts';

/** What the first screen needs. These run side by side, and nothing is drawn until all are done. */
export const onLoad = new Registry<() => Promise<void>>();

/** These run after that, just before the window is first drawn. */
export const onReady = new Registry<() => void>();
