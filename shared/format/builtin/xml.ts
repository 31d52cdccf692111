import { ISO_LAYOUT } from '../../time/layout.ts';
import type { KeyedFormat } from '../definition/format.ts';
import { TEN, sample } from './sample-of-lines.ts';

const XML = { syntax: 'xml', time: { format: [ISO_LAYOUT, '%s'] } } satisfies Partial<KeyedFormat>;

export const XML_EVENTS: KeyedFormat[] = [
  {
    ...XML,
    name: 'log4j-xml',
    title: 'log4j XML',
    records: { kind: 'xml', element: 'log4j:event', unnamed: ['log4j:properties'], trace: 'throwable' },
    keys: { time: ['timestamp'], level: ['level'], message: ['message'] },
    samples: [
      sample(
        [
          '<log4j:event logger="shop.Cart" timestamp="1772359200000" level="ERROR" thread="pool-2">',
          '<log4j:message><![CDATA[total < 0]]></log4j:message>',
          '<log4j:throwable><![CDATA[java.lang.ArithmeticException',
          ']]></log4j:throwable>',
          '<log4j:properties><log4j:data name="order" value="17"/></log4j:properties>',
          '</log4j:event>',
        ],
        {
          time: TEN,
          level: 'error',
          logger: 'shop.Cart',
          order: 17,
          message: 'total < 0\njava.lang.ArithmeticException',
        },
      ),
    ],
  },
  {
    ...XML,
    name: 'log4net-xml',
    title: 'log4net XML',
    records: { kind: 'xml', element: 'log4net:event', unnamed: ['log4net:properties'], trace: 'exception' },
    keys: { time: ['timestamp'], level: ['level'], message: ['message'] },
    samples: [
      sample(
        [
          '<log4net:event logger="Shop.Cart" timestamp="2026-03-01T11:00:00+01:00" level="INFO" thread="7"><log4net:message>paid</log4net:message></log4net:event>',
        ],
        { time: TEN, level: 'info', thread: 7, message: 'paid' },
      ),
    ],
  },
  {
    ...XML,
    name: 'java-logging-xml',
    title: 'java.util.logging XML',
    records: { kind: 'xml', element: 'record', nanoseconds: 'nanos', trace: 'exception' },
    // Before Java 9, `date` is in local time and whole seconds.
    keys: { time: ['millis', 'date'], level: ['level'], message: ['message'] },
    samples: [
      sample(
        [
          '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
          '<log>',
          '<record>',
          '  <date>2026-03-01T10:00:00.250125Z</date><millis>1772359200250</millis><nanos>125000</nanos>',
          '  <logger>shop</logger><level>SEVERE</level><message>a &amp; b differ</message>',
          '  <exception><message>java.io.EOFException</message>',
          '    <frame><class>shop.Feed</class><method>read</method><line>9</line></frame></exception>',
          '</record>',
          '</log>',
        ],
        {
          time: '2026-03-01T10:00:00.250125Z',
          level: 'error',
          logger: 'shop',
          message: 'a & b differ\njava.io.EOFException\n\tat shop.Feed.read:9',
        },
      ),
    ],
  },
  {
    ...XML,
    name: 'windows-xml',
    title: 'Windows events (XML)',
    records: {
      kind: 'xml',
      element: 'Event',
      unnamed: ['System'],
      summary: ['Provider.Name', 'EventID', 'EventData', 'UserData'],
    },
    keys: { time: ['TimeCreated.SystemTime'], level: ['Level'], message: ['RenderingInfo.Message'] },
    time: { format: ISO_LAYOUT, zone: 'UTC' },
    level: { names: { 0: 'info', 1: 'fatal', 2: 'error', 3: 'warn', 4: 'info', 5: 'debug' } },
    samples: [
      sample(
        [
          "<Event xmlns='http://schemas.microsoft.com/win/2004/08/events/event'><System><Provider Name='Backup'/>" +
            "<EventID>517</EventID><Level>3</Level><TimeCreated SystemTime='2026-03-01T10:00:00.0000000Z'/>" +
            "<Computer>files1</Computer></System><EventData><Data Name='Volume'>D:</Data></EventData></Event>",
        ],
        {
          time: TEN,
          level: 'warn',
          EventID: 517,
          Computer: 'files1',
          'EventData.Volume': 'D:',
          message: 'Name: Backup, EventID: 517, Volume: D:',
        },
      ),
    ],
  },
  {
    ...XML,
    name: 'log4j2-xml',
    title: 'Log4j 2 XML',
    records: { kind: 'xml', element: 'Event', unnamed: ['ContextMap'], nanoseconds: 'Instant.nanoOfSecond' },
    keys: { time: ['Instant.epochSecond', 'timeMillis'], level: ['level'], message: ['Message'] },
    samples: [
      sample(
        [
          '<Event xmlns="http://logging.apache.org/log4j/2.0/events" thread="main" level="DEBUG" loggerName="shop">',
          '  <Instant epochSecond="1772359200" nanoOfSecond="5000000"/>',
          '  <Message>stock counted</Message>',
          '</Event>',
        ],
        { time: '2026-03-01T10:00:00.005Z', level: 'debug', loggerName: 'shop', message: 'stock counted' },
      ),
    ],
  },
];
