// Distinguishes a four-part version number from an IPv4 address. When ambiguous, it is an address.
import { textBefore } from './span.ts';

/**
 * Private, loopback, link-local, shared and documentation ranges. 10.x is handled separately, since versions also begin
 * with 10.
 */
const RESERVED =
  /^(?:192\.168|172\.(?:1[6-9]|2\d|3[01])|127\.0\.0\.[1-9]\d*$|169\.254|100\.(?:6[4-9]|[7-9]\d|1[01]\d|12[0-7])|192\.0\.2|198\.51\.100|203\.0\.113)\b/;
/** Typical of versions, and rare in addresses. */
const SMALL_NUMBERS = /^[1-3]?\d\.[1-3]?\d\.[1-3]?\d\.\d+$|\.0\.0$|^\d+\.0\./;

const ASSIGN = String.raw`["']?[\s:=]{0,3}["']?$`;
const AFTER_WORD_VERSION = new RegExp(String.raw`(?:(?<![A-Za-z])(?:version|ver)|Version|VERSION)${ASSIGN}|~~$`);
/** These also stand before addresses: `DHCP release`, `kernel:`, `Socket/`. */
const AFTER_LOOSE_WORD = new RegExp(
  String.raw`(?<![a-z])(?:release|build|firmware|kernel|revision|rev|driver|section|[a-z]+version)${ASSIGN}|(?:upgrad|updat)\w+ (?:\S+ )?to $`,
  'i',
);
const AFTER_PRODUCT_SLASH = /(?:^|[\s("])(?:[A-Z][A-Za-z]+|openresty|nginx)\/$|\w==$/;
const AFTER_PRODUCT =
  /\b(?:oracle(?: database| client)?|websphere|weblogic|db2|jboss|wildfly|openresty|chrom(?:e|ium)|firefox|edge|java|jdk|\.net|windows|sql server|ruby|rails|jetty|tomcat|bios) $/i;
const AFTER_CAPITALISED_WORD = /(?:^|\s)[A-Z][A-Za-z\d]+ $/;
const NETWORK_WORD =
  /dhcp|lease\b(?<!release)|\b(?:ip|ipv4|tcp|udp|addr|address|host|client|server|peer|socket|remote|from|to|via|gateway|route|network|subnet|dns|node|proxy)\b[\s/:=]*(?:release\W*)?$/i;
const BEFORE_SUFFIX = /^(?:\.(?:jar|war|dll|rpm|deb|el\d|Final|RELEASE)\b|-(?:SNAPSHOT|(?:rc|beta|alpha)(?![a-z])))/;
const BEFORE_ARCHIVE = /^\.(?:zip|tar|tgz)\b/;

export const isReserved = (address: string): boolean => RESERVED.test(address);

/** `name` is that of the field whose value the text is. */
export function isVersion(text: string, start: number, numbers: string, name: string): boolean {
  const after = text.slice(start + numbers.length, start + numbers.length + 12);
  if (RESERVED.test(numbers) || /^:\d/.test(after)) return false;
  const before = start === 0 ? name.slice(-32) : textBefore(text, start, 32);
  if (BEFORE_SUFFIX.test(after) || AFTER_WORD_VERSION.test(before)) return true;
  if (!SMALL_NUMBERS.test(numbers) || /^(?:10|0)\./.test(numbers) || /^\/\d/.test(after)) return false;
  if (BEFORE_ARCHIVE.test(after) || AFTER_PRODUCT.test(before)) return true;
  if (NETWORK_WORD.test(before) && !/(?:upgrad|updat)\w+ (?:\S+ )?to $/i.test(before)) return false;
  if (AFTER_LOOSE_WORD.test(before) || AFTER_PRODUCT_SLASH.test(before)) return true;
  // No host's address ends in 0, as a rule.
  return numbers.endsWith('.0') && AFTER_CAPITALISED_WORD.test(before);
}
