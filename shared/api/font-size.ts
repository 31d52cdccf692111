// The size of log text in the window, in pixels.

export const DEFAULT_FONT_SIZE = 12;
export const MIN_FONT_SIZE = 9;
export const MAX_FONT_SIZE = 24;
