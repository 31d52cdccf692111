// What the name of a field, key, header or parameter says of its value.
import { isMechanism, isOutcome, looksGenerated } from './ordinary-words.ts';
import { spanAt, type Span } from './span.ts';

/**
 * `custom`: the user listed it. `possible secret`: such as `session` or `STRIPE_KEY`, which holds a secret only if the
 * value looks like one.
 */
export type NameClass = 'user' | 'secret' | 'custom' | 'possible secret' | null;

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

// These are tested against the name's words, in lower case and separated by spaces. The last words decide.
const KEY_PURPOSE = anyOf(`
  api access secret private priv encryption decryption signing license licence master auth client app application
  account session shared subscription ssh hmac aes consumer recovery unseal preshared
`);
const SECRET = new RegExp(
  `(?:${[
    '(?:password|passwd|passwort|passphrase|passcode|secret|token|apikey|sessionid|sessid)(?: ?\\d+)?',
    '(?:password|passwd|secret|token|api key) (?:hash|digest|value|string|confirm|confirmation|again|plain|b64|base64)',
    '\\b(?:pass|pwd|pw|pswd|passw|psk|jwt|t?otp|bearer|auth|authorization|signature|sig|passwords|secrets|creds)',
    '\\b(?:pass (?:phrase|word|code)|pin|pin ?code|cv[vc]2?|mnemonic|seed phrase|kennwort|secret key base)',
    '\\b(?:db|user|admin|root|bind|new|old|smtp|ftp|mysql|proxy|ssh|key|store|keystore|require|master)(?:pass|pwd|pw|auth)',
    '\\b(?:auth|authorization|verification|recovery|backup|security|reset|mfa|otp|access) codes?',
    '\\b(?:cookies?|credentials?)(?: .*)?',
    '\\b(?:authorization|signature) \\d+',
    `\\b${KEY_PURPOSE} ?keys?(?: id| data)?`,
    '\\b(?:session id|connect sid|saml response|client assertion|code verifier|security answer)',
  ].join('|')})$`,
);
const USER =
  /(?:\b(?:r?user|usr|login|logname|acct|principal|uid|pguser|dbuser)|username|userid|\b(?:user|account|login|principal) (?:name|id|login)|\b(?:first|last|full) name)$/;
const POSSIBLE_SECRET =
  /passw(?:or)?d|secret|\b(?:pwd|pass|token|api ?key|(?:access|private) key|authorization)\b|(?:pass|pwd|tokens)$|\b(?:keys?|session|sess|sid|salt|pepper|hmac|csrf|xsrf|sas|pat|community|authentication)(?: ?\d+)?$/;
/** A name that ends so says something about a secret, and does not hold it. */
const METADATA = new RegExp(
  ` ${anyOf(`
    file filename path dir url uri endpoint name names ref arn type kind length len size count version policy at time
    date age ttl timeout expiry expires expiration lifetime in ms seconds enabled required status state source provider
    method mode algorithm alg encoder format field header prefix scope scopes issuer audience class error domain secure
  `)}$`,
);
const ORDINARY_KEY = new RegExp(
  `\\b${anyOf(`
    cache partition primary foreign sort range hash routing idempotency public pub host object s3 row shard lock unique
    index group message dedup map config registry translation i18n issue project metric tag label blob file redis job
  `)} keys?$|\\bsecret id$|\\btoken id$`,
);

/** One of these is in every built-in name, and most text has none. */
export const NAME_HINTS = `
  pass pw psk psw secret token key sess jwt otp bearer auth sig cookie cred user usr login logname acct account princ uid
  sid name pin cvv cvc code salt pepper hmac csrf xsrf sas _pat community mnemonic phrase kennwort saml assertion answer
`
  .trim()
  .split(/\s+/);

const MAX_CACHED_NAMES = 10_000;

const wordsOf = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/([A-Z]{2})([A-Z][a-z]{2})/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

function builtInClass(words: string): NameClass {
  if (USER.test(words) && !/\b(?:cookies?|credentials?) /.test(words)) return 'user';
  const isMetadata = METADATA.test(words) && !USER.test(words) && !/\bcookies /.test(words);
  if (SECRET.test(words)) return isMetadata ? null : 'secret';
  return POSSIBLE_SECRET.test(words) && !isMetadata && !ORDINARY_KEY.test(words) ? 'possible secret' : null;
}

const NO_VALUE =
  /^(?:[-?*\s]*|\[\]|\{\}|true|false|[(<[]?(?:null|nil|none|undefined|unknown|filtered|redacted|hidden|masked|empty|not set)[)>\]]?|\$\{[A-Z_\d]+\}|\$\d\d?|%s)$/i;
const SCHEME =
  /^(?:Bearer|Basic|Digest|Negotiate|NTLM|Token|Api-?Key|Bot|SSWS|SharedKey|Splunk|DPoP|OAuth|AWS4-HMAC-SHA256) +(?=\S)/i;
const HOLDS_PASSWORD = /pass(?:w|ph|c)|pwd?$|secret/i;

/** Some names also have a harmless meaning, which the value reveals. */
function isHarmless(name: string, value: string): boolean {
  if (/uid$/i.test(name)) return /^\d+$|^[\da-f-]{36}$/.test(value);
  if (/^\.?(?:old)?pwd$/i.test(name) && /^(?:\/|[A-Z]:\\)/.test(value)) return true;
  if (value === `:${name}` || (/^[01]$/.test(value) && /(?:^|[._])(?:has|is|use|needs?)[_A-Z]/.test(name))) return true;
  // The result of a test.
  if (name === 'PASS' && /^(?:Test|Example|Benchmark|test_)/.test(value)) return true;
  if (HOLDS_PASSWORD.test(name)) return /^(?:yes|no)$/i.test(value);
  if (/(?:user|name|id)$/i.test(name)) return false;
  if (/^(?:\d{1,3}|SIG[A-Z]+\d?)$/.test(value)) return /(?:^|[^a-z])(?:pass|sig|auth|login|pin|code)$/i.test(name);
  return isOutcome(value) || (/auth|login|cred|sig/i.test(name) && isMechanism(value));
}

/** The built-in names, and the user's. */
export class SensitiveNames {
  /** Global. It matches within every sensitive name. */
  readonly hint: RegExp;
  readonly hasCustomNames: boolean;

  readonly #custom: RegExp | null;
  readonly #classes = new Map<string, NameClass>();

  constructor(customNames: readonly string[] = []) {
    const custom = customNames.map((name) => wordsOf(name).split(' '));
    const endings = custom.map((words) => words.join(' ?'));
    this.hasCustomNames = custom.length > 0;
    this.#custom = this.hasCustomNames ? new RegExp(`(?:^| )(?:${endings.join('|')})$`) : null;
    this.hint = new RegExp([...NAME_HINTS, ...custom.map((words) => words.at(-1))].join('|'), 'gi');
  }

  classOf(wholeName: string): NameClass {
    const name = wholeName.slice(-100);
    let found = this.#classes.get(name);
    if (found === undefined) {
      if (this.#classes.size >= MAX_CACHED_NAMES) this.#classes.clear();
      const words = wordsOf(name);
      found = builtInClass(words);
      // A name that is masked anyway keeps its kind of placeholder.
      if (found !== 'user' && this.#custom?.test(words)) found = 'custom';
      this.#classes.set(name, found);
    }
    return found;
  }

  /** The part to mask of a value with this name. The scheme of an authorization stays. */
  spanOf(name: string, value: string): Span | null {
    const nameClass = this.classOf(name);
    if (nameClass === null || NO_VALUE.test(value)) return null;
    if (nameClass === 'possible secret') {
      // A field named just "key" is usually a lookup key.
      const minLength = /(?:^|\.)keys?$/i.test(name) ? 20 : 8;
      return value.length >= minLength && looksGenerated(value) ? spanAt(0, value, 'secret') : null;
    }
    if (nameClass !== 'custom' && isHarmless(name, value)) return null;
    if (nameClass === 'user') return spanAt(0, value, 'user');
    const start = SCHEME.exec(value)?.[0].length ?? 0;
    return spanAt(start, value.slice(start), 'secret');
  }
}
