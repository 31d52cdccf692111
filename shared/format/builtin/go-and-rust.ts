// Go and Rust.
import { ISO_LAYOUT } from '../../time/layout.ts';
import { MESSAGE, SOME_ISO_TIMESTAMP, SOME_LEVEL, TEN, TEN_250, levelsAfter, lineFormat, re } from './declare.ts';
import { AFTER_LEVEL, AFTER_TIMESTAMP, ISO_LINES } from './general.ts';
import { FROM_STATUS } from './web.ts';

const GLOG = lineFormat({
  name: 'glog',
  title: 'glog and klog (Kubernetes)',
  pattern: [re`^(?<level>[IWEFD])(?<time>) *(?:(?<thread>\w+) (?<caller>[^\s\]]+)\] ?)?${MESSAGE}`],
  time: { format: ['%m%d %T', '%Y%m%d %T'] },
  evidence: { clues: ['\nI', '\nW', '\nE', '\nF'], line: re`^[IWEFD]\d{4}(?:\d{4})? [\d:]{8}\.\d+ +\w+ \S+\]` },
  samples: [
    {
      text: 'E0301 10:00:00.250000    4410 kubelet.go:212] "Sync failed" pod="shop/cart-0"',
      expect: { time: TEN_250, level: 'error', thread: '4410', caller: 'kubelet.go:212', pod: 'shop/cart-0' },
    },
    {
      text: 'W20250301 10:00:00.250000 0x7f3a raft.cc:90] slow',
      expect: { time: '2025-03-01T10:00:00.250Z', level: 'warn', message: 'slow' },
    },
  ],
});

const GO = lineFormat(
  {
    name: 'go',
    title: "Go's log and slog default",
    pattern: [re`^(?<time>) (?<caller>\S+\.go:\d+): ${AFTER_TIMESTAMP}`],
    evidence: {
      clues: ['/0', '/1'],
      line: re`^\d{4}/\d\d/\d\d \d\d:\d\d:\d\d(?:\.\d{6})? (?:\S+\.go:\d+:|${SOME_LEVEL}) `,
    },
    samples: [
      {
        text: '2026/03/01 10:00:00.250000 server.go:88: accept failed',
        expect: { time: TEN_250, level: null, caller: 'server.go:88', message: 'accept failed' },
      },
      { text: '2026/03/01 10:00:00 WARN slow query rows=12', expect: { time: TEN, level: 'warn', rows: 12 } },
    ],
  },
  ISO_LINES,
);

const ZAP_CONSOLE = lineFormat(
  {
    name: 'zap-console',
    title: "zap's console encoder, and Istio",
    pattern: [re`^(?<time>)\t(?<level>)\t(?:(?<logger>[\w.-]+)\t(?!\{))?(?:(?<caller>\S+\.go:\d+)\t)?${MESSAGE}`],
    time: { format: [ISO_LAYOUT, '%s'] },
    evidence: {
      clues: ['\t'],
      line: re`^(?:${SOME_ISO_TIMESTAMP}|\d\.\d+e\+09)\t(?:[a-z]{4,6}|[A-Z]{4,6})\t(?:[\w.-]+\t|\S+\.go:\d+\t|.*\t\{)`,
    },
    samples: [
      {
        text: '2026-03-01T11:00:00.250+0100\tWARN\tcart\tshop/cart.go:40\tslow save',
        expect: { time: TEN_250, level: 'warn', logger: 'cart', caller: 'shop/cart.go:40', message: 'slow save' },
      },
      { text: '1.77235920025e+09\tinfo\tsetup\tstarting', expect: { time: TEN_250, level: 'info', logger: 'setup' } },
    ],
  },
  ISO_LINES,
);

const HCLOG = lineFormat(
  {
    name: 'hclog',
    title: 'Vault, Consul, Nomad and Terraform',
    pattern: [re`^ {0,4}(?<time>) \[(?<level>)\] +(?:(?<logger>[a-z][\w./-]*): |${AFTER_LEVEL})${MESSAGE}`],
    evidence: {
      clues: levelsAfter(' ['),
      line: re`^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}(?:Z|[+-]\d{4}) \[(?:\w{4}\] |\w{5}\]) [a-z][\w./-]*: `,
    },
    samples: [
      {
        text: '2026-03-01T10:00:00.250Z [WARN]  agent.server.raft: heartbeat failed: peer=10.0.0.7:8300',
        expect: { time: TEN_250, level: 'warn', logger: 'agent.server.raft', peer: '10.0.0.7:8300' },
      },
    ],
  },
  ISO_LINES,
);

const GIN = lineFormat(
  {
    name: 'gin',
    title: 'Gin',
    pattern: [
      re`^\[GIN\] (?<time>)(?: \| *(?<status>\d+)(?: *\| *(?<duration_ms>\S+) *\| *(?<client>\S*) *\| *(?<message>(?<method>[A-Z]+) +"?(?<path>[^"]*)"?))?)?`,
    ],
    time: { format: '%Y/%m/%d - %T' },
    level: FROM_STATUS,
    types: { duration_ms: 'duration' },
    evidence: { clues: ['[GIN] '], line: re`^\[GIN\] \d{4}/` },
    samples: [
      {
        text: '[GIN] 2026/03/01 - 10:00:00 | 404 |      12.5ms |       192.0.2.7 | GET      "/old"',
        expect: { time: TEN, level: 'warn', status: 404, duration_ms: 12.5, client: '192.0.2.7', path: '/old' },
      },
    ],
  },
  ISO_LINES,
);

const RUST_PATH = re`\w+(?:::\w+)*`;

const ENV_LOGGER = lineFormat(
  {
    name: 'env-logger',
    title: "Rust's env_logger",
    pattern: [re`^\[(?<time>) (?<level>) *(?:(?<logger>[^\]]*)\] ?)?${MESSAGE}`, re`^\[(?<time>) ${MESSAGE}`],
    evidence: { clues: levelsAfter('Z '), line: re`^\[${SOME_ISO_TIMESTAMP} ${SOME_LEVEL} *[\w:]*\]` },
    samples: [
      {
        text: '[2026-03-01T10:00:00Z WARN  shop::cart] slow save',
        expect: { time: TEN, level: 'warn', logger: 'shop::cart', message: 'slow save' },
      },
    ],
  },
  ISO_LINES,
);

const SPANS = re`[\w:.-]+\{[^}]*\}(?::[\w.-]+(?:\{[^}]*\})?)*|\w+(?::\w+)*(?=: \w+::)`;

const TRACING = lineFormat(
  {
    name: 'tracing',
    title: "Rust's tracing",
    pattern: [
      re`^(?<time>) +(?<level>) (?:(?:(?<thread>(?:\S+ )?ThreadId\(\d+\)) )?(?:(?<spans>${SPANS}): )?(?<logger>${RUST_PATH}): (?:(?<caller>\S+\.rs:\d+): )?|${AFTER_LEVEL})${MESSAGE}`,
    ],
    evidence: {
      clues: [...levelsAfter('Z '), ...levelsAfter('Z  ')],
      line: re`^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{6}Z (?: \w{4}|\w{5}) (?:.*[:)] )?[a-z_]\w*(?:::\w+)*: `,
    },
    samples: [
      {
        text: '2026-03-01T10:00:00.250000Z  WARN request{id=7}:save: shop::cart: slow rows=12',
        expect: {
          time: TEN_250,
          level: 'warn',
          spans: 'request{id=7}:save',
          logger: 'shop::cart',
          rows: 12,
          message: 'slow rows=12',
        },
      },
      {
        text: '2026-03-01T10:00:00.250000Z ERROR shop: error: closed',
        expect: { logger: 'shop', message: 'error: closed' },
      },
    ],
  },
  ISO_LINES,
);

export const GO_AND_RUST_FORMATS = [GLOG, GIN, ZAP_CONSOLE, HCLOG, GO, ENV_LOGGER, TRACING];
