import { expect, test } from 'vitest';
import { withPassword, withoutPassword } from '../../../../renderer/features/output/send/send-address.ts';

test.each([
  ['postgres://shop:p@ss/w@db/logs?table=a', 'postgres://shop@db/logs?table=a'],
  ['postgres://shop:${PASSWORD}@db/logs', 'postgres://shop:${PASSWORD}@db/logs'],
  ['redis://:secret@cache', 'redis://cache'],
  ['splunk+https://token@hec:8088', 'splunk+https://hec:8088'],
  ['https://host/in?api_key=secret&a=1', 'https://host/in?api_key=&a=1'],
  ['amqp://shop:pw@mq?exchange=logs&key=shop', 'amqp://shop@mq?exchange=logs&key=shop'],
  ['tcp://host:514', 'tcp://host:514'],
])('%s is offered again as %s', (typed, offered) => expect(withoutPassword(typed)).toBe(offered));

test.each([
  ['postgres://shop@db:5432/logs', '$&/@', 'postgres://shop:%24%26%2F%40@db:5432/logs'],
  ['splunk://hec:8088', '${TOKEN}', 'splunk://:${TOKEN}@hec:8088'],
  ['loki://host:3100?team=a@b', 'pw', 'loki://:pw@host:3100?team=a@b'],
])('%s takes the password %s', (address, password, expected) => expect(withPassword(address, password)).toBe(expected));
