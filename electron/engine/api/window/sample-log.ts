// A morning at a small shop, with one incident to find: a deployment at 03:12 exhausts the database pool.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { configFolder, requireConfigFolder } from '../../io/system/config-folder.ts';
import { writeAtomically } from '../../io/system/write-atomically.ts';

const at = (hour: number, minute: number): number => Date.UTC(2026, 2, 1, hour, minute);
const START = at(1, 0);
const DEPLOYED = at(3, 12);
const ROLLED_BACK = at(3, 21);
const END = at(5, 0);

const POOL_TRACE = `java.sql.SQLTransientConnectionException: no connection free after 5000 ms
\tat shop.db.Pool.acquire(Pool.java:112)
\tat shop.checkout.Orders.insert(Orders.java:58)
\tat shop.checkout.Checkout.submit(Checkout.java:204)
\tat shop.gateway.Router.dispatch(Router.java:77)
Caused by: java.util.concurrent.TimeoutException
\tat shop.db.Waiters.await(Waiters.java:31)
\t... 4 more`;

const MAIL_TRACE = `java.net.SocketTimeoutException: read timed out
\tat shop.mail.Relay.send(Relay.java:90)
\tat shop.mail.Receipts.deliver(Receipts.java:44)`;

function writeLines(): string {
  let state = 20260301;
  const below = (limit: number): number => (state = (state * 48271) % 2147483647) % limit;
  const pick = (...items: string[]): string => items[below(items.length)]!;
  const user = (): string => `user=u${1000 + below(400)}`;
  const order = (): string => `order=${70000 + below(9000)}`;

  function event(time: number): [level: string, logger: string, message: string] {
    const roll = below(1000);
    if (time > DEPLOYED + 40_000 && time < ROLLED_BACK) {
      if (roll < 180) return ['ERROR', 'checkout', `order failed ${order()} ${user()} status=503\n${POOL_TRACE}`];
      if (roll < 400) return ['WARN', 'db', `pool exhausted active=8 max=8 waiting=${5 + below(60)}`];
    }
    if (roll > 997) return ['ERROR', 'mail', `receipt not sent ${order()}\n${MAIL_TRACE}`];
    if (roll > 982)
      return [
        'WARN',
        'search',
        `slow query term=${pick('lamp', 'kettle', '"oak desk"', 'rug')} took=${900 + below(2500)}`,
      ];
    if (roll > 965) return ['WARN', 'auth', `wrong password ${user()} from=192.0.2.${below(250)}`];
    if (roll % 10 < 2) return ['DEBUG', 'cache', `${pick('hit', 'hit', 'miss')} key=item:${below(5000)}`];
    if (roll % 10 < 3)
      return ['INFO', 'checkout', `order placed ${order()} ${user()} items=${1 + below(6)} took=${60 + below(240)}`];
    return [
      'INFO',
      'gateway',
      `GET ${pick('/items', '/cart', '/search', '/account')} status=200 ${user()} took=${4 + below(90)}`,
    ];
  }

  const notices: [time: number, message: string][] = [
    [DEPLOYED, 'release 4.18.0 is live pool.max=8'],
    [ROLLED_BACK, 'rolled back to release 4.17.3 pool.max=80'],
  ];
  const lines: string[] = [];
  for (let time = START; time < END; time += below(time > DEPLOYED && time < ROLLED_BACK ? 300 : 900)) {
    const notice = time >= (notices[0]?.[0] ?? Infinity) ? notices.shift() : undefined;
    const [level, logger, message] = notice ? ['INFO', 'deploy', notice[1]] : event(time);
    const timestamp = new Date(time).toISOString().slice(0, 23).replace('T', ' ');
    lines.push(`${timestamp} ${level.padEnd(5)} [http-${1 + below(8)}] shop.${logger} - ${message}\n`);
  }
  return lines.join('');
}

export function sampleLogPath(): string {
  const path = join(configFolder(), 'sample', 'shop.log');
  if (existsSync(path)) return path;
  requireConfigFolder();
  writeAtomically(path, writeLines());
  return path;
}
