// Users and secrets that are identified by their own pattern or by the words around them.
import { patternDetector, type Detector } from './detector.ts';
import { isProse, looksGenerated } from './ordinary-words.ts';

const { raw } = String;
const ACCOUNT = raw`[\p{L}\d_](?:[\p{L}\d_.@\\$-]{0,99}[\p{L}\d_$])?`;
/** With the words that may lead from it to its value. A parser's token is no secret. */
const SECRET_WORD =
  raw`\b(?:password|passphrase|secret|(?<!(?:expected|unrecogni[sz]ed|illegal|stray|near) )token|api key)` +
  raw`(?:(?: (?:for|of)(?: user)? \S{1,64})? (?:is|was|(?:(?:is|was|has been) )?(?:set|reset|changed) to):?| (?:for|of)(?: user)? \S{1,64}:)?`;

const isName = (word: string): boolean => !isProse(word);

const userPhrases = (hints: string, ...sources: string[]): Detector =>
  patternDetector({ kind: 'user', hints, flags: 'iu', accepts: isName, isGuess: true }, sources);

export const PHRASES: Detector[] = [
  patternDetector(
    {
      kind: 'secret',
      hints: `eyJ|AKIA|ASIA|ghp_|gho_|ghu_|ghs_|ghr_|github_pat|glpat|gldt|glrt|xox|xapp|k_live|k_test|sk-
      AIza|npm_|$0a$|$0b$|$0y$|$0$|$y$|$argon|SG.|hvs.|hvb.|hf_|ya29|whsec|shpat|shpss|dop_v|pypi-|0:AA`,
    },
    [
      raw`(?<![\w-])(eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)`,
      raw`\b(A[KS]IA[A-Z\d]{16}|(?:gh[pousr]|github_pat|npm|[sr]k_(?:live|test))_\w{16,}|(?:glpat|xox[a-z]|sk)-[\w-]{20,}|AIza[\w-]{35})`,
      raw`\b((?:gldt|glrt|xapp|pypi)-[\w-]{20,}|(?:hf|whsec|shpat|shpss|dop_v1)_[A-Za-z\d]{24,}|(?:hv[sb]|ya29)\.[\w-]{20,}|SG\.[\w-]{16,40}\.[\w-]{16,}|\d{8,12}:AA[\w-]{30,})`,
      // Password hashes.
      raw`(\$2[aby]\$\d\d\$[\w./]{53}|\$(?:[156y]|argon2(?:id|i|d))\$[\w./=,+]{1,40}\$[\w./+$=,]{20,})`,
    ],
  ),
  patternDetector(
    { kind: 'secret', hints: 'bearer|password|passphrase|secret|token|api key|identified ', flags: 'i' },
    [
      raw`\bBearer(?: +|%20)((?=[\w.~+/-]{0,99}\d|[\w.~+/-]{16})[\w.~+/-]{6,}=*)`,
      raw`(?:${SECRET_WORD}|\bpassword to|\bidentified (?:with \w{1,40} )?(?:by|as)) [EN]?["']((?:[^"'\n]|''(?=\w)){1,999})["'](?! not found| already exists)`,
      raw`${SECRET_WORD} (?![a-z-]{1,63}/[a-z]{1,63}-)((?=[^\s"'=]{0,99}\d)(?=[^\s"'=]{0,99}[a-z])[^\s"',;()[\]=]{5,999}[^\s"',;.:()[\]=])(?![^\s"',;.:)\]])`,
      raw`\buser \S{1,64} identified by (?!password\b)([\w$#]+)`,
      raw`\bset password for \S{1,99} ?= ?(?:password\()?'([^'\n]{1,999})'`,
      // .netrc.
      raw`\bmachine \S{1,99}\s{1,9}login \S{1,99}\s{1,9}password (\S+)`,
    ],
  ),
  patternDetector(
    {
      kind: 'secret',
      hints:
        'basic |"auth"|auth plain|auth login|auth xoauth|pass |pass:|chpasswd|sudo -S|-stdin|htpasswd|sqlplus|-u |-user ',
    },
    [
      raw`\bBasic ((?=[A-Za-z\d+/]{1,99}[A-Z\d])(?:[A-Za-z\d+/]{4}){2,999}(?:[A-Za-z\d+/]{2,3}=+)?)(?!\w)`,
      // Redis, SMTP and FTP.
      raw`"AUTH" (?:"[^"\n]{1,99}" )?"([^"\n]{1,999})"`,
      raw`\bAUTH (?:PLAIN|LOGIN|XOAUTH2) ((?=\S{0,99}[A-Z\d=])[A-Za-z\d+/]{8,}=*)`,
      raw`(?:[>:] |["'])PASS (?![\w.-]{0,99}/)([^\s"']{1,99})(?=["']|\r?$)`,
      // Commands that take a password as a positional argument, or from a pipe.
      raw`-pass(?:in|out|word)? ["']?pass:([^\s"']+)`,
      raw`\becho (?:-n )?["']?[^\s:]{1,64}:([^\n|]{1,200}?)["']? ?\| ?(?:sudo )?chpasswd`,
      raw`\becho (?:-n )?["']?([^\n|]{1,200}?)["']? ?\| ?(?:sudo -S|[^\n|]{1,200}-stdin)`,
      raw`\bhtpasswd -\w{0,5}b\w{0,5} (?:[/.]\S{1,200} )?\S{1,64} ["']?([^\s"']+)`,
      raw`\bsqlplus (?:-\w{1,9} ){0,3}\w{1,64}/([^\s@]+)`,
      // The same options in a program that Kerf does not know.
      raw`\s(?:-u|--user) ["']?(?!-|\d{1,9}:\d{1,9}\s)[^\s:]{1,99}:([^\s"']+)`,
      raw`\s-u \S{1,64} -p ["']?((?=[^\s"']{0,99}\d)(?=[^\s"']{0,99}[A-Za-z])[^\s"'/:]{8,999})(?![^\s"'])`,
    ],
  ),
  patternDetector({ kind: 'secret', hints: 'SecureString|rabbitmqctl|lftp|code is |otp is |pin is ', flags: 'i' }, [
    raw`\bConvertTo-SecureString (?:-String )?["']([^"'\n]{1,999})["']`,
    raw`\brabbitmqctl (?:add_user|change_password|authenticate_user) \S{1,99} ["']?([^\s"']+)`,
    raw`\blftp (?:\S{1,99} ){0,5}-u ["']?[^\s,]{1,99},([^\s"']+)`,
    raw`\b(?:(?:one-time|verification|security|login|reset|confirmation) code|otp|pin) is:? (\d{4,10})\b`,
  ]),
  // Keys in SQL: SQLCipher's pragmas, and the second argument of a cipher function.
  patternDetector({ kind: 'secret', hints: 'pragma |crypt(|crypt_bytea(|passphrase(', flags: 'i' }, [
    raw`\bpragma (?:\w{1,64}\.)?(?:hex|text)?(?:re)?key ?[=(] ?(?:"?x(?='))?["']?((?<=')(?:[^'\n]|''){1,999}|(?<=")[^"\n]{1,999}|[^\s"';)]{1,999})`,
    raw`\b(?:aes|des|pgp_sym)_(?:en|de)crypt(?:_bytea)?\((?:'[^'\n]{0,999}'|[^,'\n]{1,200}), ?'([^'\n]{1,999})'`,
    raw`\b(?:en|de)cryptbypassphrase\(N?'([^'\n]{1,999})'`,
  ]),
  // Contexts that often, but not always, contain a password.
  patternDetector(
    {
      kind: 'secret',
      hints:
        'password|connect|login(|authenticate(|construct(|PDO(|net use|:5432:|vault |bao |_passwd |/p:|secret |-string ',
      flags: 'i',
      accepts: looksGenerated,
    },
    [
      raw`(?:\b(?:temporary|initial|generated|new) (?:\w{1,20} )?password|password (?:is )?generated)\b[^:=\n]{1,60}: (\S{8,200})`,
      raw`(?:connect(?:ion)?|login|authenticate|__construct|PDO)\((?:["'][^"'\n]{1,200}["'], ?){1,2}["']([^"'\n]{8,200})["']`,
      raw`\bnet use (?:\S{1,2} )?\\\\\S{1,200} (?:/\S{1,99} ){0,3}(\S{8,200})`,
      raw`\bnet user \S{1,64} ["']?([^\s"']{8,200})`,
      raw`\b(?:vault|bao) (?:login|auth|unwrap|(?:operator )?unseal|token (?:lookup|renew|revoke))(?: -\S{1,99}){0,5} ["']?(?!-|\w{1,20}=\w)([^\s"']{8,999})`,
      raw`\bmosquitto_passwd (?:-c )?-b (?:-c )?\S{1,200} \S{1,64} ["']?([^\s"']{8,200})`,
      raw`\s/u:\S{1,99} (?:/\S{1,99} ){0,5}?/p:["']?([^\s"']{8,200})`,
      // A network device's configuration, where a digit gives the kind of encryption.
      raw`\b(?:password|secret|key-string) \d (\S{8,200})`,
      // .pgpass.
      raw`:5432:[\w*-]{1,63}:[\w*-]{1,63}:(\S{8,200})`,
    ],
  ),
  patternDetector({ kind: 'user', hints: '-u |-user ' }, [
    raw`\s(?:-u|--user) ["']?(?!-|\d{1,9}:\d{1,9}\s)([^\s:]{1,99}):\S`,
  ]),
  patternDetector({ kind: 'user', hints: '/home/|Users/|Users\\', flags: 'u', accepts: isName, isGuess: true }, [
    raw`(?:(?<![\w/])/(?:home|Users)/|:\\{1,2}Users\\{1,2})([\p{L}\d_][\p{L}\d_.-]{0,99})`,
  ]),
  userPhrases(
    `user "|user '|user [|username "|username '|username [`,
    raw`\buser(?:name)? ["'[]([^"'\]\n]{1,99})["'\]]`,
  ),
  userPhrases(
    'user ',
    raw`\b(?:for|invalid|illegal|unknown|by|as|from|of|authenticating) user +(${ACCOUNT})(?![\p{L}\d=])`,
    raw`\buser (${ACCOUNT}) (?:logged|signed|authenticated|connected|disconnected|from|not allowed|does not exist)\b`,
  ),
  userPhrases(
    'word for |key for |none for |pam for |failed for |failure for |succeeded for ',
    raw`\b(?:password|publickey|none|keyboard-interactive/pam|(?:login|authentication) (?:failed|failure|succeeded)) for (?!user |illegal )(${ACCOUNT})`,
  ),
  userPhrases(
    'logged in as |(uid=| : TTY=',
    raw`\blogged in as (?!user )(${ACCOUNT})`,
    raw`\bby (${ACCOUNT})\(uid=`,
    raw`(?<!\S)(${ACCOUNT}) : TTY=`,
  ),
];
