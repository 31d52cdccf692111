// Parses a syslog message: RFC 5424, RFC 3164 and vendors' variants. Anything unrecognised stays in the text.
import { HIGHEST_PRIORITY } from '../../../../shared/syslog/priority.ts';
import { matchAt } from '../../../../shared/text/match-at.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { LOOSE_TIMESTAMP, RFC_3339_TIMESTAMP, isRealDate, type TimestampResolver } from './message-timestamps.ts';

export interface Message {
  /** Its digits, or `-`. */
  priority: string;
  /** RFC 3339; null when the message has no time to be trusted. */
  timestamp: string | null;
  /** Host, app, process and message id, as in RFC 5424: four words, with `-` for a missing one. */
  names: string;
  /** Structured data, or `-`. */
  data: string;
  text: string;
}

const re = String.raw;

const NO_NAMES = '- - - -';
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const WORD = re`[!-~\x80-\xff]{1,255}`;
const DATA_NAME = re`[!#-<>-\\^-~]+`;
const DATA = re`(?:\[${DATA_NAME}(?: +${DATA_NAME}="[^"\\]*(?:\\[^][^"\\]*)*")* ?\])+`;
/** An IPv6 address may begin or end with `::`. */
const HOST = re`(?:(?:::)?\w(?:[\w.:%-]{0,253}\w)?|(?:[\da-fA-F]{1,4}:){1,7}:)`;
const TAG = re`([!-9;-Z\\^-~]{1,128})`;

const PRIORITY = /^<(\d{1,3})> ?/;
const RFC_5424 = new RegExp(
  re`1 (?:(${RFC_3339_TIMESTAMP})|(${WORD})) (${WORD} ${WORD} ${WORD} ${WORD})(?: (-|${DATA}))?(?: |$)`,
  'y',
);
/** One or two counters, perhaps a host, and a timestamp that ends in a colon. A star marks an unset clock. */
const CISCO = new RegExp(
  re`(?:(\d+): )?(?:\d+: )?(?:(${HOST}): |: ?)?(?:([*.]?)(${LOOSE_TIMESTAMP})((?: [A-Z]{1,6})?): +|(?=%[A-Z]))`,
  'y',
);
const CISCO_TAG = /(?:: )?%(([A-Z][\w-]{0,40}?)-[0-7]-\w{1,60}) ?: ?/y;
const TIMESTAMP = new RegExp(`(${LOOSE_TIMESTAMP})(?: +|$)`, 'y');
const HOST_WORD = new RegExp(`(${HOST}) +(?=[^ ])`, 'y');
const APP = new RegExp(re`${TAG}(?:\[([!-\\^-~]{1,128})\]:?|:(?= |$)) ?`, 'y');

/** What follows the host: a tag, and the text. */
function readContent(bytes: string, at: number, host = '-'): Pick<Message, 'names' | 'text'> {
  const cisco = matchAt(CISCO_TAG, bytes, at);
  if (cisco) return { names: `${host} ${cisco[2]} - ${cisco[1]}`, text: bytes.slice(at + cisco[0].length) };
  const [tag = '', app = '-', pid = '-'] = matchAt(APP, bytes, at) ?? [];
  return { names: `${host} ${app} ${pid} -`, text: bytes.slice(at + tag.length) };
}

export class MessageReader {
  readonly #timestamps: TimestampResolver;

  constructor(timestamps: TimestampResolver) {
    this.#timestamps = timestamps;
  }

  read(bytes: string, received: Micros): Message {
    const found = PRIORITY.exec(bytes);
    const hasPriority = found !== null && Number(found[1]) <= HIGHEST_PRIORITY;
    const [priority, at] = hasPriority ? [found[1]!, found[0].length] : ['-', 0];
    const message =
      this.#readRfc5424(bytes, at, priority, received) ??
      this.#readRfc3164(bytes, at, priority, received) ??
      this.#readCisco(bytes, at, priority, received);
    if (message) return message;
    const content = hasPriority ? readContent(bytes, at) : { names: NO_NAMES, text: bytes };
    return { priority, timestamp: null, data: '-', ...content };
  }

  #readRfc5424(bytes: string, at: number, priority: string, received: Micros): Message | null {
    const found = matchAt(RFC_5424, bytes, at);
    if (!found) return null;
    const [header, exact, loose, names, data = '-'] = found;
    let timestamp = exact !== undefined && isRealDate(exact) ? exact : null;
    if (loose !== undefined && matchAt(TIMESTAMP, loose, 0)) timestamp = this.#timestamps.resolve(loose, received);
    if (timestamp === null && (loose !== '-' || priority === '-')) return null;
    const start = at + header.length;
    const text = bytes.slice(bytes.startsWith(BYTE_ORDER_MARK, start) ? start + BYTE_ORDER_MARK.length : start);
    return { priority, timestamp, names: names!, data, text };
  }

  #readRfc3164(bytes: string, at: number, priority: string, received: Micros): Message | null {
    const found = matchAt(TIMESTAMP, bytes, at);
    // Cisco's timestamps end in a colon, perhaps after a zone or a year.
    if (!found || matchAt(CISCO, bytes, at)?.[5] === '') return null;
    const timestamp = this.#timestamps.resolve(found[1]!, received);
    if (timestamp === null) return null;
    const start = at + found[0].length;
    const [word = '', host] = matchAt(HOST_WORD, bytes, start) ?? [];
    const { names, text } = readContent(bytes, start + word.length, host);
    return { priority, timestamp, names, data: '-', text };
  }

  #readCisco(bytes: string, at: number, priority: string, received: Micros): Message | null {
    const found = matchAt(CISCO, bytes, at);
    if (!found) return null;
    const [prefix, sequence, host, clockFlag, spelled, unknownZone] = found;
    if (spelled === undefined && !matchAt(CISCO_TAG, bytes, at + prefix.length)) return null;
    const isTrusted = spelled !== undefined && clockFlag !== '*' && unknownZone === '';
    const timestamp = isTrusted ? this.#timestamps.resolve(spelled, received) : null;
    const parameters =
      (sequence === undefined ? '' : ` sequence="${sequence}"`) +
      (spelled === undefined || timestamp !== null ? '' : ` time="${clockFlag}${spelled}${unknownZone}"`);
    const data = parameters === '' ? '-' : `[cisco${parameters}]`;
    return { priority, timestamp, data, ...readContent(bytes, at + prefix.length, host) };
  }
}
