import { Registry } from '../registry.ts';

export interface PaletteItem {
  title: string;
  /** What kind of thing it is, unless it is a command. */
  detail?: string;
  chord?: string;
  run(): void;
}

/** What the palette lists after the commands. Each is asked whenever the list is drawn. */
export const paletteSources = new Registry<() => PaletteItem[]>();
