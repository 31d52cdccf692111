import { Registry } from './registry.ts';

/** Loads what the first screen needs. These run concurrently, and nothing renders until all are done. */
export const onLoad = new Registry<() => Promise<void>>();

/** These run after that, just before the window is first drawn. */
export const onReady = new Registry<() => void>();
