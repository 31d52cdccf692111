// Line formats with named values, other than JSON and logfmt.
import { THREAT_LEVELS } from '../../entry/level-scales.ts';
import type { KeyedFormat } from '../definition/format.ts';
import { TEN, TEN_250 } from './declare.ts';
import { LOGFMT, VALUE_LAYOUTS } from './general.ts';

const LTSV: KeyedFormat = {
  name: 'ltsv',
  title: 'LTSV (labeled tab-separated values)',
  syntax: 'ltsv',
  keys: LOGFMT.keys,
  time: { format: [...VALUE_LAYOUTS, '[%d/%b/%Y:%T%#z]', '[%F %T%#z]'] },
  samples: [
    {
      text: 'time:2026-03-01T10:00:00Z\tlevel:warn\tmessage:queue is 90% full\tpeer:10.0.0.7:2380',
      expect: { time: TEN, level: 'warn', message: 'queue is 90% full', peer: '10.0.0.7:2380' },
    },
    {
      text: 'host:192.0.2.7\ttime:[01/Mar/2026:19:00:00 +0900]\treq:GET /cart?id=4 HTTP/1.1\tsize:512',
      expect: { time: TEN, req: 'GET /cart?id=4 HTTP/1.1', size: 512 },
    },
  ],
};

const CEF: KeyedFormat = {
  name: 'cef',
  title: 'CEF and LEEF, with or without a syslog header',
  syntax: 'cef',
  keys: {
    time: ['rt', 'deviceReceiptTime', 'devTime', 'syslog_time', 'end', 'start'],
    level: ['severity', 'sev'],
    message: [],
  },
  level: { from: 'severity', scale: 'cef', names: THREAT_LEVELS },
  time: { format: [...VALUE_LAYOUTS, '%b %e %Y %T%#z', '%b %e %T %Y', '%b %e %T%#z'] },
  samples: [
    {
      text: String.raw`CEF:0|Example|Wall \| Edge|4.1|210|Port scan|8|rt=1772359200250 src=192.0.2.7 msg=ports\=20 in 1 s cs1Label=rule cs1=deny all`,
      expect: {
        time: TEN_250,
        level: 'error',
        message: 'Port scan: ports=20 in 1 s',
        deviceProduct: 'Wall | Edge',
        severity: 8,
        src: '192.0.2.7',
        rule: 'deny all',
      },
    },
    {
      text: '<134>Mar  1 10:00:00 fw1 CEF:0|Example|Wall|4.1|100|Session closed|Low|suser=Mira Okafor dpt=443',
      expect: { time: TEN, level: 'info', host: 'fw1', facility: 'local0', suser: 'Mira Okafor', dpt: 443 },
    },
    {
      text: 'LEEF:2.0|Example|Wall|4.1|login|^|devTime=Mar 01 2026 11:00:00 GMT+01:00^sev=5^usrName=Mira Okafor',
      expect: { time: TEN, level: 'warn', message: 'login', usrName: 'Mira Okafor' },
    },
  ],
};

export const LABELLED_FORMATS = [CEF, LTSV];
