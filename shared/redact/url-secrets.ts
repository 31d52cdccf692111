// Users and secrets that are identified by their position in a URL or connection string. Those in named parameters,
// such as the signature of a signed URL, are found by name.
import { patternDetector, type Detector } from './detector.ts';

const { raw } = String;

export const URL_SECRETS: Detector[] = [
  patternDetector({ kind: 'secret', hints: 'hook|/bot0|/bot/|ifttt', flags: 'i' }, [
    raw`hooks\.slack(?:-gov)?\.com/(?:services|workflows|triggers|actions|commands)/([\w/-]+)`,
    // Discord, and servers that copy its API.
    raw`/api/(?:v\d{1,2}/)?webhooks/\d{1,30}/([\w.-]+)`,
    // Telegram.
    raw`/bot/?(\d{1,20}:[\w-]+)`,
    // Teams.
    raw`(?:office(?:365)?\.com/webhook|/webhookb2/)/?([\w@/-]{8,})`,
    raw`hooks\.zapier\.com/hooks/\w{1,20}/([\w/]+)`,
    raw`ifttt\.com/[\w/]{0,99}/key/([\w-]+)`,
    // Mattermost, Rocket.Chat, Lark, Home Assistant and others: a long random segment in a hook's path.
    raw`/(?:web|incoming-?web)?hooks?/(?:[a-z\d]{1,12}/){0,3}((?=[\w-]{0,99}\d)(?=[\w-]{0,99}[a-z])(?![a-z]{1,20}(?:[-_][a-z]{1,20}){1,9}[-_]?v?\d{1,4}(?![\w-]))[\w-]{16,}(?:/[\w-]{16,})?)`,
    raw`://hooks?\.[\w.-]{1,99}/((?=[\w-]{0,99}\d)[\w-]{16,})`,
  ]),
  patternDetector(
    {
      kind: 'secret',
      hints:
        '/reset|/verify|/confirm|/activate|/invit|/magic|/unsub|/token|/key|/password|hc-ping|pagerduty|code=|ticket=|key=|appid=|app_id=|app-id=|ak=',
    },
    [
      raw`/(?:reset|verify|confirm|activate|invit(?:e|ation)|magic|unsubscribe|token|key|password)[a-z_-]{0,12}/((?=[\w-]{0,99}\d)(?=[\w-]{0,99}[A-Za-z])[\w-]{20,})`,
      raw`(?:hc-ping\.com|pagerduty\.com/integration)/([\w-]{16,})`,
      raw`[?&](?:code|ticket)=((?=[\w.~%/+-]{0,99}\d)(?=[\w.~%/+-]{0,99}[a-z])[\w.~%/+=-]{10,})`,
      // Other names under which services take an API key. An application's name or UUID is not one.
      raw`[?&](?:[a-zA-Z]{1,12}[kK]ey|[aA]pp[_-]?[iI][dD]|APPID|ak)=((?=[A-Za-z]{0,99}\d)(?=\d{0,99}[A-Za-z])[A-Za-z\d]{16,})`,
    ],
  ),
  patternDetector({ kind: 'secret', hints: '://', guard: /@/ }, [
    raw`://[^\s/:?#"]{0,200}:([^\s/"]{1,999})@`,
    // A password with a slash in it, unlike a port and path.
    raw`://[^\s/:?#"@]{0,200}:(?!\d{1,5}[/?])([^\s"@]{1,200})@[\w[]`,
  ]),
  patternDetector({ kind: 'user', hints: '://', guard: /@/ }, [raw`://([^\s/:?#"]{1,200})(?::[^\s/"]{0,999})?@`]),
  // Connection strings without a scheme: those of Go's MySQL driver, of Oracle, and user:password@host:port.
  patternDetector(
    {
      kind: 'secret',
      hints: '@',
      guard: /@(?:[\w.-]{0,99}[(/]|[\w.-]{1,99}:\d)|oracle|sqlplus|pdp|sqlldr|rman|conn|userid/,
    },
    [
      raw`(?<![\w.-])[\w.-]{1,64}:(?!//)([^\s"]{1,200})@(?:tcp[46]?\(|unix\(|cloudsql\(|\(|/\w)`,
      raw`(?:jdbc:oracle:\w{1,9}:|\b(?:sqlplus|expdp|impdp|sqlldr|rman|connect|conn|userid)(?: -\w{1,9}| target){0,3}[ =]["']?)\w{1,64}/([^\s@]{1,200})@`,
      raw`(?<![^\s"'=(])(?!mailto:|sips?:|xmpp:|acct:|from:|to:)[a-z_][\w.-]{0,63}:(?!//)([^\s"'@<:]{1,200})@(?!sha\d)[\w.-]{1,99}(?::\d{2,5}\b|/\w)`,
      raw`(?<![^\s"'=(])[A-Za-z_]\w{0,63}/([^\s"'@/]{1,200})@(?://)?[\w.-]{1,99}:\d{2,5}[:/]\w`,
    ],
  ),
  patternDetector({ kind: 'user', hints: "@tcp|@unix(|@cloudsql(|:oracle:|@0.|@00.|@000.|'@'" }, [
    raw`(?<![\w.-])([\w.-]{1,64}):(?!//)[^\s"]{1,200}@(?:tcp[46]?|unix|cloudsql)\(`,
    raw`jdbc:oracle:\w{1,9}:(\w{1,64})/`,
    raw`(?<![\w.-])([a-z_][\w.-]{0,31})@(?:\d{1,3}\.){3}\d`,
    raw`'([^'\s]{1,99})'@'`,
  ]),
];
