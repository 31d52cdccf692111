// Distinguishes ordinary words from user names and secrets.
const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Words that follow "user" or "password" in a sentence, and so are not values. */
const PROSE = wordSet(`
  a about accepted access account accounts action added after agent already an and are as at attempt authenticated
  authentication authorization bad be been before blank but by cache can cannot changed check config configuration
  connection context correct could created data deleted denied details did disabled does empty entry error exists
  expired failed failure false for found from group has have header id if in incorrect info input interface invalid is
  it list locked login lookup malformed may mismatch missing mode must name needed new no none not of ok on or
  permission preferences process profile provided record refreshed rejected request required reset revoked role
  service session set settings should space success successful that the this timeout to token too true try timed unable
  unavailable unexpected unknown updated valid verified via was weak when which will with without wrong
`);

/** Accounts whose names are everyday words in logs. */
const ACCOUNTS = wordSet(`
  admin administrator anonymous apache api app application backup bin client cron daemon database db debug default
  demo deploy dev docker ftp git guest host http local localhost log mail main manager master monitor mysql network
  news nginx nobody operator oracle password postgres public redis root secret server support sync sys system test
  user users warn warning web worker www
`);

export const isProse = (word: string): boolean => PROSE.has(word.toLowerCase());

export const isEverydayWord = (word: string): boolean => isProse(word) || ACCOUNTS.has(word.toLowerCase());

/** The outcomes of a login, token or signature check. */
const OUTCOMES = wordSet(`
  absent accepted active allowed attempt bad blocked cancelled complete completed denied disabled done enabled error
  expired fail failed failure good granted inactive invalid locked mismatch missing no off ok on optional pass passed
  pending present refreshed refused rejected required retry revoked skipped started succeeded success successful
  throttled timeout unauthorized unset unverified valid verified yes
`);

const MECHANISMS = wordSet(`
  anonymous basic bearer cert digest gssapi include jwt kerberos ldap login mfa mtls negotiate ntlm oauth oauth2 oidc omit
  password plain publickey same-origin saml sasl simple sso tls token
`);

export const isOutcome = (word: string): boolean => OUTCOMES.has(word.toLowerCase());

export const isMechanism = (word: string): boolean => MECHANISMS.has(word.toLowerCase());

export const continuesSentence = (word: string): boolean => isProse(word) || /^[a-z]{3,}(?:ed|ing)$/.test(word);

/** Paths, URLs, pointers, Java objects, times, quantities, and words joined to numbers such as `worker-12`. */
const READABLE =
  /^(?:[/~<$]|\.\.?\/|\w+:\/\/|0x|S-1-\d|[\w.$]+(?:@[\da-f]{1,8}\b|\{)|\d{4}-\d\d-\d\d|.*\|.*\||[\d.]+[a-z]{1,5}$|(?:[a-z]+\d{0,3}|\d+)(?:[-_.:/]+(?:[a-z]+\d{0,3}|\d+))+$)/;

/** Whether it looks like a key or password, and unlike a word, number or name. */
export function looksGenerated(whole: string): boolean {
  const value = whole.slice(0, 100);
  if (value.length < 8 || /\s/.test(value) || !/[a-z]/i.test(value) || READABLE.test(value)) return false;
  return (
    /\d/.test(value) ||
    (value.length >= 16 && (value.match(/[A-Z][a-z]?(?![a-z])/g)?.length ?? 0) >= 5 && /[a-z]/.test(value))
  );
}

const BEFORE_SYNTAX_TOKEN = /\b(?:(?:un)?expected|unrecogni[sz]ed|illegal|stray|offending|lookahead|near|at|on) $/i;
/** The start of an error, whose cause follows the colon: `failed to refresh token: connection refused`. */
const BEFORE_CAUSE =
  /\b(?:(?:to|not|cannot|can't) [a-z]+|(?:error|failed|while) [a-z]+ing)(?: (?:the|an?|access|auth|refresh|api|user|session|client|bearer))? $/i;
const BEFORE_REASON = /\b(?:invalid|bad|unknown|missing|expired|malformed|no) $/i;

/** Whether `word`, which follows a sensitive name, goes on with a sentence. `before` leads up to the name. */
export function isProseAfterName(before: string, name: string, word: string): boolean {
  if (isProse(word)) return true;
  if (/^token$/i.test(name) && BEFORE_SYNTAX_TOKEN.test(before)) return word.length < 24 && !looksGenerated(word);
  if (/^token$/i.test(name) && /^[A-Z_]{2,12}$/.test(word))
    return word === 'EOF' || /\b(?:unknown|next|current|got) $/i.test(before);
  if (!/^(?:[A-Za-z][a-z]{1,14}|EOF|x509)$/.test(word) || !/^[a-z ]+$/i.test(name) || /user|name/i.test(name))
    return false;
  // "Failed to connect with password: …" and "invalid password: …" do show the password.
  if (/pass/i.test(name)) return BEFORE_CAUSE.test(before) && !/\b(?:use|set|match|verify) $/.test(before);
  return BEFORE_CAUSE.test(before) || BEFORE_REASON.test(before);
}
