// Records of several lines of text.
import { ISO_LAYOUT } from '../../time/layout.ts';
import type { KeyedFormat, TextRecord } from '../definition/format.ts';
import { TEN, sample } from './sample-of-lines.ts';

const textRecords = (writer: TextRecord['writer'], own: Omit<KeyedFormat, 'syntax' | 'keys'>): KeyedFormat => ({
  syntax: 'xml',
  records: { kind: 'text', writer },
  keys: { time: ['time'], level: [], message: [] },
  ...own,
});

const MYSQL_SLOW = textRecords('slow-query', {
  name: 'mysql-slow',
  title: 'MySQL and MariaDB slow query log',
  time: { format: [ISO_LAYOUT, '%y%m%d %T', '%s'] },
  samples: [
    sample(
      [
        '# Time: 2026-03-01T10:00:00.250000Z',
        '# User@Host: mira[mira] @ web1 [10.1.0.4]  Id:    12',
        '# Query_time: 4.200000  Lock_time: 0.000100 Rows_sent: 1  Rows_examined: 5120',
        'use shop;',
        'SET timestamp=1772359196;',
        'SELECT 1;',
      ],
      {
        time: '2026-03-01T10:00:00.250Z',
        message: 'SELECT 1;',
        user: 'mira',
        host: 'web1',
        client: '10.1.0.4',
        database: 'shop',
        Query_time: 4.2,
        Lock_time: 0.0001,
        Rows_sent: 1,
        Rows_examined: 5120,
        timestamp: 1772359196,
      },
    ),
    sample(
      ['# User@Host: mira[mira] @ web1 []', '# Query_time: 3  Lock_time: 0', 'SET timestamp=1772359200;', 'COMMIT;'],
      {
        time: TEN,
        message: 'COMMIT;',
      },
    ),
  ],
});

const SETUPAPI = textRecords('setupapi', {
  name: 'setupapi',
  title: 'Windows device installation log',
  samples: [
    sample(
      [
        '>>>  [Device Install (Hardware initiated) - USB\\VID_0001]',
        '>>>  Section start 2026/03/01 10:00:00.000',
        '!!!  dvi: No driver found',
        '<<<  Section end 2026/03/01 10:00:02.000',
        '<<<  [Exit status: FAILURE(0xe0000203)]',
      ],
      {
        time: TEN,
        level: 'error',
        section: 'Device Install (Hardware initiated)',
        instance: 'USB\\VID_0001',
        status: 'FAILURE(0xe0000203)',
      },
    ),
  ],
});

const MODSECURITY = textRecords('modsecurity', {
  name: 'modsecurity-audit',
  title: 'ModSecurity serial audit log',
  time: { format: '%d/%b/%Y:%T%#z' },
  samples: [
    sample(
      [
        '--5e1f20aa-A--',
        '[01/Mar/2026:11:00:00 +0100] aQx7 203.0.113.9 50412 10.1.0.4 443',
        '--5e1f20aa-B--',
        'GET /cart HTTP/1.1',
        'Host: shop.example.com',
        '',
        '--5e1f20aa-F--',
        'HTTP/1.1 403 Forbidden',
        '',
        '--5e1f20aa-H--',
        'Message: Access denied. [id "1001"] [msg "Blocked country"]',
        '',
        '--5e1f20aa-Z--',
      ],
      {
        time: TEN,
        level: 'warn',
        client: '203.0.113.9',
        method: 'GET',
        path: '/cart',
        host: 'shop.example.com',
        status: 403,
        rule_id: 1001,
        rule: 'Blocked country',
      },
    ),
  ],
});

const ORACLE_AUDIT = textRecords('oracle', {
  name: 'oracle-audit',
  title: 'Oracle Database audit file',
  time: { format: '%a %b %e %T %Y%#z' },
  samples: [
    sample(
      [
        'Sun Mar  1 11:00:00 2026 +01:00',
        "LENGTH : '90'",
        "ACTION :[6] 'COMMIT'",
        "DATABASE USER:[4] 'mira'",
        "STATUS:[1] '0'",
      ],
      { time: TEN, message: 'COMMIT', DATABASE_USER: 'mira', STATUS: 0 },
    ),
  ],
});

const COMPACT_LAYOUT = '%Y%m%d%H%M%S%#z';

const LDAP_AUDIT = textRecords('ldap', {
  name: 'ldap-audit',
  title: 'OpenLDAP and 389 Directory Server audit log',
  time: { format: [COMPACT_LAYOUT, '%s'] },
  samples: [
    sample(['# delete 1772359200 o=shop', 'dn: uid=mira,o=shop', 'changetype: delete', '# end delete 1772359200'], {
      time: TEN,
      dn: 'uid=mira,o=shop',
      changetype: 'delete',
    }),
    sample(['time: 20260301100000', 'dn: uid=mira,o=shop', 'result: 0', 'changetype: delete'], {
      time: TEN,
      result: 0,
    }),
  ],
});

const ASTERISKS = '*'.repeat(22);

const POWERSHELL = textRecords('powershell', {
  name: 'powershell-transcript',
  title: 'PowerShell transcript',
  time: { format: COMPACT_LAYOUT },
  samples: [
    sample([ASTERISKS, 'PowerShell transcript start', 'Start time: 20260301100000', 'Process ID: 412', ASTERISKS], {
      time: TEN,
      Process_ID: 412,
    }),
    sample([ASTERISKS, 'Command start time: 20260301100000', ASTERISKS, 'PS> Get-Date'], {
      time: TEN,
      message: 'PS> Get-Date',
    }),
  ],
});

const LABELLED_LINES: KeyedFormat = {
  ...textRecords('any', {
    name: 'labelled-lines',
    title: 'Records of "Label: value" lines',
    samples: [
      sample(
        [
          'Job: 17',
          'Started: 2026-03-01 10:00:00',
          'Level: Error',
          'Message: no disk',
          '',
          'Job: 18',
          'Started: 2026-03-01 10:05:00',
        ],
        { time: TEN, level: 'error', message: 'no disk' },
      ),
    ],
  }),
  keys: {
    time: ['time'],
    level: ['level', 'severity', 'log level', 'entrytype', 'leveldisplayname'],
    message: ['message', 'msg', 'description'],
  },
};

export const TEXT_RECORD_FORMATS = [
  MYSQL_SLOW,
  SETUPAPI,
  MODSECURITY,
  ORACLE_AUDIT,
  LDAP_AUDIT,
  POWERSHELL,
  LABELLED_LINES,
];
