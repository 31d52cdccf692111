// What `kerf serve` offers the window, by address relative to the page. A refusal's body is an `ErrorData`.

export const ROUTES = {
  /** The WebSocket to the engine. */
  socket: 'api/socket',
  /** GET: the `Launch` of the command line. */
  launch: 'api/launch',
  /** GET `?name&bytes`: refuses if an upload of that size would not fit. */
  room: 'api/room',
  /**
   * PUT `?name&modified` (milliseconds since 1970): stores the body and gives its path. Uploads with the same `batch`
   * lie in one folder, each below its own `folders` (separated by slashes).
   */
  upload: 'api/upload',
  /** POST `?name`: gives a `ReservedSlice`. GET `?id`: downloads it, once. */
  slice: 'api/slice',
} as const;

/** A path at which the engine may save a slice for the browser to download. */
export interface ReservedSlice {
  id: string;
  path: string;
  name: string;
}
