// The JSON lines of platforms, servers and log pipelines.
import type { KeyedFormat } from '../definition/format.ts';
import { MONGODB_LEVELS } from './databases.ts';
import { TEN, TEN_250, jsonDialect } from './declare.ts';

const JOURNALD = jsonDialect({
  name: 'journald',
  title: 'journalctl -o json',
  keys: { time: ['__REALTIME_TIMESTAMP'], level: ['PRIORITY'], message: ['MESSAGE'] },
  rename: { host: '_HOSTNAME', app: 'SYSLOG_IDENTIFIER', pid: '_PID', unit: '_SYSTEMD_UNIT' },
  evidence: { keys: [['__REALTIME_TIMESTAMP']] },
  samples: [
    {
      text: '{"_HOSTNAME":"gate1","PRIORITY":"4","__REALTIME_TIMESTAMP":"1772359200250000","SYSLOG_IDENTIFIER":"sshd","_SYSTEMD_UNIT":"ssh.service","MESSAGE":"too many tries"}',
      expect: {
        time: TEN_250,
        level: 'warn',
        host: 'gate1',
        app: 'sshd',
        unit: 'ssh.service',
        message: 'too many tries',
      },
    },
  ],
});

const ECS = jsonDialect({
  name: 'ecs',
  title: 'Elastic Common Schema',
  keys: { time: ['@timestamp'], level: ['log.level'], message: ['message'] },
  rename: { logger: 'log.logger', thread: 'process.thread.name', pid: 'process.pid', trace_id: 'trace.id' },
  evidence: {
    keys: [
      ['@timestamp', 'ecs.version'],
      ['@timestamp', 'log.level'],
    ],
  },
  samples: [
    {
      text: '{"@timestamp":"2026-03-01T10:00:00.250Z","log.level":"WARN","message":"slow","ecs.version":"8.11","log":{"logger":"shop.Cart"},"service.name":"shop"}',
      expect: { time: TEN_250, level: 'warn', logger: 'shop.Cart', 'service.name': 'shop', message: 'slow' },
    },
  ],
});

const GOOGLE_CLOUD = jsonDialect({
  name: 'google-cloud',
  title: 'Google Cloud Logging',
  keys: {
    time: ['timestamp', 'time', 'timestamp.seconds', 'timestampSeconds', 'receiveTimestamp'],
    level: ['severity'],
    message: [
      'textPayload',
      'jsonPayload.message',
      'jsonPayload.msg',
      'message',
      'protoPayload.methodName',
      'httpRequest.requestUrl',
    ],
  },
  rename: {
    status: 'httpRequest.status',
    method: 'httpRequest.requestMethod',
    client: 'httpRequest.remoteIp',
    agent: 'httpRequest.userAgent',
  },
  evidence: {
    keys: [
      ['logName', 'timestamp'],
      ['severity', 'timestamp.seconds'],
      ['severity', 'timestampSeconds'],
      ['logging.googleapis.com/trace'],
    ],
  },
  samples: [
    {
      text: '{"insertId":"5f2b","jsonPayload":{"message":"quota reached"},"logName":"projects/shop/logs/stderr","receiveTimestamp":"2026-03-01T10:00:02Z","resource":{"type":"k8s_container"},"severity":"ALERT","timestamp":"2026-03-01T10:00:00.250Z"}',
      expect: { time: TEN_250, level: 'fatal', 'resource.type': 'k8s_container', message: 'quota reached' },
    },
    {
      text: '{"severity":"NOTICE","message":"up","timestamp":{"seconds":1772359200,"nanos":250000000}}',
      expect: { time: TEN_250, level: 'notice' },
    },
    {
      text: '{"severity":"INFO","timestampNanos":125000,"timestampSeconds":1772359200,"message":"up"}',
      expect: { time: '2026-03-01T10:00:00.000125Z', message: 'up' },
    },
  ],
});

const OPENTELEMETRY = jsonDialect({
  name: 'opentelemetry',
  title: 'OpenTelemetry log records',
  keys: {
    time: ['timeUnixNano', 'Timestamp', 'timestamp', 'observedTimeUnixNano', 'ObservedTimestamp', 'observed_timestamp'],
    level: [
      'severityNumber',
      'SeverityNumber',
      'severity_number',
      'Severity',
      'severityText',
      'SeverityText',
      'severity_text',
    ],
    message: ['body.stringValue', 'Body.Value', 'body', 'Body'],
  },
  level: { scale: 'opentelemetry' },
  rename: { trace_id: 'traceId', span_id: 'spanId' },
  evidence: { keys: [['severityNumber'], ['SeverityNumber'], ['severity_number'], ['timeUnixNano'], ['SeverityText']] },
  samples: [
    {
      text: '{"timeUnixNano":"1772359200250000000","severityNumber":18,"body":{"stringValue":"save failed"},"traceId":"5f2b"}',
      expect: { time: TEN_250, level: 'error', trace_id: '5f2b', message: 'save failed' },
    },
    {
      text: '{"Timestamp":"2026-03-01T10:00:00Z","SeverityNumber":5,"Body":"3 items"}',
      expect: { level: 'debug', message: '3 items' },
    },
  ],
});

export const OTLP: KeyedFormat = {
  ...OPENTELEMETRY,
  name: 'otlp',
  title: 'OpenTelemetry export batches (OTLP JSON)',
  records: { kind: 'otlp' },
  keys: {
    time: ['timeUnixNano', 'observedTimeUnixNano'],
    level: ['severityNumber', 'severityText'],
    message: ['body.stringValue'],
  },
  // Protocol Buffers may write an enumeration's value by its name.
  level: {
    scale: 'opentelemetry',
    names: Object.fromEntries(
      (['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const).flatMap((level) =>
        ['', '2', '3', '4'].map((step) => [`SEVERITY_NUMBER_${level.toUpperCase()}${step}`, level]),
      ),
    ),
  },
  evidence: undefined,
  samples: [
    {
      text: '{"resourceLogs":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"cart"}}]},"scopeLogs":[{"logRecords":[{"timeUnixNano":"1772359200250000000","severityNumber":13,"body":{"stringValue":"slow"}}]}]}]}',
      expect: { time: TEN_250, level: 'warn', message: 'slow', 'service.name': 'cart' },
    },
    {
      text: '{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"timeUnixNano":"1772359200000000000","severityNumber":9},{"timeUnixNano":"1772359201000000000","severityNumber":17}]}]}]}',
      expect: { time: TEN, level: null },
    },
  ],
};

const GELF = jsonDialect({
  name: 'gelf',
  title: 'GELF (Graylog)',
  keys: { time: ['timestamp'], level: ['level'], message: ['short_message'] },
  evidence: { keys: [['short_message', 'host']] },
  samples: [
    {
      text: '{"version":"1.1","host":"web1","short_message":"save failed","timestamp":1772359200.25,"level":3,"_cart":41}',
      expect: { time: TEN_250, level: 'error', host: 'web1', _cart: 41, message: 'save failed' },
    },
  ],
});

const MONGODB = jsonDialect({
  name: 'mongodb',
  title: 'MongoDB 4.4 and later',
  keys: { time: ['t.$date'], level: ['s'], message: ['msg'] },
  level: { names: MONGODB_LEVELS },
  rename: { logger: 'c', thread: 'ctx', duration_ms: 'attr.durationMillis' },
  evidence: { keys: [['t.$date', 's', 'ctx']] },
  samples: [
    {
      text: '{"t":{"$date":"2026-03-01T11:00:00.250+01:00"},"s":"D2", "c":"COMMAND",  "id":51803,   "ctx":"conn41","msg":"Slow query","attr":{"durationMillis":1250}}',
      expect: {
        time: TEN_250,
        level: 'debug',
        logger: 'COMMAND',
        thread: 'conn41',
        duration_ms: 1250,
        message: 'Slow query',
      },
    },
  ],
});

const POSTGRESQL = jsonDialect({
  name: 'postgresql-json',
  title: 'PostgreSQL jsonlog',
  keys: { time: ['timestamp'], level: ['error_severity'] },
  rename: { database: 'dbname', client: 'remote_host', app: 'application_name', code: 'state_code' },
  evidence: { keys: [['timestamp', 'error_severity']] },
  samples: [
    {
      text: '{"timestamp":"2026-03-01 11:00:00.250 CET","user":"mira","dbname":"shop","pid":4410,"error_severity":"ERROR","state_code":"40P01","message":"deadlock detected"}',
      expect: { time: TEN_250, level: 'error', database: 'shop', code: '40P01', message: 'deadlock detected' },
    },
  ],
});

const KUBERNETES_AUDIT = jsonDialect({
  name: 'kubernetes-audit',
  title: 'Kubernetes audit log',
  keys: { time: ['stageTimestamp', 'requestReceivedTimestamp'], message: ['requestURI'] },
  rename: { user: 'user.username', status: 'responseStatus.code', agent: 'userAgent' },
  evidence: { keys: [['auditID', 'requestURI']] },
  samples: [
    {
      text: '{"kind":"Event","level":"Metadata","auditID":"7c1e","requestURI":"/api/v1/pods","verb":"list","user":{"username":"mira"},"responseStatus":{"code":403},"requestReceivedTimestamp":"2026-03-01T10:00:00.100000Z","stageTimestamp":"2026-03-01T10:00:00.250000Z"}',
      expect: { time: TEN_250, level: null, user: 'mira', status: 403, message: '/api/v1/pods' },
    },
  ],
});

const NEXTCLOUD = jsonDialect({
  name: 'nextcloud',
  title: 'Nextcloud and ownCloud',
  keys: { time: ['time'], level: ['level'], message: ['message'] },
  level: { scale: 'nextcloud' },
  evidence: { keys: [['reqId', 'level', 'remoteAddr', 'app']] },
  samples: [
    {
      text: '{"reqId":"k3Vb","level":2,"time":"2026-03-01T10:00:00+00:00","remoteAddr":"192.0.2.7","app":"core","message":"Login failed"}',
      expect: { time: TEN, level: 'warn', app: 'core', message: 'Login failed' },
    },
  ],
});

// prettier-ignore
export const JSON_PLATFORM_FORMATS = [JOURNALD, ECS, GOOGLE_CLOUD, OPENTELEMETRY, GELF, MONGODB, POSTGRESQL, KUBERNETES_AUDIT, NEXTCLOUD];
