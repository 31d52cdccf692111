// A steady generated log, into which a test plants what it wants found.
const START = Date.UTC(2026, 2, 1, 10);

export const minute = (number) => (START + number * 60_000) * 1000;

export function seeded(seed) {
  let state = seed;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const word = () => String.fromCharCode(...Array.from({ length: 5 + below(4) }, () => 103 + below(20)));
  return { below, word, pick: (...items) => items[below(items.length)] };
}

function usual({ below, pick }) {
  const host = `host=${pick('web1', 'web2', 'web3', 'web4')}`;
  const roll = below(100);
  if (roll < 3) return `WARN  slow query took=${900 + below(900)} ${host}`;
  if (roll < 30) return `INFO  cache miss for key item:${below(9000)} ${host}`;
  return `INFO  request served status=200 took=${4 + below(90)} request=r${below(1e9)} ${host}`;
}

/**
 * Two hours from 10:00, with an entry every `step` milliseconds. `plant` is given the minute, the usual entry and the
 * generator, and returns the entries to write in its place, each as its level and message.
 */
export function incidentLog(plant = (_minute, entry) => [entry], { seed = 7, step = 1000 } = {}) {
  const random = seeded(seed);
  let text = '';
  for (let elapsed = 0; elapsed < 7_200_000; elapsed += step) {
    const timestamp = new Date(START + elapsed).toISOString();
    for (const entry of plant(elapsed / 60_000, usual(random), random)) text += `${timestamp} ${entry}\n`;
  }
  return text;
}

export const isDuring = (at) => at >= 60 && at < 70;

/** From 11:00 to 11:10: a deployment, then errors with a trace, while a heartbeat goes missing. */
export const outage = (at, entry, { below }) => [
  entry,
  ...(at === 60 ? ['INFO  release 4.18.0 is live'] : []),
  ...(isDuring(at) && below(3) === 0
    ? [`ERROR order ${below(9000)} failed gateway=acme code=77\n\tat shop.Pool.take(Pool.java:41)`]
    : []),
  ...(!isDuring(at) && below(5) === 0 ? [`INFO  heartbeat ${below(1000)} sent`] : []),
];
