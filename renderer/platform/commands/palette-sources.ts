import { Registry } from '../registry.ts';

export interface PaletteItem {
  title: string;
  /** What kind of thing it is, unless it is a command. */
  detail?: string;
  chord?: string;
  run(): void;
}

/** The items that the palette lists after the commands. Each function is called whenever the list renders. */
export const paletteSources = new Registry<() => PaletteItem[]>();
