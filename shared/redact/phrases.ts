// Users and secrets that their own shape or the words around them give away.
import { addPatternMatches, patternRule, type PatternRule } from './pattern-rules.ts';
import type { Span } from './span.ts';
import { URL_RULES } from './url-secrets.ts';

const { raw } = String;
const ACCOUNT = raw`[\p{L}\d_](?:[\p{L}\d_.@\\$-]{0,99}[\p{L}\d_$])?`;
/** With the words that may lead from it to its value. A parser's token is no secret. */
const SECRET_WORD =
  raw`\b(?:password|passphrase|secret|(?<!(?:expected|unrecogni[sz]ed|illegal|stray|near) )token|api key)` +
  raw`(?:(?: (?:for|of)(?: user)? \S{1,64})? (?:is|was|(?:(?:is|was|has been) )?(?:set|reset|changed) to):?| (?:for|of)(?: user)? \S{1,64}:)?`;

const userPhrase = (hint: RegExp, source: string): PatternRule => ({
  ...patternRule('user', hint, 'iu', [source]),
  isGuess: true,
});

const MENTIONS_USER = /user(?:name)? |(?:word|key|none|pam|failed|failure|succeeded) for |\(uid=|TTY=|logged in/i;
const USER_PHRASES = [
  userPhrase(/user(?:name)? ["'[]/i, raw`\buser(?:name)? ["'[]([^"'\]\n]{1,99})["'\]]`),
  userPhrase(
    /(?:for|id|al|wn|by|as|om|of|ng) user /i,
    raw`\b(?:for|invalid|illegal|unknown|by|as|from|of|authenticating) user +(${ACCOUNT})(?![\p{L}\d=])`,
  ),
  userPhrase(
    /user \S{1,102} (?:logged|signed|auth|conn|disc|from|not |does )/i,
    raw`\buser (${ACCOUNT}) (?:logged|signed|authenticated|connected|disconnected|from|not allowed|does not exist)\b`,
  ),
  userPhrase(
    /(?:word|key|none|pam|failed|failure|succeeded) for /i,
    raw`\b(?:password|publickey|none|keyboard-interactive/pam|(?:login|authentication) (?:failed|failure|succeeded)) for (?!user |illegal )(${ACCOUNT})`,
  ),
  userPhrase(/logged in as /i, raw`\blogged in as (?!user )(${ACCOUNT})`),
  userPhrase(/\(uid=/i, raw`\bby (${ACCOUNT})\(uid=`),
  userPhrase(/TTY=/i, raw`(?<!\S)(${ACCOUNT}) : TTY=`),
];

const RULES: PatternRule[] = [
  patternRule(
    'secret',
    /eyJ|A[KS]IA|gh[pousr]_|github_pat|gl[pdr][at]|xox|xapp|[sr]k[_-]|AIza|npm_|\$(?:[1256y]|argon)|SG\.|hv[sb]\.|hf_|ya29|whsec|shp|dop_|pypi-|:AA/,
    '',
    [
      raw`(?<![\w-])(eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)`,
      raw`\b(A[KS]IA[A-Z\d]{16}|(?:gh[pousr]|github_pat|npm|[sr]k_(?:live|test))_\w{16,}|(?:glpat|xox[a-z]|sk)-[\w-]{20,}|AIza[\w-]{35})`,
      raw`\b((?:gldt|glrt|xapp|pypi)-[\w-]{20,}|(?:hf|whsec|shpat|shpss|dop_v1)_[A-Za-z\d]{24,}|(?:hv[sb]|ya29)\.[\w-]{20,}|SG\.[\w-]{16,40}\.[\w-]{16,}|\d{8,12}:AA[\w-]{30,})`,
      // Password hashes.
      raw`(\$2[aby]\$\d\d\$[\w./]{53}|\$(?:[156y]|argon2(?:id|i|d))\$[\w./=,+]{1,40}\$[\w./+$=,]{20,})`,
    ],
  ),
  patternRule('secret', /bearer|password|passphrase|secret|token|api key|identified /i, 'i', [
    raw`\bBearer(?: +|%20)((?=[\w.~+/-]{0,99}\d|[\w.~+/-]{16})[\w.~+/-]{6,}=*)`,
    raw`(?:${SECRET_WORD}|\bidentified (?:with \w{1,40} )?(?:by|as)) [EN]?["']((?:[^"'\n]|''(?=\w)){1,999})["']`,
    raw`${SECRET_WORD} ((?=[^\s"'=]{0,99}\d)(?=[^\s"'=]{0,99}[a-z])[^\s"',;()[\]=]{5,999}[^\s"',;.:()[\]=])(?![^\s"',;.:)\]])`,
    raw`\buser \S{1,64} identified by (?!password\b)([\w$#]+)`,
    raw`\bset password for \S{1,99} ?= ?(?:password\()?'([^'\n]{1,999})'`,
    // .netrc.
    raw`\bmachine \S{1,99}\s{1,9}login \S{1,99}\s{1,9}password (\S+)`,
  ]),
  patternRule('secret', /Basic |AUTH|PASS |pass:|chpasswd|sudo -S|-stdin|htpasswd|sqlplus|[ "']-(?:u|-user) /, '', [
    raw`\bBasic ((?=[A-Za-z\d+/]{1,99}[A-Z\d])(?:[A-Za-z\d+/]{4}){2,999}(?:[A-Za-z\d+/]{2,3}=+)?)(?!\w)`,
    // Redis, SMTP and FTP.
    raw`"AUTH" (?:"[^"\n]{1,99}" )?"([^"\n]{1,999})"`,
    raw`\bAUTH (?:PLAIN|LOGIN|XOAUTH2) ((?=\S{0,99}[A-Z\d=])[A-Za-z\d+/]{8,}=*)`,
    raw`(?:[>:] |["'])PASS (?![\w.-]{0,99}/)([^\s"']{1,99})(?=["']|\r?$)`,
    // Commands that take a password by place, or from a pipe.
    raw`-pass(?:in|out|word)? ["']?pass:([^\s"']+)`,
    raw`\becho (?:-n )?["']?[^\s:]{1,64}:([^\n|]{1,200}?)["']? ?\| ?(?:sudo )?chpasswd`,
    raw`\becho (?:-n )?["']?([^\n|]{1,200}?)["']? ?\| ?(?:sudo -S|[^\n|]{1,200}-stdin)`,
    raw`\bhtpasswd -\w{0,5}b\w{0,5} (?:[/.]\S{1,200} )?\S{1,64} ["']?([^\s"']+)`,
    raw`\bsqlplus (?:-\w{1,9} ){0,3}\w{1,64}/([^\s@]+)`,
    // The same options in a program that Kerf does not know.
    raw`\s(?:-u|--user) ["']?(?!\d{1,9}:\d{1,9}\s)[^\s:]{1,99}:([^\s"']+)`,
    raw`\s-u \S{1,64} -p ["']?((?=[^\s"']{0,99}\d)(?=[^\s"']{0,99}[A-Za-z])[^\s"'/:]{8,999})(?![^\s"'])`,
  ]),
  patternRule('user', / -(?:u|-user) /, '', [raw`\s(?:-u|--user) ["']?(?!\d{1,9}:\d{1,9}\s)([^\s:]{1,99}):\S`]),
  {
    ...patternRule('user', /home\/|Users[\\/]/, 'u', [
      raw`(?:(?<![\w/])/(?:home|Users)/|:\\{1,2}Users\\{1,2})([\p{L}\d_][\p{L}\d_.-]{0,99})`,
    ]),
    isGuess: true,
  },
  ...URL_RULES,
];

/** One pass in place of one for each rule, for the text that has none of the hints. */
const ANY_HINT = new RegExp(
  [MENTIONS_USER, ...RULES.map(({ hint }) => hint)].map(({ source }) => source).join('|'),
  'i',
);

export function addPhrases(text: string, spans: Span[]): void {
  if (!ANY_HINT.test(text)) return;
  addPatternMatches(RULES, text, spans);
  if (MENTIONS_USER.test(text)) addPatternMatches(USER_PHRASES, text, spans);
}
