// Proxies and routers.
import { ISO_LAYOUT } from '../../time/layout.ts';
import {
  CLIENT_AND_PORT,
  MESSAGE,
  QUOTED,
  REQUEST,
  SOME_ISO_TIMESTAMP,
  TEN,
  TEN_250,
  lineFormat,
  re,
} from './declare.ts';
import { ISO_LINES } from './general.ts';
import { HOST_AND_TAG, PRIORITY, SYSLOG_3164, SYSLOG_3339 } from './syslog.ts';
import { ACCESS_LAYOUT, FROM_STATUS } from './web.ts';

const HAPROXY_ROUTE = re`(?<frontend>\S+) (?<backend>[^ /]+)/(?<upstream>\S+) `;
const HAPROXY_COUNTS = re`(?<termination>\S+) (?<connections>\d+)/\d+/\d+/\d+/\+?(?<retries>\d+) (?<upstream_queue>\d+)/(?<backend_queue>\d+)`;
const HAPROXY_HTTP =
  re`(?<request_ms>-?\d+)/(?<queue_ms>-?\d+)/(?<connect_ms>-?\d+)/(?<upstream_ms>-?\d+)/\+?(?<duration_ms>\d+) (?<status>-?\d+)` +
  re`(?: \+?(?<bytes>\d+) \S+ \S+ ${HAPROXY_COUNTS}(?: \{(?<request_headers>[^}]*)\})?(?: \{(?<response_headers>[^}]*)\})?(?: ${REQUEST})?)?`;
const HAPROXY_TCP = re`(?<queue_ms>-?\d+)/(?<connect_ms>-?\d+)/\+?(?<duration_ms>\d+) \+?(?<bytes>\d+) ${HAPROXY_COUNTS}`;
const HAPROXY_REST = `${HAPROXY_ROUTE}(?:${HAPROXY_HTTP}|${HAPROXY_TCP})`;

const HAPROXY = lineFormat(
  {
    name: 'haproxy',
    title: 'HAProxy (HTTP and TCP)',
    pattern: [
      // Prefer syslog's timestamp where there is one: it is in order, and health-check lines have no other.
      re`^(?:${PRIORITY})?(?<time>) ${HOST_AND_TAG}${CLIENT_AND_PORT} \[(?<accepted>[^\]]+)\] ${HAPROXY_REST}`,
      re`^${CLIENT_AND_PORT} \[(?<time>)\] (?:${HAPROXY_REST}|${MESSAGE})`,
    ],
    time: { format: ['%b %e %T', ACCESS_LAYOUT, ISO_LAYOUT] },
    level: FROM_STATUS,
    evidence: { clues: ['/-1/', '/0/', '/1/'], line: re`:\d+ \[\d\d/\w{3}/[\d:.]+\] \S+ [^ /]+/\S+ -?\d+/-?\d+/` },
    samples: [
      {
        text: 'Mar  1 10:00:00 lb1 haproxy[610]: 192.0.2.7:50412 [01/Mar/2026:09:59:55.248] www~ cart/app2 1/0/2/-1/5002 504 198 - - sH-- 14/12/3/1/0 0/0 {shop.example} "GET /cart HTTP/1.1"',
        expect: {
          time: TEN,
          level: 'error',
          host: 'lb1',
          client: '192.0.2.7',
          backend: 'cart',
          upstream: 'app2',
          duration_ms: 5002,
          status: 504,
          termination: 'sH--',
          path: '/cart',
          message: 'GET /cart HTTP/1.1',
        },
      },
      {
        text: '192.0.2.7:50413 [01/Mar/2026:10:00:00.250] pg pg/db1 1/0/880 4096 -- 3/3/2/2/0 0/0',
        expect: { time: TEN_250, level: null, upstream: 'db1', duration_ms: 880, bytes: 4096 },
      },
      {
        text: '2026-03-01T10:00:00.250000+00:00 lb1 haproxy[610]: ::1:50414 [01/Mar/2026:10:00:00.249] www www/<NOSRV> -1/-1/-1/-1/0 400 0 - - CR-- 1/1/0/0/0 0/0 "<BADREQ>"',
        expect: { time: TEN_250, level: 'warn', client: '::1', message: '<BADREQ>' },
      },
    ],
  },
  SYSLOG_3164,
  SYSLOG_3339,
);

const ENVOY = lineFormat(
  {
    name: 'envoy',
    title: 'Envoy and Istio access log',
    pattern: [
      re`^\[(?<time>)\] ${REQUEST} (?<status>\d+)(?: (?<flags>\S+) (?:(?<details>\S+) \S+ "(?<upstream_failure>[^"]*)" )?` +
        re`(?<bytes_received>\d+) (?<bytes>\d+) (?<duration_ms>\d+) (?<upstream_ms>\S+) "(?<client>[^"]*)" "(?<agent>${QUOTED})" ` +
        re`"(?<request_id>[^"]*)" "(?<vhost>[^"]*)" "(?<upstream>[^"]*)"(?: (?<backend>\S+))?(?: (?<extra>.+))?)?`,
      re`^\[(?<time>)\]\[(?<thread>\d+)\]\[(?<level>)\](?:\[(?<logger>\w+)\] (?:\[(?<caller>[^\]]+:\d+)\] )?)?${MESSAGE}`,
    ],
    level: FROM_STATUS,
    absent: '-',
    evidence: {
      clues: ['Z] "', ']['],
      line: re`^\[${SOME_ISO_TIMESTAMP}\](?: "\S+ \S+ \S+" \d+ [A-Z,-]+ |\[\d+\]\[[a-z]+\]\[\w+\] )`,
    },
    samples: [
      {
        text: '[2026-03-01T10:00:00.250Z] "GET /cart HTTP/2" 503 UF 0 91 30 - "192.0.2.7" "curl/8.5.0" "7c1e-44" "shop.example" "10.1.0.4:8080"',
        expect: {
          time: TEN_250,
          level: 'error',
          flags: 'UF',
          duration_ms: 30,
          client: '192.0.2.7',
          upstream: '10.1.0.4:8080',
        },
      },
      {
        text: '[2026-03-01T10:00:00.250Z] "PUT /cart HTTP/1.1" 200 - via_upstream - "-" 12 2 4 3 "-" "app/2" "7c1e-45" "cart:80" "10.1.0.4:8080" outbound|80||cart 10.1.0.9:4100 10.0.0.3:80 10.1.0.9:4098 - default',
        expect: { level: 'info', details: 'via_upstream', upstream_ms: 3, backend: 'outbound|80||cart' },
      },
      {
        text: '[2026-03-01 10:00:00.250][14][warning][config] [source/common/config/grpc_stream.h:50] stream closed',
        expect: { level: 'warn', logger: 'config', message: 'stream closed' },
      },
    ],
  },
  ISO_LINES,
);

const SQUID = lineFormat({
  name: 'squid',
  title: 'Squid access log',
  pattern: [
    re`^(?<time>) +(?:(?<duration_ms>\d+) (?<client>\S+) (?<cache>\w+)/(?<status>\d+)` +
      re`(?: (?<bytes>\d+) (?<message>(?<method>\S+) (?<path>\S+)) (?<user>\S+) (?<route>\w+)/(?<upstream>\S+) (?<content_type>\S+))?)?`,
  ],
  time: { format: '%s' },
  level: FROM_STATUS,
  absent: '-',
  evidence: { clues: ['TCP_', 'NONE'], line: re`^\d{9,10}\.\d{3} +\d+ \S+ [A-Z_]+/\d{3} ` },
  samples: [
    {
      text: '1772359200.250     12 192.0.2.7 TCP_DENIED/403 3900 CONNECT files.example:443 mira HIER_NONE/- text/html',
      expect: { time: TEN_250, level: 'warn', cache: 'TCP_DENIED', user: 'mira', message: 'CONNECT files.example:443' },
    },
  ],
});

const HEROKU = lineFormat(
  {
    name: 'heroku',
    title: 'Heroku',
    pattern: [re`^(?<time>) (?<app>[\w-]+)\[(?<dyno>[\w.-]+)\]: ?(?<message>(?:at=(?<level>) )?.*)$`],
    evidence: { clues: [' heroku[', ' app['], line: re`^${SOME_ISO_TIMESTAMP} (?:heroku|app)\[[a-z][\w.-]*\]:` },
    samples: [
      {
        text: '2026-03-01T10:00:00.250000+00:00 heroku[router]: at=error code=H12 method=GET path="/cart" status=503',
        expect: { time: TEN_250, level: 'error', app: 'heroku', dyno: 'router', code: 'H12', status: 503 },
      },
    ],
  },
  ISO_LINES,
);

export const PROXY_FORMATS = [HAPROXY, ENVOY, SQUID, HEROKU];
