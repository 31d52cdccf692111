// Users and secrets that their own shape or the words around them give away. Group 1 of each expression is the value.
import { isProse } from './ordinary-words.ts';
import { matchesOf, spanAt, type Span } from './span.ts';

interface Rule {
  kind: 'user' | 'secret';
  /** Cheap, and true of any text that one of the patterns matches. */
  hint: RegExp;
  patterns: RegExp[];
  isGuess?: boolean;
}

const compile = (flags: string, ...sources: string[]): RegExp[] =>
  sources.map((source) => new RegExp(source, `dg${flags}`));

const { raw } = String;
const ACCOUNT = raw`[\p{L}\d_](?:[\p{L}\d_.@\\$-]{0,99}[\p{L}\d_$])?`;
const SECRET_WORD = raw`\b(?:password|passphrase|secret|token|api key)`;

const userPhrase = (hint: RegExp, source: string): Rule => ({
  kind: 'user',
  hint,
  patterns: compile('iu', source),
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

const RULES: Rule[] = [
  {
    kind: 'secret',
    hint: /eyJ|A[KS]IA|gh[pousr]_|github_pat|glpat|xox|[sr]k[_-]|AIza|npm_|hooks\.slack|\$2[aby]\$/,
    patterns: compile(
      '',
      raw`(?<![\w-])(eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)`,
      raw`\b(A[KS]IA[A-Z\d]{16}|(?:gh[pousr]|github_pat|npm|[sr]k_(?:live|test))_\w{16,}|(?:glpat|xox[a-z]|sk)-[\w-]{20,}|AIza[\w-]{35})`,
      raw`hooks\.slack\.com/services/([\w/]+)`,
      raw`(\$2[aby]\$\d\d\$[\w./]{53})`,
    ),
  },
  {
    kind: 'secret',
    hint: /bearer|basic|password|passphrase|secret|token|api key|identified by/i,
    patterns: [
      ...compile(
        'i',
        raw`\bBearer(?: +|%20)((?=[\w.~+/-]{0,99}\d|[\w.~+/-]{16})[\w.~+/-]{6,}=*)`,
        raw`(?:${SECRET_WORD}(?: is| was)?|\bidentified by) ["']([^"'\n]{1,999})["']`,
        raw`${SECRET_WORD}(?: is| was)? ((?=[^\s"'=]{0,99}\d)(?=[^\s"'=]{0,99}[a-z])[^\s"',;()[\]=]{5,999}[^\s"',;.:()[\]=])(?![^\s"',;.:)\]])`,
      ),
      ...compile(
        '',
        raw`\bBasic ((?=[A-Za-z\d+/]{1,99}[A-Z\d])(?:[A-Za-z\d+/]{4}){2,999}(?:[A-Za-z\d+/]{2,3}=+)?)(?!\w)`,
      ),
    ],
  },
  {
    kind: 'secret',
    hint: /@|curl /,
    patterns: compile(
      '',
      raw`://[^\s/:?#"]{0,200}:([^\s/"]{1,999})@`,
      raw`\s(?:-u|--user) ["']?[^\s:]{1,99}:([^\s"']+)`,
    ),
  },
  {
    kind: 'user',
    hint: /@|curl /,
    patterns: compile(
      '',
      raw`://([^\s/:?#"]{1,200})(?::[^\s/"]{0,999})?@`,
      raw`\s(?:-u|--user) ["']?([^\s:]{1,99}):\S`,
      raw`(?<![\w.-])([a-z_][\w.-]{0,31})@(?:\d{1,3}\.){3}\d`,
      raw`'([^'\s]{1,99})'@'`,
    ),
  },
  {
    kind: 'user',
    hint: /home\/|Users[\\/]/,
    patterns: compile('u', raw`(?:(?<![\w/])/(?:home|Users)/|:\\{1,2}Users\\{1,2})([\p{L}\d_][\p{L}\d_.-]{0,99})`),
    isGuess: true,
  },
];

function addMatches(rules: Rule[], text: string, spans: Span[]): void {
  for (const { kind, hint, patterns, isGuess } of rules) {
    if (!hint.test(text)) continue;
    for (const pattern of patterns) {
      for (const { 1: value, indices } of matchesOf(pattern, text))
        if (!isGuess || !isProse(value!)) spans.push({ ...spanAt(indices![1]![0], value!, kind), isGuess });
    }
  }
}

export function addPhrases(text: string, spans: Span[]): void {
  addMatches(RULES, text, spans);
  if (MENTIONS_USER.test(text)) addMatches(USER_PHRASES, text, spans);
}
