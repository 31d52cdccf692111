// Java's logging libraries, and the JVM itself.
import { ISO_LAYOUT } from '../../time/layout.ts';
import { MESSAGE, SOME_ISO_TIMESTAMP, SOME_LEVEL, TEN_250, levelsAfter, lineFormat, re } from './declare.ts';
import { AFTER_LEVEL, AFTER_TIMESTAMP, BRACKETED, ISO_LINES } from './general.ts';

export const THREAD = re`\[ *(?<thread>${BRACKETED})\]`;

const SPRING_LOGGER = re`(?<logger>\S+) *: ?`;
/** Since 3.2, with the application's name, its group and the trace. */
const SPRING_NAMED = re`(?<pid>\d+) --- (?:\[(?<app>[^\]]*)\] (?:\[(?<group>[^\]]*)\] )??)??${THREAD} (?:\[(?:(?<trace_id>[\da-f]{16,32})-(?<span_id>[\da-f]{16})| +)\] |(?!\[))`;
/** With Spring Cloud Sleuth, or with no pid. */
const SPRING_SLEUTH = re`(?:\[(?<app>[^,\]]*),(?<trace_id>\w*),(?<span_id>\w*)[^\]]*\] )?(?:(?<pid>\d+) +)?--- ${THREAD} `;

const SPRING_BOOT = lineFormat(
  {
    name: 'spring-boot',
    title: 'Spring Boot',
    pattern: [
      `^(?<time>) +(?<level>) +(?:(?:${SPRING_NAMED}|${SPRING_SLEUTH})${SPRING_LOGGER}|${AFTER_LEVEL})${MESSAGE}`,
    ],
    evidence: { clues: ['--- ['], line: re`^${SOME_ISO_TIMESTAMP} +${SOME_LEVEL} .{0,120}--- \[` },
    samples: [
      {
        text: '2026-03-01 10:00:00.250  WARN 4410 --- [           main] o.a.c.c.C.[Tomcat].[localhost].[/]       : slow start',
        expect: {
          time: TEN_250,
          level: 'warn',
          pid: 4410,
          thread: 'main',
          logger: 'o.a.c.c.C.[Tomcat].[localhost].[/]',
          message: 'slow start',
        },
      },
      {
        text: '2026-03-01T11:00:00.250+01:00 ERROR 1 --- [shop] [nio-8080-exec-2] [5f2b0c1d9e8a47b3a6c4d2e1f0a9b8c7-a6c4d2e1f0a9b8c7] c.e.shop.Cart : failed',
        expect: {
          time: TEN_250,
          app: 'shop',
          thread: 'nio-8080-exec-2',
          span_id: 'a6c4d2e1f0a9b8c7',
          message: 'failed',
        },
      },
      {
        text: '2026-03-01T10:00:00.250Z  INFO 1 --- [shop] [  main] c.e.App : up',
        expect: { app: 'shop', thread: 'main' },
      },
      {
        text: '2026-03-01 10:00:00.250  INFO [shop,5f2b,a6c4] 1 --- [main] c.e.App : up',
        expect: { app: 'shop', trace_id: '5f2b' },
      },
    ],
  },
  ISO_LINES,
);

const THREAD_FIRST = re`^(?<time>) ${THREAD} +(?<level>) +(?:(?<logger>[\w$.]+)(?::(?<line>\d+))? +(?:\[(?<context>[^\]]*)\] )?--? ?)?${MESSAGE}`;
const THREAD_FIRST_EVIDENCE = re` \[.*\] +${SOME_LEVEL} +[\w$.:]+ +(?:\[.*\] )?--? `;

const LOG4J = lineFormat(
  {
    name: 'log4j',
    title: 'Log4j, Logback and log4net',
    pattern: [
      THREAD_FIRST,
      re`^(?<time>) +(?<level>) +(?:(?<logger>[\w$.]+):(?<line>\d+) - |${AFTER_LEVEL})${MESSAGE}`,
    ],
    evidence: {
      clues: [' - ', ' -- '],
      line: re`^${SOME_ISO_TIMESTAMP}(?:${THREAD_FIRST_EVIDENCE}| +${SOME_LEVEL} +[A-Z][\w$]*:\d+ - )`,
    },
    samples: [
      {
        text: '2026-03-01 10:00:00,250 [pool-1-thread-3] ERROR com.example.shop.Cart - save failed',
        expect: {
          time: TEN_250,
          level: 'error',
          thread: 'pool-1-thread-3',
          logger: 'com.example.shop.Cart',
          message: 'save failed',
        },
      },
      { text: '2026-03-01 10:00:00,250 [7] WARN  Shop.Cart [(null)] - slow', expect: { thread: '7', message: 'slow' } },
      { text: '2026-03-01 10:00:00,250 INFO  Cart:88 - saved', expect: { logger: 'Cart', line: 88, message: 'saved' } },
    ],
  },
  ISO_LINES,
);

const LOGBACK = lineFormat({
  name: 'logback',
  title: "Logback's and Log4j 2's default (time of day only)",
  pattern: [THREAD_FIRST, `^(?<time>) +${AFTER_TIMESTAMP}`],
  time: { format: '%T' },
  evidence: { clues: levelsAfter('] '), line: re`^\d\d:\d\d:\d\d[.,]\d{3}${THREAD_FIRST_EVIDENCE}` },
  samples: [
    {
      text: '10:00:00.250 [main] DEBUG c.e.shop.Cart -- 3 items',
      expect: { time: TEN_250, level: 'debug', thread: 'main', logger: 'c.e.shop.Cart', message: '3 items' },
    },
  ],
});

const TOMCAT = lineFormat({
  name: 'tomcat',
  title: 'Tomcat (catalina.out)',
  pattern: [
    re`^(?<time>) (?<level>[^\s\[]+) ${THREAD} (?:(?<logger>[\w$.]+)\.(?<function>[\w$<>]+) )?${MESSAGE}`,
    // Applications write to the same file, mostly with ISO timestamps.
    re`^(?<time>)[\s,:|]*${AFTER_TIMESTAMP}`,
  ],
  time: { format: ['%d-%b-%Y %T', ISO_LAYOUT] },
  evidence: { clues: ['] org.', '] com.', '] java'], line: re`^\d\d-\S+-\d{4} [\d:]{8}\.\d{3} \S+ \[.*\] [\w$]+\.` },
  samples: [
    {
      text: '01-Mar-2026 10:00:00.250 SEVERE [main] org.apache.catalina.core.StandardContext.startInternal Context [/shop] failed',
      expect: {
        time: TEN_250,
        level: 'error',
        thread: 'main',
        logger: 'org.apache.catalina.core.StandardContext',
        function: 'startInternal',
        message: 'Context [/shop] failed',
      },
    },
    { text: '01-Mar-2026 10:00:00.250 WARNUNG [main] com.example.Cart.save langsam', expect: { level: 'warn' } },
  ],
});

const WILDFLY = lineFormat(
  {
    name: 'wildfly',
    title: 'WildFly, JBoss, Keycloak and Quarkus',
    pattern: [
      re`^(?<time>) +(?<level>) +(?:\[(?<logger>\S+)\] \((?<thread>[^()]*(?:\([^()]*\)[^()]*)?)\) |${AFTER_LEVEL})${MESSAGE}`,
    ],
    evidence: { clues: ['] ('], line: re`^${SOME_ISO_TIMESTAMP} +[A-Z]+ +\[\S+\] \(` },
    samples: [
      {
        text: '2026-03-01 10:00:00,250 WARN  [org.keycloak.events] (default task-4) type=LOGIN_ERROR',
        expect: {
          time: TEN_250,
          level: 'warn',
          logger: 'org.keycloak.events',
          thread: 'default task-4',
          type: 'LOGIN_ERROR',
        },
      },
    ],
  },
  ISO_LINES,
);

const JVM = lineFormat(
  {
    name: 'jvm',
    title: 'JVM unified log (-Xlog with time)',
    pattern: [
      re`^\[(?<time>)\](?:\[(?<uptime>[\d.,]+)s *\])?(?:\[(?<pid>\d+) *\])?(?:\[(?<thread>\d+) *\])?(?:\[(?<level>) *\])?\[(?<logger>[a-z\d,]+) *\] ${MESSAGE}`,
    ],
    types: { uptime: 'float' },
    evidence: {
      clues: ['][gc', '][safepoint'],
      line: re`^\[${SOME_ISO_TIMESTAMP}\](?:\[[^\]]+\])*\[[a-z][a-z\d,]* *\] `,
    },
    samples: [
      {
        text: '[2026-03-01T11:00:00.250+0100][812.250s][info][gc,start    ] GC(41) Pause Full',
        expect: { time: TEN_250, level: 'info', uptime: 812.25, logger: 'gc,start', message: 'GC(41) Pause Full' },
      },
    ],
  },
  ISO_LINES,
);

export const JAVA_FORMATS = [SPRING_BOOT, WILDFLY, LOG4J, LOGBACK, TOMCAT, JVM];
