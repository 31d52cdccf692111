// Web servers.
import type { PatternFormat } from '../definition/format.ts';
import { CLIENT_AND_PORT, MESSAGE, QUOTED, REQUEST, TEN, TEN_250, lineFormat, re } from './declare.ts';
import { ISO_LINES } from './general.ts';
import { HOST_AND_TAG, PRIORITY, SYSLOG_3164, SYSLOG_3339 } from './syslog.ts';

export const ACCESS_LAYOUT = '%d/%b/%Y:%T%#z';
export const FROM_STATUS = { from: 'status', scale: 'http' } as const;

const AS_ACCESS_LOG = { level: FROM_STATUS, absent: '-' };
const RESPONSE = re`(?: (?<bytes>\d+|-))?(?: "(?<referer>${QUOTED})" "(?<agent>${QUOTED})")?(?: +(?<extra>.+))?`;
const REQUEST_AND_RESPONSE = re` ${REQUEST} (?<status>\d+|-)${RESPONSE}`;

export const ACCESS_LOG: PatternFormat = {
  name: 'access',
  title: 'Apache and nginx access log (common or combined)',
  syntax: 'pattern',
  pattern: [
    // Nearly every line is of this kind, which takes half the steps of the general one.
    re`^(?<client>[\d.:a-f]+) - (?:-|(?<user>\w+)) \[(?<time>)\] "(?<message>(?<method>[A-Z]+) (?<path>[^ "\\]+) (?<protocol>HTTP/\d\.\d))" (?<status>\d+)${RESPONSE}`,
    re`^(?:(?<vhost>[\d_.-]*[A-Za-z][\w.-]*(?::\d+)?) (?=\S+ - \S+ \[))?(?<client>\S+(?:, \S+)*) \S+ (?<user>[^\[]+?) \[(?<time>)\]` +
      `(?:${REQUEST_AND_RESPONSE})?`,
  ],
  time: { format: ACCESS_LAYOUT },
  level: FROM_STATUS,
  types: { path: 'quoted', referer: 'quoted', agent: 'quoted' },
  absent: '-',
  samples: [
    {
      text: '192.0.2.7 - mira [01/Mar/2026:11:00:00 +0100] "POST /cart?item=4 HTTP/1.1" 502 157 "https://shop.example/" "probe \\"b\\"/2"',
      expect: {
        time: '2026-03-01T10:00:00.000Z',
        level: 'error',
        message: 'POST /cart?item=4 HTTP/1.1',
        client: '192.0.2.7',
        user: 'mira',
        method: 'POST',
        path: '/cart?item=4',
        status: 502,
        bytes: 157,
        referer: 'https://shop.example/',
        agent: 'probe "b"/2',
      },
    },
    {
      text: '2001:db8::7 - - [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.0" 304 -',
      expect: { level: 'info', client: '2001:db8::7', status: 304 },
    },
    {
      text: 'shop.example:443 192.0.2.9 - - [01/Mar/2026:10:00:00 +0000] "\\x16\\x03\\x01" 400 0 "-" "-"',
      expect: { level: 'warn', vhost: 'shop.example:443', client: '192.0.2.9' },
    },
  ],
};

/** A value for each upstream that was tried. */
const EACH_TRY = re`[^ ,]+(?:(?:,| :) [^ ,]+)*`;

const INGRESS_NGINX = lineFormat(
  {
    name: 'ingress-nginx',
    title: 'Kubernetes ingress-nginx access log',
    pattern: [
      re`^(?<client>\S+) - (?:\[[^\]]*\] - )?(?<user>\S+) \[(?<time>)\] ${REQUEST} (?<status>\d+)` +
        re`(?: (?<bytes>\d+) "(?<referer>${QUOTED})" "(?<agent>${QUOTED})"` +
        re`(?: (?<bytes_received>\d+) (?<duration_ms>[\d.]+) \[(?<backend>[^\]]*)\] (?:\[[^\]]*\] )?` +
        re`(?<upstream>${EACH_TRY}) ${EACH_TRY} (?<upstream_ms>${EACH_TRY}) (?<upstream_status>${EACH_TRY}) (?<request_id>\S+))?)?`,
    ],
    time: { format: ACCESS_LAYOUT },
    level: FROM_STATUS,
    types: { duration_ms: 'seconds', upstream_ms: 'seconds' },
    absent: '-',
    evidence: { clues: ['] "'], line: re`" \d+ \d+\.\d{3} \[[^\]]*\] .* [\da-f]{32}$` },
    samples: [
      {
        text: '192.0.2.7 - - [01/Mar/2026:10:00:00 +0000] "GET /cart HTTP/2.0" 504 160 "-" "curl/8.5.0" 41 5.010 [shop-cart-80] [] 10.1.0.4:8080, 10.1.0.5:8080 0, 0 2.500, 2.510 502, 504 5f2b0c1d9e8a47b3a6c4d2e1f0a9b8c7',
        expect: { time: TEN, level: 'error', duration_ms: 5010, backend: 'shop-cart-80', upstream_status: '502, 504' },
      },
    ],
  },
  ACCESS_LOG,
  ISO_LINES,
);

const APACHE_ERROR = lineFormat(
  {
    ...AS_ACCESS_LOG,
    name: 'apache-error',
    title: 'Apache httpd error log',
    pattern: [
      re`^\[(?<time>)\] ?(?:\[(?:(?<logger>[\w-]*):)?(?<level>)\d?\] ?(?:\[pid (?<pid>\d+)(?::tid (?<thread>\d+))?\] )?` +
        re`(?:(?<caller>\w+\.c\(\d+\)): )?(?:(?<os_error>\((?:OS )?-?\d+\)[^:\[]*): (?=\[|AH\d))?` +
        re`(?:\[(?:client|remote) (?:(?<client>[\d.]+)(?::(?<client_port>\d+))?|${CLIENT_AND_PORT}|(?<client>[^\]]+))\] )?` +
        re`(?:(?<code>AH\d{5}): )?)?${MESSAGE}`,
    ],
    time: { format: '%a %b %e %T %Y' },
    evidence: {
      clues: ['\n[Mon ', '\n[Tue ', '\n[Wed ', '\n[Thu ', '\n[Fri ', '\n[Sat ', '\n[Sun '],
      line: re`^\[\w{3} \w{3} [ \d]\d [\d:.]+ \d{4}\] \[(?:[\w-]*:)?(?:emerg|alert|crit|error|warn|notice|info|debug|trace\d)\]`,
    },
    samples: [
      {
        text: '[Sun Mar 01 10:00:00.250000 2026] [proxy_http:error] [pid 812:tid 904] (70007)The timeout specified has expired: [client 192.0.2.7:50412] AH01102: error reading status line',
        expect: {
          time: TEN_250,
          level: 'error',
          logger: 'proxy_http',
          pid: 812,
          client: '192.0.2.7',
          code: 'AH01102',
          message: 'error reading status line',
        },
      },
      {
        text: '[Sun Mar 01 10:00:00 2026] [warn] [client 192.0.2.7] no index in /srv/www',
        expect: { time: TEN, level: 'warn', client: '192.0.2.7', message: 'no index in /srv/www' },
      },
      { text: '[Sun Mar 01 10:00:00.250000 2026] [rewrite:trace3] [pid 812] pass', expect: { level: 'trace' } },
    ],
  },
  ACCESS_LOG,
);

const NGINX_ERROR = lineFormat(
  {
    ...AS_ACCESS_LOG,
    name: 'nginx-error',
    title: 'nginx error log',
    pattern: [
      re`^(?<time>) \[(?<level>)\] (?:(?<pid>\d+)#(?<thread>\d+): (?:\*(?<connection>\d+) )?)?` +
        re`(?:(?<message>.*?), client: (?<client>[^,]+), server: (?<server>[^,]*)(?:, request: "(?<method>[A-Z]+) (?<path>\S+) (?<protocol>[^ "]+)")?` +
        re`(?:, subrequest: "(?<subrequest>[^"]*)")?(?:, upstream: "(?<upstream>[^"]*)")?(?:, host: "(?<vhost>[^"]*)")?(?:, referrer: "(?<referer>[^"]*)")?$|(?<message>.*))`,
    ],
    evidence: { clues: ['#'], line: re`^\d{4}/\d\d/\d\d [\d:]{8} \[[a-z]+\] \d+#\d+: ` },
    samples: [
      {
        text: '2026/03/01 10:00:00 [error] 31#31: *907 upstream timed out (110: Connection timed out), client: 192.0.2.7, server: shop.example, request: "GET /cart HTTP/1.1", upstream: "http://10.1.0.4:8080/cart", host: "shop.example"',
        expect: {
          time: TEN,
          level: 'error',
          pid: 31,
          connection: 907,
          client: '192.0.2.7',
          path: '/cart',
          upstream: 'http://10.1.0.4:8080/cart',
          message: 'upstream timed out (110: Connection timed out)',
        },
      },
      {
        text: '2026/03/01 10:00:00 [error] 31#31: *9 connect() failed, client: 192.0.2.7, server: , request: "GET /cart HTTP/1.1", subrequest: "/auth", upstream: "http://10.1.0.9/auth", host: "shop.example"',
        expect: { client: '192.0.2.7', subrequest: '/auth', vhost: 'shop.example', message: 'connect() failed' },
      },
      { text: '2026/03/01 10:00:00 [emerg] 1#0: bind() failed', expect: { level: 'fatal', message: 'bind() failed' } },
    ],
  },
  ACCESS_LOG,
  ISO_LINES,
);

const SOME_ACCESS_LINE = re`\S+ \S+ \S+ \[\d\d/[^\]]+\] "`;
const ACCESS_LINE = '192.0.2.7 - - [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 12';

/** In a container a server writes both logs to one stream. These are chosen when most of it is the access log. */
const NGINX: PatternFormat = {
  ...NGINX_ERROR,
  name: 'nginx',
  title: 'nginx access and error lines in one stream',
  evidence: { clues: [' [error] ', ' [warn] ', ' [notice] ', ' [crit] '], line: `^${SOME_ACCESS_LINE}` },
  samples: [
    {
      text: `2026/03/01 10:00:00 [warn] 31#31: low on sockets\n${ACCESS_LINE}\n${ACCESS_LINE}`,
      expect: { time: TEN, level: 'warn', message: 'low on sockets' },
    },
  ],
};

const APACHE: PatternFormat = {
  ...APACHE_ERROR,
  name: 'apache',
  title: 'Apache access and error lines in one stream',
  evidence: { clues: ['] [pid ', '] [client '], line: `^${SOME_ACCESS_LINE}` },
  samples: [
    {
      text: `${ACCESS_LINE}\n[Sun Mar 01 10:00:01 2026] [core:warn] [pid 812] low on sockets\n${ACCESS_LINE}`,
      expect: { time: TEN, level: 'info', status: 200, message: 'GET / HTTP/1.1' },
    },
  ],
};

const SYSLOG_ACCESS = lineFormat(
  {
    ...AS_ACCESS_LOG,
    name: 'access-syslog',
    title: 'Access log sent through syslog',
    pattern: [
      re`^(?:${PRIORITY})?(?<time>) ${HOST_AND_TAG}(?<client>\S+) \S+ (?<user>\S+) \[(?<accepted>[^\]]+)\]${REQUEST_AND_RESPONSE}`,
    ],
    time: { format: '%b %e %T' },
    evidence: { clues: ['] "'], line: re`^(?:<\d+>)?(?:\w{3} [ \d]\d |\d{4}-)\S+ \S+ \S+: ${SOME_ACCESS_LINE}` },
    samples: [
      {
        text: `Mar  1 10:00:00 web1 nginx: ${ACCESS_LINE}`,
        expect: { time: TEN, level: 'info', host: 'web1', app: 'nginx', client: '192.0.2.7', user: null, status: 200 },
      },
    ],
  },
  SYSLOG_3164,
  SYSLOG_3339,
);

export const WEB_FORMATS = [INGRESS_NGINX, APACHE_ERROR, NGINX_ERROR, NGINX, APACHE, SYSLOG_ACCESS];
