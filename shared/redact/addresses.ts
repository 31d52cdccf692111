// E-mail, IP and MAC addresses, which are known by their shape. Every repetition is bounded, so time is linear.
import type { Detector } from './detector.ts';
import { combinations } from './prefilter.ts';
import { matchesOf, spanAt, textBefore, type Span } from './span.ts';
import { isReserved, isVersion } from './versions.ts';

/** The start of a word, also just after an escape such as `%20`, `\n` or syslog's `#012`. */
const START = String.raw`(?:(?<![A-Za-z\d])|(?<=%[\dA-Fa-f]{2}|\\[nrt]|#01[125]))`;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|[01]?\d?\d)`;
const QUAD = String.raw`${OCTET}(?:\.${OCTET}){3}`;

/** A fifth number is a port, as tcpdump writes it, if it could be one; otherwise this is a version or an OID. */
const IPV4 = new RegExp(String.raw`(?=\d{1,3}\.\d)${START}(?<!\d\.)${QUAD}(?!\d|\.\d(?!\d)|\.\d+\.\d)`, 'g');
/** Reverse-DNS names. A provider may put a number of its own before or after the address. */
const DASHED_IPV4 = new RegExp(
  String.raw`(?<!\d|(?<![A-Za-z]\d?)\d[_-])(?<!ec(?=2-))${OCTET}([_x-])${OCTET}(?:\1${OCTET}){2,3}(?!\d|\1\d)`,
  'g',
);
const IPV4_AFTER_LETTER = new RegExp(String.raw`(?=\d{1,3}\.\d)(?<=[A-Za-z])${QUAD}(?!\d|\.\d)`, 'g');
const PADDED_IPV4 = /(?<![\d.])(?:[01]\d\d|2[0-4]\d|25[0-5]){4}(?!\d)/g;
const DASHED_IPV6 = /(?<![\da-z])[23f][\da-f]{3}(?:-[\da-f]{0,4}){2,7}(?=(?:s\d{1,3})?\.[a-z][\w-]{0,62}\.[a-z])/gi;
const IP6_ARPA = /(?<![\w.])(?:[\da-f]\.){8,32}(?=ip6\.(?:arpa|int))/gi;
const HOST_PREFIX = /(?<![a-z])(?:ip|ec2|host|static|dynamic|dyn|dhcp|[ax]?dsl|cpe|ppp|pool)[_-]?$/i;
/** The rest of a host name, which a file's name is not. */
const DOMAIN =
  /^[\w-]{0,63}(?:\.[a-z\d][\w-]{0,62}){0,8}?\.(?!(?:log|txt|gz|zip|tar|jsonl?|csv|bak|png|jpg|sql|xml|zst|dump|out|tmp)\b)[a-z]{2,24}(?![\w-]|\.\w)/i;
const IPV6 = new RegExp(
  String.raw`(?=[\da-f]{0,4}:)${START}(?:[\da-f]{0,4}:){2,8}(?:${QUAD}|[\da-f]{1,4})?(?![\da-z])`,
  'gi',
);
const MAC = new RegExp(
  String.raw`(?=[\da-f]{2})${START}(?:[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4,62}|[\da-f]{4}\.[\da-f]{4}\.[\da-f]{4})(?![\da-z])`,
  'gi',
);
const EMAIL =
  /(?<![\p{L}\d_.+-])[\p{L}\d_][\p{L}\d_.+'-]{0,99}@(?:[\p{L}\d-]{1,63}\.){1,8}\p{L}[\p{L}\d-]{1,23}(?![\p{L}\d])/gu;
const ENCODED_EMAIL = /(?<![\w.+-])(?<!%(?=[\dA-F]{2}))(?:[\w.+-]|%2B){1,99}%40(?:[\w-]{1,63}\.){1,8}[a-z]{2,24}/gi;
const ENCODED_EMAIL_AFTER_ESCAPE = /(?<=%[\dA-F]{2})[\w.+-]{1,99}%40(?:[\w-]{1,63}\.){1,8}[a-z]{2,24}/gi;

/** `icon@2x.png` and `getty@tty1.service`. */
const FILE_ENDING = /\.(?:png|jpe?g|gif|svg|webp|js|css|json|service|socket|slice|timer|scope|mount|target)$/;
const IN_URL_CREDENTIALS = /:\/\/[^\s/?#"',]*$/;
const TIMESTAMP_LIKE_MAC = /^\d\d([:-])(?:0[1-9]|1[0-2])\1[0-3]\d\1[0-2]\d\1[0-5]\d\1[0-5]\d$/;

const canonicalIpv4 = (address: string): string =>
  /[_x-]|\b0\d/.test(address)
    ? address
        .split(/[._x-]/)
        .map(Number)
        .join('.')
    : address;

/** Null for what is no address: a time of day, `std::map`, `dead::beef`. */
function canonicalIpv6(address: string): string | null {
  if (!/\d/.test(address) || /^\d\d:\d\d:\d\d::/.test(address)) return null;
  const quad = /[\d.]+\.\d+$/.exec(address)?.[0];
  const halves = (quad ? `${address.slice(0, -quad.length)}0:0` : address).split('::');
  const [head = [], tail = []] = halves.map((half) => (half === '' ? [] : half.split(':')));
  const missing = 8 - head.length - tail.length;
  if (halves.length > 2 || [...head, ...tail].includes('') || (halves.length === 2 ? missing < 1 : missing !== 0))
    return null;
  if (quad) return canonicalIpv4(quad);
  return [...head, ...Array<string>(missing).fill('0'), ...tail].map((group) => parseInt(group, 16)).join(':');
}

function addIpv6(text: string, spans: Span[]): void {
  for (const { 0: found, index } of matchesOf(IPV6, text)) {
    // A colon may lead up to the address, or go on to a port or the rest of the sentence.
    const lead = /^:[^:]|^:::/.test(found) ? 1 : 0;
    const whole = found.slice(lead);
    for (const address of [whole, whole.replace(/:[\da-f]*$/i, '')]) {
      const value = canonicalIpv6(address);
      if (value === null) continue;
      spans.push(spanAt(index + lead, address, 'ip', value));
      break;
    }
  }
}

function addEmails(text: string, spans: Span[]): void {
  if (!/@[^\s.@]{1,63}\./.test(text)) return;
  for (const { 0: address, index } of matchesOf(EMAIL, text)) {
    if (FILE_ENDING.test(address) || IN_URL_CREDENTIALS.test(textBefore(text, index, 200))) continue;
    spans.push(spanAt(index, address, 'email', address.toLowerCase()));
  }
}

function addEncodedEmails(text: string, spans: Span[]): void {
  for (const pattern of [ENCODED_EMAIL, ENCODED_EMAIL_AFTER_ESCAPE]) {
    for (const { 0: address, index } of matchesOf(pattern, text))
      spans.push(spanAt(index, address, 'email', decodeURIComponent(address).toLowerCase()));
  }
}

function addDashedIpv4(text: string, spans: Span[]): void {
  for (const { 0: numbers, index } of matchesOf(DASHED_IPV4, text)) {
    const address = canonicalIpv4(numbers);
    const isHostName =
      HOST_PREFIX.test(textBefore(text, index, 10)) || DOMAIN.test(text.slice(index + numbers.length, index + 300));
    if (isHostName || isReserved(address)) spans.push(spanAt(index, numbers, 'ip', address));
  }
}

/** `host192.0.2.7.example.net`, unlike `v1.2.3.4` and `lib1.2.3.4.jar`. */
function addIpv4AfterLetter(text: string, spans: Span[]): void {
  for (const { 0: address, index } of matchesOf(IPV4_AFTER_LETTER, text)) {
    const domain = DOMAIN.exec(text.slice(index + address.length, index + 300))?.[0] ?? '';
    if (domain.split('.').length > 2 || HOST_PREFIX.test(textBefore(text, index, 10)) || isReserved(address))
      spans.push(spanAt(index, address, 'ip', canonicalIpv4(address)));
  }
}

function addPaddedIpv4(text: string, spans: Span[]): void {
  for (const { 0: digits, index } of matchesOf(PADDED_IPV4, text)) {
    if (DOMAIN.test(text.slice(index + digits.length, index + 300)))
      spans.push(spanAt(index, digits, 'ip', digits.match(/.../g)!.map(Number).join('.')));
  }
}

function addIpv6HostNames(text: string, spans: Span[]): void {
  for (const { 0: groups, index } of matchesOf(DASHED_IPV6, text)) {
    const address = canonicalIpv6(groups.replaceAll('-', ':'));
    if (address) spans.push(spanAt(index, groups, 'ip', address));
  }
  for (const { 0: labels, index } of matchesOf(IP6_ARPA, text)) {
    const digits = labels.split('.').toReversed().join('').padEnd(32, '0');
    const groups = digits.match(/..../g)!.map((group) => parseInt(group, 16));
    spans.push(spanAt(index, labels.slice(0, -1), 'ip', groups.join(':')));
  }
}

/** `name` is that of the field whose value the text is. */
export function addIpv4(text: string, name: string, spans: Span[]): void {
  for (const { 0: address, index } of matchesOf(IPV4, text))
    if (!isVersion(text, index, address, name)) spans.push(spanAt(index, address, 'ip', canonicalIpv4(address)));
}

function addMacs(text: string, spans: Span[]): void {
  for (const { 0: address, index } of matchesOf(MAC, text)) {
    if (!TIMESTAMP_LIKE_MAC.test(address) && !/^\d{4}\.\d{4}\.\d{4}$/.test(address))
      spans.push(spanAt(index, address, 'mac', address.replace(/\W/g, '').toLowerCase()));
  }
}

/** `count` runs of up to `digits` digits, with the separator around each. */
function runsBetween(separator: string, count: number, digits: number): string[] {
  const runs = Array.from({ length: digits }, (_, index) => '0'.repeat(index + 1) + separator);
  return combinations(separator, ...Array<string[]>(count).fill(runs));
}

const quadHints = (separator: string): string[] => combinations('0', runsBetween(separator, 2, 3), '0');

export const ADDRESSES: Detector[] = [
  { hints: ['@'], add: addEmails },
  { hints: ['%40'], add: addEncodedEmails },
  { hints: quadHints('.'), add: (text, spans) => addIpv4(text, '', spans) },
  { hints: combinations([...'abcdefghijklmnopqrstuvwxyz'], ['0', '00', '000'], '.0'), add: addIpv4AfterLetter },
  { hints: [...quadHints('-'), ...quadHints('_'), ...quadHints('x')], add: addDashedIpv4 },
  { hints: ['000000000000.'], add: addPaddedIpv4 },
  { hints: ['.ip6.'], hexHints: ['0--', ...runsBetween('-', 4, 4)], add: addIpv6HostNames },
  { hints: ['::'], hexHints: runsBetween(':', 3, 4), add: addIpv6 },
  { hints: [], hexHints: [':00:00:00:00:', '-00-00-00-00-', '0.0000.0'], add: addMacs },
];
