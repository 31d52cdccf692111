// A webhook's address as Discord offers it names no API version, and so reaches version 6. Before version 8,
// `Retry-After` is in milliseconds, where HTTP has seconds.
const API_VERSION = 10;
const FIRST_VERSION_WITH_SECONDS = 8;

const DISCORD_HOST = /(?:^|\.)discord(?:app)?\.com$/;
const WEBHOOK_PATH = /^\/api(?:\/v(\d+))?(?=\/webhooks\/)/;

export interface Endpoint {
  url: URL;
  /** How many units of `Retry-After` make a second. */
  retryUnitsPerSecond: number;
}

/** Discord is known by its host too, since it also takes Slack's body. Any other webhook keeps its address. */
export function endpointOf(url: URL, hasDiscordBody: boolean): Endpoint {
  const found = hasDiscordBody || DISCORD_HOST.test(url.hostname) ? WEBHOOK_PATH.exec(url.pathname) : null;
  if (!found) return { url, retryUnitsPerSecond: 1 };
  const [, version] = found;
  if (version) return { url, retryUnitsPerSecond: Number(version) < FIRST_VERSION_WITH_SECONDS ? 1000 : 1 };
  const versioned = new URL(url);
  versioned.pathname = url.pathname.replace(WEBHOOK_PATH, `/api/v${API_VERSION}`);
  return { url: versioned, retryUnitsPerSecond: 1 };
}
