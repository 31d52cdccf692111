// Amazon Web Services. New columns are appended over the years, so every pattern is open at its end.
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
import { ACCESS_LAYOUT, FROM_STATUS } from './web.ts';

/** A request phase's duration. The balancer writes -1 for a phase that did not complete. */
const step = (name: string): string => re`(?:-1|(?<${name}>\S+))`;
const STEP_TYPES = { request_ms: 'seconds', upstream_ms: 'seconds', response_ms: 'seconds' } as const;
const UP_TO_STATUS = re` (?<balancer>\S+) ${CLIENT_AND_PORT} (?<upstream>\S+) ${step('request_ms')} ${step('upstream_ms')} ${step('response_ms')} (?<status>\d+|-)`;
const UP_TO_TLS = re` (?<upstream_status>\S+) (?<bytes_received>\d+) (?<bytes>\d+) ${REQUEST}(?: "(?<agent>${QUOTED})" (?<tls_cipher>\S+) (?<tls_version>\S+))?`;

const ALB = lineFormat({
  name: 'aws-alb',
  title: 'AWS Application Load Balancer',
  pattern: [
    re`^(?<type>[a-z\d]+) (?<time>)(?:${UP_TO_STATUS}(?:${UP_TO_TLS}(?: (?<backend>\S+) "(?<trace_id>[^"]*)"` +
      re`(?: "(?<vhost>[^"]*)" "[^"]*"(?: (?<rule>\S+) \S+ "(?<actions>[^"]*)" "(?<redirect>[^"]*)"(?: "(?<error_reason>[^"]*)")?)?)?)?)?)?`,
  ],
  level: FROM_STATUS,
  types: STEP_TYPES,
  absent: '-',
  evidence: {
    clues: ['\nhttp', '\nh2 ', '\ngrpcs ', '\nws'],
    line: re`^[a-z\d]+ ${SOME_ISO_TIMESTAMP} \S+ \S+:\d+ \S+ -?[\d.]+ `,
  },
  samples: [
    {
      text: 'h2 2026-03-01T10:00:00.250000Z app/shop/1f2e3d 192.0.2.7:50412 10.1.0.4:8080 0.001 1.250 -1 502 - 41 277 "GET https://shop.example:443/cart HTTP/2.0" "curl/8.5.0" TLS_AES_128_GCM_SHA256 TLSv1.3 arn:aws:elasticloadbalancing:eu-west-1:111122223333:targetgroup/cart/9a8b "Root=1-69a40e20-0a1b" "shop.example" "-" 2 2026-03-01T09:59:58.999000Z "forward" "-" "-" "10.1.0.4:8080" "-" "-" "-"',
      expect: {
        time: TEN_250,
        level: 'error',
        client: '192.0.2.7',
        upstream_ms: 1250,
        response_ms: null,
        status: 502,
        upstream_status: null,
        method: 'GET',
        vhost: 'shop.example',
        actions: 'forward',
      },
    },
  ],
});

const CLASSIC = lineFormat(
  {
    name: 'aws-elb',
    title: 'AWS Classic Load Balancer',
    pattern: [`^(?<time>)${UP_TO_STATUS}(?:${UP_TO_TLS})?`],
    level: FROM_STATUS,
    types: STEP_TYPES,
    absent: '-',
    evidence: {
      clues: [' 0.0', ' -1 -1 '],
      line: re`^${SOME_ISO_TIMESTAMP} \S+ \S+:\d+ \S+ -?[\d.]+ -?[\d.]+ -?[\d.]+ \S+ \S+ \d+ \d+ "`,
    },
    samples: [
      {
        text: '2026-03-01T10:00:00.250000Z shop 192.0.2.7:50412 10.1.0.4:80 0.000041 0.0125 0.00002 404 404 0 19 "GET http://shop.example:80/old HTTP/1.1" "curl/8.5.0" - -',
        expect: { time: TEN_250, level: 'warn', balancer: 'shop', upstream_ms: 12.5, bytes: 19, agent: 'curl/8.5.0' },
      },
    ],
  },
  ISO_LINES,
);

const NLB = lineFormat({
  name: 'aws-nlb',
  title: 'AWS Network Load Balancer',
  pattern: [
    re`^tls [\d.]+ (?<time>)(?: (?<balancer>\S+) (?<listener>\S+) ${CLIENT_AND_PORT} (?<destination>\S+) (?<duration_ms>\S+) (?<handshake_ms>\S+) ` +
      re`(?<bytes_received>\d+) (?<bytes>\d+) (?<tls_alert>\S+) \S+ \S+ (?<tls_cipher>\S+) (?<tls_version>\S+) \S+ (?<vhost>\S+))?`,
  ],
  time: { zone: 'UTC' },
  absent: '-',
  evidence: { clues: ['\ntls '], line: re`^tls [\d.]+ ${SOME_ISO_TIMESTAMP} net/` },
  samples: [
    {
      text: 'tls 2.0 2026-03-01T10:00:00 net/shop/1f2e3d 4c5b6a 192.0.2.7:50412 10.1.0.2:443 71 9 310 1200 - arn:aws:acm:eu-west-1:111122223333:certificate/0a1b - ECDHE-RSA-AES128-GCM-SHA256 tlsv12 - shop.example - - -',
      expect: { time: TEN, client: '192.0.2.7', duration_ms: 71, tls_version: 'tlsv12', vhost: 'shop.example' },
    },
  ],
});

const S3 = lineFormat({
  name: 'aws-s3',
  title: 'Amazon S3 server access log',
  pattern: [
    re`^(?<owner>\S+) (?<bucket>\S+) \[(?<time>)\](?: (?<client>\S+) (?<user>\S+) (?<request_id>\S+) (?<operation>\S+) (?<key>\S+) (?:${REQUEST}|-) (?<status>\d+|-)` +
      re`(?: (?<code>\S+) (?<bytes>\S+) (?<object_bytes>\S+) (?<duration_ms>\S+) (?<turnaround_ms>\S+) (?:"(?<referer>[^"]*)"|-) (?:"(?<agent>${QUOTED})"|-) (?<version>\S+)` +
      re`(?: \S+ \S+ (?<tls_cipher>\S+) (?<auth>\S+) (?<vhost>\S+) (?<tls_version>\S+))?)?)?`,
  ],
  time: { format: ACCESS_LAYOUT },
  level: FROM_STATUS,
  absent: '-',
  evidence: { clues: [' +0000] '], line: re`^\S+ \S+ \[[^\]]+\] \S+ \S+ \S+ [A-Z\d]+\.[\w.]+ ` },
  samples: [
    {
      text: '0a1b2c3d invoices [01/Mar/2026:10:00:00 +0000] 192.0.2.7 arn:aws:iam::111122223333:user/mira 8F1C2D REST.GET.OBJECT 2026/feb.pdf "GET /2026/feb.pdf HTTP/1.1" 403 AccessDenied 243 - 11 - "-" "aws-cli/2.15" - c2hvcA== SigV4 TLS_AES_128_GCM_SHA256 AuthHeader invoices.s3.amazonaws.com TLSv1.3 - -',
      expect: {
        time: TEN,
        level: 'warn',
        bucket: 'invoices',
        operation: 'REST.GET.OBJECT',
        key: '2026/feb.pdf',
        code: 'AccessDenied',
        duration_ms: 11,
        tls_version: 'TLSv1.3',
      },
    },
  ],
});

const VPC_FLOW = lineFormat({
  name: 'aws-vpc-flow',
  title: 'Amazon VPC flow log (default columns)',
  pattern: [
    re`^2 (?<account>\w+) (?<interface>\S+) (?<client>\S+) (?<destination>\S+) (?<client_port>\S+) (?<destination_port>\S+) (?<protocol>\S+) ` +
      re`(?<packets>\S+) (?<bytes>\S+) (?<time>)(?: (?<end>\d+) (?<action>\S+) (?<log_status>\S+))?`,
  ],
  time: { format: '%s' },
  types: { account: 'string' },
  absent: '-',
  evidence: { clues: [' eni-'], line: re`^2 \w+ eni-` },
  samples: [
    {
      text: '2 111122223333 eni-0a1b2c 192.0.2.7 10.1.0.4 50412 22 6 3 180 1772359200 1772359260 REJECT OK',
      expect: { time: TEN, account: '111122223333', client: '192.0.2.7', destination_port: 22, action: 'REJECT' },
    },
  ],
});

const LAMBDA = lineFormat(
  {
    name: 'aws-lambda',
    title: 'AWS Lambda (Node.js and Python)',
    pattern: [
      re`^(?<time>)\t(?<request_id>[\w-]+)\t(?:(?<level>)\t)?${MESSAGE}`,
      re`^\[(?<level>)\]\t(?<time>)\t(?:(?<request_id>[\w-]*)\t)?${MESSAGE}`,
    ],
    evidence: {
      clues: ['Z\t'],
      line: re`^(?:\[[A-Z]+\]\t)?${SOME_ISO_TIMESTAMP}\t(?:[\da-f]{8}-[\da-f-]{27}|undefined)\t`,
    },
    samples: [
      {
        text: '2026-03-01T10:00:00.250Z\t0a1b2c3d-1111-4222-8333-444455556666\tERROR\tInvoke Error',
        expect: {
          time: TEN_250,
          level: 'error',
          request_id: '0a1b2c3d-1111-4222-8333-444455556666',
          message: 'Invoke Error',
        },
      },
      {
        text: '[WARNING]\t2026-03-01T10:00:00.250Z\t0a1b2c3d-1111-4222-8333-444455556666\tthrottled',
        expect: { time: TEN_250, level: 'warn', message: 'throttled' },
      },
    ],
  },
  ISO_LINES,
);

export const AWS_FORMATS = [ALB, CLASSIC, NLB, S3, VPC_FLOW, LAMBDA];
