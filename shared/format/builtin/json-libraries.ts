// The JSON lines of logging libraries.
import { TEN, TEN_250, jsonDialect } from './declare.ts';

const BUNYAN = jsonDialect({
  name: 'bunyan',
  title: 'Bunyan',
  keys: { time: ['time'], level: ['level'], message: ['msg'] },
  rename: { host: 'hostname', logger: 'name' },
  evidence: { keys: [['v', 'name', 'hostname', 'level']] },
  samples: [
    {
      text: '{"name":"shop","hostname":"web1","pid":7,"level":40,"msg":"slow","time":"2026-03-01T10:00:00.250Z","v":0}',
      expect: { time: TEN_250, level: 'warn', logger: 'shop', host: 'web1', pid: 7, message: 'slow' },
    },
  ],
});

const PINO = jsonDialect({
  name: 'pino',
  title: 'pino',
  keys: { time: ['time'], level: ['level'], message: ['msg', 'message', 'err.message'] },
  rename: { host: 'hostname', logger: 'name' },
  evidence: { keys: [['level', 'time', 'pid', 'hostname']] },
  samples: [
    {
      text: '{"level":60,"time":1772359200250,"pid":7,"hostname":"web1","err":{"type":"Error"},"msg":"crashed"}',
      expect: { time: TEN_250, level: 'fatal', host: 'web1', 'err.type': 'Error', message: 'crashed' },
    },
    {
      text: '{"level":30,"time":1772359200250,"pid":7,"hostname":"web1","host":"db2","msg":"connected"}',
      expect: { host: 'db2', hostname: 'web1' },
    },
  ],
});

const CADDY = jsonDialect({
  name: 'caddy',
  title: 'Caddy access log',
  keys: { time: ['ts'], level: ['level'], message: ['msg'] },
  rename: {
    client: 'request.remote_ip',
    method: 'request.method',
    path: 'request.uri',
    vhost: 'request.host',
    bytes: 'size',
  },
  evidence: { keys: [['ts', 'logger', 'request.method', 'request.uri']] },
  samples: [
    {
      text: '{"level":"error","ts":1772359200.25,"logger":"http.log.access","msg":"handled request","request":{"remote_ip":"192.0.2.7","method":"GET","uri":"/cart"},"size":0,"status":502}',
      expect: { time: TEN_250, level: 'error', client: '192.0.2.7', path: '/cart', status: 502, bytes: 0 },
    },
  ],
});

const ZAP = jsonDialect({
  name: 'zap',
  title: 'zap',
  keys: { time: ['ts', 'T'], level: ['level', 'L'], message: ['msg', 'M'] },
  rename: { caller: 'C', logger: 'N' },
  evidence: {
    keys: [
      ['level', 'ts', 'caller', 'msg'],
      ['L', 'T', 'M'],
    ],
  },
  samples: [
    {
      text: '{"level":"dpanic","ts":1772359200.25,"caller":"shop/cart.go:40","msg":"nil cart"}',
      expect: { time: TEN_250, level: 'fatal', caller: 'shop/cart.go:40', message: 'nil cart' },
    },
    {
      text: '{"L":"INFO","T":"2026-03-01T11:00:00.250+0100","C":"main.go:9","M":"up"}',
      expect: { time: TEN_250, caller: 'main.go:9', message: 'up' },
    },
  ],
});

const TRACING = jsonDialect({
  name: 'tracing-json',
  title: "Rust's tracing, as JSON",
  keys: { message: ['fields.message'] },
  rename: { logger: 'target', thread: 'threadName' },
  evidence: { keys: [['level', 'target', 'fields.message']] },
  samples: [
    {
      text: '{"timestamp":"2026-03-01T10:00:00.250000Z","level":"WARN","fields":{"message":"slow","rows":12},"target":"shop::cart"}',
      expect: { time: TEN_250, level: 'warn', logger: 'shop::cart', 'fields.rows': 12, message: 'slow' },
    },
  ],
});

const SERILOG_COMPACT = jsonDialect({
  name: 'serilog-compact',
  title: 'Serilog compact JSON (CLEF)',
  keys: { time: ['@t'], level: ['@l'], message: ['@m'] },
  level: { otherwise: 'info' },
  rename: { logger: 'SourceContext', exception: '@x', trace_id: '@tr', span_id: '@sp', template: '@mt' },
  template: 'template',
  evidence: {
    keys: [
      ['@t', '@mt'],
      ['@t', '@m'],
    ],
  },
  samples: [
    {
      text: '{"@t":"2026-03-01T10:00:00.2500000Z","@mt":"Cart {Id} of {@User} took {Ms:0.0} ms {{sic}}","Id":41,"User":{"Name":"mira"},"Ms":12.5,"SourceContext":"Shop.Cart"}',
      expect: {
        time: TEN_250,
        level: 'info',
        logger: 'Shop.Cart',
        Id: 41,
        message: 'Cart 41 of {@User} took 12.5 ms {sic}',
      },
    },
    {
      text: '{"@t":"2026-03-01T10:00:00Z","@m":"Save failed","@l":"Error","@x":"System.TimeoutException"}',
      expect: { time: TEN, level: 'error', exception: 'System.TimeoutException', message: 'Save failed' },
    },
  ],
});

const SERILOG = jsonDialect({
  name: 'serilog-json',
  title: 'Serilog JSON',
  keys: { time: ['Timestamp'], level: ['Level'], message: ['RenderedMessage', 'MessageTemplate'] },
  rename: { logger: 'Properties.SourceContext', exception: 'Exception' },
  evidence: { keys: [['Timestamp', 'Level', 'MessageTemplate']] },
  samples: [
    {
      text: '{"Timestamp":"2026-03-01T11:00:00.25+01:00","Level":"Verbose","MessageTemplate":"Cart {Id}","RenderedMessage":"Cart 41","Properties":{"Id":41}}',
      expect: { time: TEN_250, level: 'trace', 'Properties.Id': 41, message: 'Cart 41' },
    },
  ],
});

const LOGSTASH = jsonDialect({
  name: 'logstash',
  title: 'Logstash JSON (Logback and Log4j encoders)',
  keys: {},
  rename: { logger: 'logger_name', thread: 'thread_name', exception: 'stack_trace' },
  evidence: { keys: [['@timestamp', 'logger_name']] },
  samples: [
    {
      text: '{"@timestamp":"2026-03-01T10:00:00.250Z","@version":"1","message":"slow","logger_name":"shop.Cart","thread_name":"main","level":"WARN","level_value":30000}',
      expect: { time: TEN_250, level: 'warn', logger: 'shop.Cart', thread: 'main', message: 'slow' },
    },
  ],
});

const MONOLOG = jsonDialect({
  name: 'monolog-json',
  title: 'Monolog JSON',
  keys: { time: ['datetime'], level: ['level_name'] },
  rename: { logger: 'channel' },
  evidence: { keys: [['level_name', 'channel', 'datetime']] },
  samples: [
    {
      text: '{"message":"cold","context":{"key":"cart"},"level":250,"level_name":"NOTICE","channel":"cache","datetime":"2026-03-01T10:00:00.250000+00:00","extra":{}}',
      expect: { time: TEN_250, level: 'notice', logger: 'cache', 'context.key': 'cart', message: 'cold' },
    },
  ],
});

const LOGURU = jsonDialect({
  name: 'loguru-json',
  title: 'Loguru with serialize=True',
  keys: {
    time: ['record.time.repr', 'record.time.timestamp'],
    level: ['record.level.name'],
    message: ['record.message'],
  },
  level: { names: { SUCCESS: 'info' } },
  rename: { logger: 'record.name', pid: 'record.process.id', thread: 'record.thread.name' },
  evidence: { keys: [['text', 'record.level.name', 'record.message']] },
  samples: [
    {
      text: '{"text": "11:00:00 | SUCCESS | saved\\n", "record": {"extra": {"cart": 41}, "level": {"name": "SUCCESS", "no": 25}, "message": "saved", "name": "shop.cart", "time": {"repr": "2026-03-01 11:00:00.250000+01:00", "timestamp": 1772359200.25}}}',
      expect: { time: TEN_250, level: 'info', logger: 'shop.cart', 'record.extra.cart': 41, message: 'saved' },
    },
  ],
});

// prettier-ignore
export const JSON_LIBRARY_FORMATS = [LOGURU, BUNYAN, PINO, CADDY, ZAP, TRACING, SERILOG_COMPACT, SERILOG, LOGSTASH, MONOLOG];
