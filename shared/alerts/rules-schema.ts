// The schema of a rules file. See docs/guides/alerts.md.
import * as z from 'zod/mini';
import { flag, mapOf, oneOf, section, text, texts, version } from '../yaml/schema-parts.ts';
import { MAX_COUNT, RULES_FILE_VERSION } from './rule.ts';

const listOf = <Item extends z.ZodMiniType>(item: Item, example: string) =>
  z.array(item, `must be a list, such as ${example}`).check(z.minLength(1, 'must not be empty'));

const length = z.string('must be a length of time with a unit, such as 30s or 10m');
const COUNT_RANGE = `must be a whole number from 1 to ${MAX_COUNT}`;

/** Rules and channels are read one by one, so that an error in one hides none in the next. */
export const RULES_FILE = section({
  version: version(RULES_FILE_VERSION),
  rules: listOf(z.unknown(), '"- name: errors"'),
});

export const RULE = section({
  name: text.check(z.regex(/^\P{Cc}{0,200}$/u, 'must be one line of at most 200 characters')),
  sources: texts,
  include: z.optional(texts),
  exclude: z.optional(texts),
  format: z.optional(text),
  timeFormat: z.optional(text),
  dayOrder: z.optional(oneOf(['day-first', 'month-first'])),
  encoding: z.optional(text),
  tz: z.optional(text),
  extract: z.optional(texts),
  query: z.optional(z.string('must be text; put it in single quotes')),
  when: z.optional(
    section({
      count: z.optional(z.int(COUNT_RANGE).check(z.gte(1, COUNT_RANGE), z.lte(MAX_COUNT, COUNT_RANGE))),
      within: z.optional(length),
      absent: z.optional(length),
    }),
  ),
  cooldown: z.optional(length),
  redact: z.optional(flag),
  notify: listOf(z.unknown(), '[desktop]'),
});

export const WEBHOOK = section({
  url: text,
  body: z.optional(oneOf(['json', 'slack', 'discord', 'teams', 'telegram'])),
  headers: z.optional(mapOf(text)),
  ca: z.optional(text),
  plaintextAuth: z.optional(flag),
});

export const MAIL = section({
  smtp: text,
  from: text,
  to: texts,
  user: z.optional(text),
  password: z.optional(text),
  starttls: z.optional(flag),
  ca: z.optional(text),
  plaintextAuth: z.optional(flag),
});

export const SYSLOG = section({
  url: text,
  ca: z.optional(text),
  cert: z.optional(text),
  key: z.optional(text),
  maxMessage: z.optional(z.union([z.string(), z.int()], 'must be a size, such as 8096 or 64KiB')),
});

const template = z.union([z.string(), z.number()], 'must be a number, or text in single quotes');

/** Each number fits in 32 bits. */
export const OID = /^\.?(?:[01]\.[1-3]?\d|2\.\d{1,9})(?:\.(?:\d{1,9}|[1-3]\d{9})){0,126}$/;
const OID_SYNTAX = "must be a numeric OID in single quotes, such as '1.3.6.1.4.1.32473.1'";
const oid = z.string(OID_SYNTAX).check(z.regex(OID, OID_SYNTAX));
const ENGINE_ID = "must be 5 to 32 bytes in hexadecimal and in single quotes, such as '80007ed904617070'";

const SNMP_OBJECT = section({
  oid,
  type: z.optional(oneOf(['string', 'integer', 'gauge', 'counter', 'counter64', 'timeticks', 'ipaddress', 'oid'])),
  value: template,
});

export const SNMP = section({
  url: text,
  community: z.optional(text),
  user: z.optional(text),
  engineId: z.optional(z.string(ENGINE_ID).check(z.regex(/^(0x)?([\da-fA-F]{2}){5,32}$/, ENGINE_ID))),
  auth: z.optional(oneOf(['md5', 'sha', 'sha224', 'sha256', 'sha384', 'sha512'])),
  authPassword: z.optional(text),
  privacy: z.optional(oneOf(['aes', 'aes256b', 'aes256r'])),
  privacyPassword: z.optional(text),
  inform: z.optional(flag),
  trap: z.optional(oid),
  objects: z.optional(z.array(SNMP_OBJECT, 'must be a list, each with the keys oid, type and value')),
});

export const RIEMANN = section({
  url: text,
  host: z.optional(text),
  service: z.optional(text),
  state: z.optional(text),
  metric: z.optional(template),
  ttl: z.optional(length),
  tags: z.optional(texts),
  attributes: z.optional(mapOf(template)),
  ca: z.optional(text),
  cert: z.optional(text),
  key: z.optional(text),
});

export const GRAPHITE = section({
  url: text,
  path: z.optional(text),
  value: z.optional(template),
});

export const COMMAND = listOf(
  z.string('must be text in each place; put numbers in quotes').check(z.regex(/^[^\0]*$/, 'must hold no NUL')),
  '[./page.sh, --urgent]; no shell splits it',
);

export type WrittenRule = z.infer<typeof RULE>;
export type WrittenSnmp = z.infer<typeof SNMP>;
export type SnmpObject = z.infer<typeof SNMP_OBJECT>;
