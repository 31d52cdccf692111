// The files that the manual's examples name.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { sampleLogPath } from '../../electron/engine/api/window/sample-log.ts';
import { commandLine } from '../support/command.js';
import { lines } from '../support/scratch.js';

const EARLY = lines('2026-03-01 03:11:00.000 INFO starting', '2026-03-01 03:12:00.000 WARN pool exhausted');

const ACCESS = lines(
  '192.0.2.1 - - [01/Mar/2026:03:10:00 +0000] "GET /items HTTP/1.1" 200 512 "-" "curl/8"',
  '192.0.2.2 - - [01/Mar/2026:03:13:00 +0000] "POST /orders HTTP/1.1" 503 64 "-" "curl/8"',
  'a stray line',
);

const RAILS = lines(
  'Mar  1 03:12:00 web1 rails[7]: Started POST "/orders"',
  'Mar  1 03:12:00 web1 rails[8]: Started GET "/items"',
  'Mar  1 03:12:01 web1 rails[7]: exception in checkout',
  'Mar  1 03:12:01 web1 rails[8]: Completed 200 OK',
  'Mar  1 03:12:02 web1 rails[7]: Completed 500 Internal Server Error',
);

const build = (number, jdk, cache, result) =>
  lines(
    ...[
      `INFO Starting build ${number}`,
      `INFO Using JDK ${jdk}`,
      ...[1, 2].map((layer) => `INFO Cache ${cache} for layer ${number}${layer}f3a9c`),
      ...Array.from({ length: 20 }, (_, n) => `INFO Compiled module m${n} in ${(number * n * 37) % 900} ms`),
      result,
    ].map((text, second) => `2026-03-01 03:12:${10 + second} ${text}`),
  );

const FILES = {
  'build-811.log': build(811, '17.0.9', 'hit', 'INFO All 812 tests passed'),
  'build-812.log': build(812, '21.0.2', 'miss', 'ERROR Tests failed: 3 of 812'),
  'access.log': ACCESS,
  'nginx/access.log': ACCESS,
  'rails.log': RAILS,
  'hosts/web1/app.log': EARLY,
  'hosts/web2/app.log': EARLY,
  'logs/pay.log': EARLY,
  'var/log/app.log': EARLY,
  'var/log/shop/app.log': EARLY,
  'var/log/shop/app.log.1.gz': gzipSync('2026-02-28 23:00:00.000 INFO stopping\n'),
  'old.log': Buffer.from('2026-03-01 03:12:00 INFO caf\x82 open\n', 'latin1'),
  'login.log': lines('login failed for user ana from 192.0.2.7 token=abc123'),
  'received/kerf-otlp-2026-03-01.001.log': lines(
    '2026-03-01T03:12:01.000Z kerf-otlp1 error 127.0.0.1 2026-03-01T03:12:01.250Z - {"service.name":"cart"} failed',
  ),
  'received/kerf-syslog-2026-03-01.001.log': lines(
    '2026-03-01T03:12:00Z kerf1 <155> edge1 shop 811 - 192.0.2.7 tcp 2026-03-01T03:12:00.250Z - - failed',
  ),
};

/** The command, in a scratch folder that has them all. */
export function amongExampleLogs() {
  const kerf = commandLine();
  kerf.file('app.log', readFileSync(sampleLogPath()));
  for (const [name, content] of Object.entries(FILES)) kerf.file(name, content);
  return kerf;
}
